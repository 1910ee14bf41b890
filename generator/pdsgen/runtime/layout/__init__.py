"""One revision of a format as frozen data, and the cells, arrays and file names that it allows."""

# mypy: implicit-reexport
from . import names
from .arrays import Origin, TableData, as_array, check_lengths, interpret, needs_mask, text_dtype
from .cells import Cell, Exponent, Kind, cell_of
from .meanings import (
    carried_array,
    carried_number,
    common_columns,
    forms_of,
    in_columns,
    label_in,
    means_otherwise,
    newest_first,
    paired_columns,
    paired_keywords,
    read_differently,
    varies_in_meaning,
)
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
    RevisionMark,
    Rule,
    TableLayout,
    UnitFactor,
    Values,
    known_columns,
    layout_of,
)
from .names import stem_of, without_suffix
from .units import NO_CHANGE, factor_between, in_udunits, powers_of, same_unit
