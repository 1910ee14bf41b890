"""Generates codecs, JSON Schema, tests and docs for PDS3 table products, from one YAML spec.

`spec/` loads a spec, and `emit/` turns it into files. The generated code states the format as data,
and `runtime/` does its reading and writing. `diff/` compares revisions, `importer/` starts a spec
from a product, and `site/` builds a site of the docs. Begin at `cli/generate.py`.
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .runtime import __version__
else:

    def __getattr__(name):
        if name == "__version__":  # loaded on first use, so that `cli.main` runs before NumPy loads
            from .runtime import __version__

            return __version__
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


__all__ = ["__version__"]
