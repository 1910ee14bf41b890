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
    layout_of,
)
from .names import stem_of, without_suffix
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
    known_columns,
)
from .units import NO_CHANGE, factor_between, in_pds4, in_udunits, powers_of, same_unit
