"""One revision of a format as frozen data, and the cells, arrays and file names that it allows.

Begin at `Layout`, in `model.py`. It holds the `Keyword`s of the label, the name and the catalog,
and a `TableLayout` for each table, which holds its `Column`s. A generated package states one
`Layout` for each revision, and the layers above do what it says. The fields of these classes, with
their order and their defaults, are written into generated code, so they must stay as they are.

A column's format gives it a `Cell` (`cells.py`), which reads and writes one value, and its values
travel as a `TableData`. `differences.py` finds what changed between two revisions, and
`conversion.py` takes values from one to the other.
"""

# mypy: implicit-reexport
from . import names
from .arrays import (
    as_array,
    interpret,
    is_offset_count,
    may_scale_long_integers,
    needs_mask,
)
from .binary import BinaryCell, BinaryInteger, BinaryNumber, BinaryText, IeeeReal, OldReal
from .cells import Cell, Exponent, Kind, SpelledCell
from .code_conversion import changes_codes
from .columns import FILL_KEYWORDS, FILL_ROLES, Column, Pairs, Range, UnitFactor
from .combining import find_common_columns, find_table_revisions, sort_newest_first
from .conversion import (
    convert_array,
    convert_for_joining,
    convert_label,
    convert_number,
    convert_table_data,
)
from .differences import (
    differs_in_meaning,
    list_differently_read,
    pair_changed_keywords,
    pair_columns,
    varies_in_meaning,
)
from .dimensions import ColumnPath, SharedDimension
from .encodings import ANY_BYTE, BINARY, DELIMITED, FIXED_WIDTH, Encoding
from .float_noise import SINGLE_NOISE, estimate_column_noise, estimate_noise
from .formats import parse_format, parse_spelled_format, spelled_cell
from .items import find_suitable_revision, match_version
from .keywords import Keyword, Naming, Relation, Values
from .kinds import INTEGER, KINDS, REAL, TEXT, TIME, IntegerCell, RealCell, TextCell, TimeCell
from .kinds.time import FIRST_DAY, LAST_DAY, time_unit_of
from .long_integers import LONG_INTEGER, flag_long
from .marks import RevisionMark
from .model import Dialect, Layout, Layouts, Panel, Pds4, Pds4Context, find_layout
from .names import find_stem, remove_suffix
from .table_data import Origin, TableData, check_lengths
from .tables import DELIMITER_NAMES, ENDING_NAMES, Rule, TableLayout, merge_columns
from .target_types import TARGET_TYPES, find_target_type
from .unit_conversion import NO_CHANGE, find_conversion, require_conversion
from .units import is_same_unit, parse_unit, spell_pds4_unit, spell_udunits
