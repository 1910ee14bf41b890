"""Libraries that only some features need."""

import importlib
from typing import Any

_EXTRAS = {
    "pandas": "pandas",
    "pyarrow": "arrow",
    "xarray": "xarray",
    "netCDF4": "xarray",
    "matplotlib": "plot",
    "zensical": "docs",
}


class MissingExtraError(ImportError):
    pass


def require(module: str) -> Any:
    """Import a module, or say how to install it."""
    library = module.partition(".")[0]
    try:
        return importlib.import_module(module)
    except ImportError as error:
        # In a packaged codec this module is a copy, and the extras are the codec's own.
        project = __name__.partition(".")[0].replace("_", "-").rstrip("-")
        command = f'pip install "{project}[{_EXTRAS[library]}]"'
        raise MissingExtraError(f"this needs {library}; install it with: {command}") from error
