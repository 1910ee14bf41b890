"""The rules for a table as a whole."""

from ...runtime.layout import DELIMITER_NAMES, ENDING_NAMES, Encoding, TableLayout
from ...spec.effects import READ, SAFE, VALIDATE, WRITE, Effects
from . import common
from .aspect import Aspect, show_yes_or_no


def _get_row_bytes(table: TableLayout) -> int | None:
    return table.row_bytes if table.encoding.has_fixed_places else None


def _judge_row_bytes(old: TableLayout, new: TableLayout) -> Effects:
    only_line_end_differs = old.row_width == new.row_width
    return (VALIDATE,) if only_line_end_differs else (READ,)


def _get_encoding(table: TableLayout) -> Encoding:
    return table.encoding


def _show_delimiter(delimiter: str) -> str:
    return DELIMITER_NAMES.get(delimiter, "none")


def _show_line_end(line_ending: str) -> str:
    return ENDING_NAMES[line_ending]


def _judge_ignored_columns(old: TableLayout, new: TableLayout) -> Effects:
    no_longer_ignored = set(old.ignored) - set(new.ignored)
    return (VALIDATE,) if no_longer_ignored else (SAFE,)


def _judge_harmless_keywords(old: TableLayout, new: TableLayout) -> Effects:
    no_longer_harmless = set(old.harmless_keywords) - set(new.harmless_keywords)
    return (VALIDATE,) if no_longer_harmless else (SAFE,)


def _judge_listing(old: TableLayout, new: TableLayout) -> Effects:
    return (VALIDATE,) if new.is_listed else (WRITE,)


def _judge_pointer(old: TableLayout, new: TableLayout) -> Effects:
    return (READ,) if old.pointer else (WRITE,)


def _list_gap_texts(table: TableLayout) -> list[str]:
    """List what stands between the cells of a row, apart from blanks."""
    if not table.encoding.has_fixed_places:
        return []
    texts = [table.template[gap] for gap in table.gap_spans]
    return [text for text in texts if text.strip()]


def _judge_header(old: TableLayout, new: TableLayout) -> Effects:
    """A read skips as many lines as the header has, and compares them with it."""
    return (VALIDATE,) if len(old.header) == len(new.header) else (READ,)


def _judge_rows_off_by(old: TableLayout, new: TableLayout) -> Effects:
    return (READ,) if old.rows_off_by else (SAFE,)


def _judge_pointer_erratum(old: TableLayout, new: TableLayout) -> Effects:
    return (READ,) if old.pointer_off_by or old.pointer_unit else (SAFE,)


TABLE = (
    Aspect(
        "row_width", "rows", _judge_row_bytes, get=_get_row_bytes, remark=lambda old, new: " bytes"
    ),
    Aspect("is_binary", "encoding", (READ,), get=_get_encoding),
    Aspect("delimiter", "delimiter", (READ,), show=_show_delimiter),
    Aspect("rows_count_header", "ROWS counts the header", (READ,), show=show_yes_or_no),
    Aspect("ignored", "ignored columns", _judge_ignored_columns),
    Aspect("harmless_keywords", "harmless keywords", _judge_harmless_keywords),
    Aspect("is_listed", "columns listed in labels", _judge_listing, show=show_yes_or_no),
    Aspect("lines_of_samples", "described as lines of samples", (VALIDATE,), show=show_yes_or_no),
    Aspect("pointer", "pointer", _judge_pointer),
    Aspect("line_ending", "line end", (VALIDATE,), show=_show_line_end),
    Aspect("gaps", "gaps", (READ,), show=None, get=_list_gap_texts),
    Aspect("prefix_bytes", "row prefix bytes", (READ,)),
    Aspect("suffix_bytes", "row suffix bytes", (WRITE,)),
    Aspect("header", "header lines", _judge_header, show=None),
    Aspect("file_suffix", "file suffix", (READ,)),
    Aspect("keywords", "table keywords", (WRITE,), show=None),
    Aspect("column_keywords", "column keywords", (WRITE,), show=None),
    common.ATTRIBUTE,
    common.ERRATUM,
    Aspect("rows_off_by", "erratum: ROWS off by", _judge_rows_off_by),
    Aspect("pointer_off_by", "erratum: pointer off by", _judge_pointer_erratum),
    Aspect("pointer_unit", "erratum: pointer's true unit", _judge_pointer_erratum),
    common.DESCRIPTION,
)
