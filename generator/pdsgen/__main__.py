"""Lets `python -m pdsgen` run the `pdsgen` command."""

from .cli import main

if __name__ == "__main__":
    main()
