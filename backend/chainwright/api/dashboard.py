"""Serves the built dashboard, and the plotly.js that matches the Python package's figures."""

import mimetypes
from importlib.resources import files
from pathlib import Path

from starlette.exceptions import HTTPException
from starlette.responses import Response
from starlette.staticfiles import StaticFiles
from starlette.types import Scope

_NOT_BUILT = (
    "The dashboard is not built. Run `make run` in the checkout, or install Chainwright with "
    "`pip install .`. The API works without it."
)
_FILE_FOLDERS = ("assets", "vendor")  # a page in place of a missing script would only confuse

# Windows takes these from its registry, where they are often wrong.
mimetypes.add_type("text/javascript", ".js")
mimetypes.add_type("text/css", ".css")


class Dashboard(StaticFiles):
    """Answers whatever no route does. Any path that is not a file is a view of the dashboard."""

    def __init__(self, folder: Path) -> None:
        super().__init__()
        self.all_directories = [folder]
        self._plotly = StaticFiles(directory=str(files("plotly") / "package_data"))

    async def get_response(self, path: str, scope: Scope) -> Response:
        parts = Path(path).parts
        top = parts[0] if parts else ""
        if top == "api" or scope["method"] not in ("GET", "HEAD"):
            raise HTTPException(404, "There is no such call. /api/v1/openapi.json lists them all.")
        if parts == ("vendor", "plotly.min.js"):
            response = await self._plotly.get_response(parts[1], scope)
        elif top in _FILE_FOLDERS:
            response = await super().get_response(path, scope)
        else:
            response = await self._file_or_page(path, scope)
        # The build names each asset by its content. All else is checked against its ETag.
        lasting = "public, max-age=31536000, immutable"
        response.headers["Cache-Control"] = lasting if top == "assets" else "no-cache"
        return response

    async def _file_or_page(self, path: str, scope: Scope) -> Response:
        for candidate in (path, "index.html"):
            try:
                return await super().get_response(candidate, scope)
            except HTTPException:
                continue
        raise HTTPException(503, _NOT_BUILT)
