"""Prints the OpenAPI document: `python -m chainwright.api.openapi`. It needs no database."""

import json

from chainwright.api.app import create_app

if __name__ == "__main__":
    print(json.dumps(create_app().openapi(), indent=2))
