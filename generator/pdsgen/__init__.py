"""A schema-driven code generator for planetary data products."""

from .runtime import __version__

__all__ = ["__version__"]
