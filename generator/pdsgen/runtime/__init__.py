"""All that generated code imports. Users need only `odl` from here, and get the rest from a codec.

These names keep working for code that any release generated. The modules behind them may change.
"""

from . import odl
from .archive import BaseArchive, Entry
from .decoder import Decoder
from .encoder import Encoder
from .findings import Finding, FormatError, FormatWarning, Report
from .layout import Column, Keyword, Layout, Naming, Panel, Relation, Rule, TableLayout
from .names import BaseName
from .product import BaseProduct
from .reader import read, read_chunks, read_label, validate
from .table import BaseTable
from .times import TimeLike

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
