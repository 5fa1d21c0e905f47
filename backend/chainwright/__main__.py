"""`python -m chainwright` is the `chainwright` command."""

from chainwright.cli import main

if __name__ == "__main__":
    main()
