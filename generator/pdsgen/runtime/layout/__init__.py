"""One revision of a format as frozen data, and the cells, arrays and file names that it allows."""

# mypy: implicit-reexport
from . import names
from .arrays import TableData, as_array, check_lengths, interpret, needs_mask, text_dtype
from .cells import Cell, Exponent, Kind, cell_of
from .model import (
    ANY_BYTE,
    ENDING_NAMES,
    FILL_KEYWORDS,
    Column,
    Dialect,
    Keyword,
    Layout,
    Layouts,
    Naming,
    Pairs,
    Panel,
    Range,
    Relation,
    Rule,
    TableLayout,
    Values,
    known_columns,
    layout_of,
)
from .names import without_suffix
