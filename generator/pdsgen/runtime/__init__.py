"""All that generated code imports. Users need only `odl` from here, and get the rest from a codec.

A generated package states a format as data, and declares classes that inherit all they can do from
`product.py`, `table.py`, `name.py` and `archive.py`. Those four files hand plain values to the
layers in the folders beside them, which docs/architecture.md shows. Begin at `read` in
`codec.py`.

The names that are offered here keep working for code that any release generated.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from .archive import BaseArchive, Entry
from .base import ColumnLike, Finding, FormatError, FormatWarning, Report, TimeLike, __version__
from .codec import read, read_chunks, read_label, validate
from .layout import (
    Column,
    Keyword,
    Layout,
    Naming,
    Panel,
    Pds4,
    Pds4Context,
    Relation,
    RevisionMark,
    Rule,
    SharedDimension,
    TableLayout,
    UnitFactor,
)
from .name import BaseName
from .product import BaseProduct
from .table import BaseTable, Decoder, Encoder

if TYPE_CHECKING:
    from . import odl
else:

    def __getattr__(name):
        if name == "odl":  # loaded on first use, so that a codec is quick to import
            return import_module(f"{__name__}.odl")
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


__all__ = [
    "BaseArchive",
    "BaseName",
    "BaseProduct",
    "BaseTable",
    "Column",
    "ColumnLike",
    "Decoder",  # only for codecs from before 0.3
    "Encoder",  # likewise
    "Entry",
    "Finding",
    "FormatError",
    "FormatWarning",
    "Keyword",
    "Layout",
    "Naming",
    "Panel",
    "Pds4",
    "Pds4Context",
    "Relation",
    "Report",
    "RevisionMark",
    "Rule",
    "SharedDimension",
    "TableLayout",
    "TimeLike",
    "UnitFactor",
    "__version__",
    "odl",
    "read",
    "read_chunks",
    "read_label",
    "validate",
]
