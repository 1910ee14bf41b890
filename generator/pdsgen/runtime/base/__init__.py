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
    masked,
    missing_value,
    to_list,
    unmasked,
)
from .codes import MEANINGS, SALVAGEABLE, severity_of
from .extras import MissingExtraError, require
from .findings import (
    FIRST_ROWS,
    Finding,
    FormatError,
    FormatWarning,
    Report,
    Tally,
    finding,
    folded,
    of_severity,
    printable,
    quote,
    refusal,
    shorten,
    warn,
)
from .machine import cores
from .text import (
    FILLER,
    LABEL_HEAD,
    Window,
    detect_encoding,
    foreign_kind,
    guess_charset,
    line_ending_of,
    narrowed,
    window_on,
)
from .times import DIGITS, PDS_TIME, TimeLike
from .version import __version__
