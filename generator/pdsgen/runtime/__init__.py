"""All that generated code imports. Users need only `odl` from here, and get the rest from a codec.

These names keep working for code that any release generated. The modules behind them may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from .archive import BaseArchive, Entry
from .findings import Finding, FormatError, FormatWarning, Report
from .layout import Column, Keyword, Layout, Naming, Panel, Relation, Rule, TableLayout
from .names import BaseName
from .product import BaseProduct
from .table import BaseTable
from .times import TimeLike

if TYPE_CHECKING:
    from . import odl
    from .decoder import Decoder
    from .encoder import Encoder
    from .reader import read, read_chunks, read_label, validate
else:
    # The code that reads and writes is loaded when it is first used, so that an import is quick.
    _LATER = {"Decoder": "decoder", "Encoder": "encoder"}
    _LATER |= dict.fromkeys(("read", "read_chunks", "read_label", "validate"), "reader")

    def __getattr__(name):
        if name == "odl":
            return import_module(f"{__name__}.odl")
        if name in _LATER:
            return getattr(import_module(f"{__name__}.{_LATER[name]}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


__all__ = [
    "BaseArchive",
    "BaseName",
    "BaseProduct",
    "BaseTable",
    "Column",
    "Decoder",
    "Encoder",
    "Entry",
    "Finding",
    "FormatError",
    "FormatWarning",
    "Keyword",
    "Layout",
    "Naming",
    "Panel",
    "Relation",
    "Report",
    "Rule",
    "TableLayout",
    "TimeLike",
    "odl",
    "read",
    "read_chunks",
    "read_label",
    "validate",
]
