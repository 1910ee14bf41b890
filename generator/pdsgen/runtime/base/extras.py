"""Libraries that only some features need."""

import importlib
import sys
from typing import Any

from .loading import pause_collector

_EXTRA_BY_LIBRARY = {
    "pandas": "pandas",
    "pyarrow": "arrow",
    "xarray": "xarray",
    "netCDF4": "xarray",
    "matplotlib": "plot",
    "zensical": "docs",
    "typst": "pdf",
    "markdown_it": "pdf",
}


class MissingExtraError(ImportError):
    """A feature needs a library that is not installed."""


def require(module: str) -> Any:
    """Import a module, or say how to install it."""
    library, _, _ = module.partition(".")
    try:
        return _import_quickly(module)
    except ImportError as error:
        command = f'pip install "{_find_project_name()}[{_EXTRA_BY_LIBRARY[library]}]"'
        raise MissingExtraError(f"this needs {library}; install it with: {command}") from error


def _import_quickly(module: str) -> Any:
    if module in sys.modules:
        return importlib.import_module(module)
    with pause_collector():
        return importlib.import_module(module)


def _find_project_name() -> str:
    """Find the name by which pip knows the project that holds this module.

    In a packaged codec this module is a copy, and the extras are those of the codec.
    """
    top_package, _, _ = __name__.partition(".")
    return top_package.replace("_", "-").rstrip("-")
