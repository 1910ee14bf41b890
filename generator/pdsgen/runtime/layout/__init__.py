"""One revision of a format as frozen data, and the cells, arrays and file names that it allows."""

# mypy: implicit-reexport
from . import names
from .arrays import Origin, TableData, as_array, check_lengths, interpret, needs_mask
from .binary import BinaryCell, BinaryInteger, BinaryNumber, BinaryText, IeeeReal, OldReal
from .cells import Cell, Exponent, Kind, SpelledCell
from .encodings import ANY_BYTE, BINARY, DELIMITED, FIXED_WIDTH, Encoding
from .formats import parse_format, parse_spelled_format, spelled_cell
from .kinds import INTEGER, KINDS, REAL, TEXT, TIME, IntegerCell, RealCell, TextCell, TimeCell
from .kinds.time import FIRST_DAY, LAST_DAY, time_unit_of
from .meanings import (
    convert_array,
    convert_label,
    convert_number,
    convert_table_data,
    differs_in_meaning,
    find_common_columns,
    find_table_revisions,
    list_differently_read,
    pair_changed_keywords,
    pair_columns,
    sort_newest_first,
    varies_in_meaning,
)
from .model import (
    Dialect,
    Keyword,
    Layout,
    Layouts,
    Naming,
    Panel,
    Pds4,
    Pds4Context,
    Relation,
    RevisionMark,
    Values,
    find_layout,
)
from .names import find_stem, remove_suffix
from .tables import (
    DELIMITER_NAMES,
    ENDING_NAMES,
    FILL_KEYWORDS,
    Column,
    Pairs,
    Range,
    Rule,
    TableLayout,
    UnitFactor,
    merge_columns,
)
from .units import (
    NO_CHANGE,
    find_conversion,
    is_same_unit,
    parse_unit,
    spell_pds4_unit,
    spell_udunits,
)
