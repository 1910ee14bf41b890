"""Generates codecs, JSON Schema, tests and docs for PDS3 table products, from one YAML spec.

`spec/` loads a spec, and `emit/` turns it into files. The generated code states the format as data,
and `runtime/` does its reading and writing. `diff/` compares revisions, `importer/` starts a spec
from a product, and `site/` builds a site of the docs. Begin at `cli/generate.py`.

`pdsgen.read`, in `reading/`, opens any table product with no spec of your own.
"""

import gc
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .reading import read
    from .runtime import __version__
else:

    def __getattr__(name):
        if name == "__version__":  # loaded on first use, so that `cli.main` runs before NumPy loads
            from .runtime import __version__

            return __version__
        if name == "read":  # likewise, and so that no codec waits for it
            return _load_read()
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def _load_read():
        """Do as `pause_collector` does, which cannot be had before NumPy has loaded."""
        was_enabled = gc.isenabled()
        gc.disable()
        try:
            from .reading import read
            from .runtime.base import age_new_objects

            if was_enabled:
                age_new_objects()
            globals()["read"] = read  # so that this is done once
        finally:
            if was_enabled:
                gc.enable()
        return read

    def __dir__():
        return sorted({*globals(), *__all__})


__all__ = ["__version__", "read"]
