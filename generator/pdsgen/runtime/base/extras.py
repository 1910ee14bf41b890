"""Libraries that only some features need."""

import importlib
from typing import Any

_EXTRAS = {
    "pandas": "pandas",
    "pyarrow": "arrow",
    "xarray": "xarray",
    "netCDF4": "xarray",
    "matplotlib": "plot",
    "mkdocs": "docs",
    "material": "docs",
}


class MissingExtraError(ImportError):
    pass


def require(module: str) -> Any:
    """Import a module, or say how to install it."""
    library = module.partition(".")[0]
    try:
        return importlib.import_module(module)
    except ImportError as error:
        command = f'pip install "pdsgen[{_EXTRAS[library]}]"'
        raise MissingExtraError(f"this needs {library}; install it with: {command}") from error
