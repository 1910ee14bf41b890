"""What every layer uses: findings, limits, times, missing values and text encodings."""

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
from .codes import CODE_MEANINGS, SALVAGEABLE, severity_of
from .extras import MissingExtraError, require
from .findings import (
    FIRST_ROWS,
    Finding,
    FormatError,
    FormatWarning,
    Report,
    Tally,
    escape_unprintable,
    filter_by_severity,
    fold_findings,
    make_finding,
    make_refusal,
    quote,
    shorten,
    warn,
)
from .machine import count_cores
from .text import (
    FILLER,
    LABEL_HEAD,
    Window,
    detect_encoding,
    find_line_ending,
    guess_charset,
    identify_foreign_file,
    narrow_text,
    open_window,
)
from .times import PDS_TIME, UNIT_DECIMALS, TimeLike
from .version import __version__
