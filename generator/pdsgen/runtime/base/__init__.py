"""The small things that every layer uses. They know nothing of labels, tables or products.

Begin with `findings.py`. Whatever a read notices becomes a `Finding`, whose code is listed in
`codes.py`; `tally.py` makes one finding of a fault that repeats. `arrays.py` says how an array
shows that a value is missing, and `times.py` reads one PDS time. Each other module stands alone.
"""

# mypy: implicit-reexport
from . import limits, times
from .arrays import (
    ANY_LENGTH_TEXT,
    CHARACTER_BYTES,
    NO_INTEGER,
    NO_TIME,
    Array,
    Bytes,
    ColumnLike,
    Mask,
    differs,
    is_missing,
    mask_missing,
    missing_value,
    to_list,
    unmask,
)
from .charsets import detect_charset, guess_charset, narrow_text
from .codes import CODE_MEANINGS, SALVAGEABLE, severity_of
from .extras import MissingExtraError, require
from .findings import (
    Finding,
    FormatError,
    FormatWarning,
    Report,
    filter_by_severity,
    make_finding,
    make_refusal,
    warn,
)
from .frozen_classes import ComparedByFields, frozen
from .loading import age_new_objects, load_on_first_use, pause_collector
from .machine import count_cores
from .quoting import escape_unprintable, quote, shorten
from .running import run_all
from .signatures import LABEL_HEAD, identify_foreign_file
from .tally import FIRST_ROWS, Tally, fold_findings
from .times import PDS_TIME, UNIT_DECIMALS, TimeLike
from .version import __version__
from .whitespace import FILLER, find_line_ending
from .window import Window, open_window
