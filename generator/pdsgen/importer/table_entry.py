"""A table's layout in the words of the spec language, with nothing said that is derived."""

import math
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from ..runtime.label import NO_VALUE, to_json_value
from ..runtime.layout import ANY_BYTE, DELIMITER_NAMES, Column, Pairs, TableLayout
from ..spec.column_keys import PLAIN_KEYS
from ..spec.identifiers import snake_case
from ..spec.row_text import read_row
from .tables import ImportedTable

Entry = dict[str, Any]

_ENDINGS = {"\n": "LF", "\r\n": "CRLF", "": "NONE"}
_MOST_EXAMPLE_CELLS = 2000


def table_entry(table: ImportedTable, usual_suffix: str) -> Entry:
    layout = table.layout
    template = " " * layout.row_width if layout.is_binary else layout.template
    before = _gaps_before(layout)
    inner = [before[span.start] for column in layout.columns for span in column.spans][1:]
    separator = Counter(inner).most_common(1)[0][0] if inner else " "
    separator = separator if layout.encoding == "fixed-width" else ""
    values = [c for c in layout.columns if c.cell.kind != "text" and not c.is_binary]
    loose = 2 * sum(column.loose for column in values) > len(values)
    missing: tuple[str, ...] = (
        NO_VALUE if any(NO_VALUE[0] in column.missing for column in values) else ()
    )
    missing = min((c.missing for c in values), key=len, default=()) if layout.delimiter else missing
    last, end = max(c.end for c in layout.columns), layout.row_width - (layout.suffix_bytes or 0)

    columns, reached = [], layout.prefix_bytes
    for previous, column in zip((None, *layout.columns), layout.columns, strict=False):
        entry = _meaning(column, loose, missing)
        if layout.encoding == "fixed-width":
            entry |= _place(layout, column, before, separator, reached)
        elif layout.is_binary:
            entry |= _binary_place(layout, column, previous, reached)
        else:
            entry |= _given(items=column.items)
        columns.append(entry | _erratum(column.label_says, table.reasons.get(column.name)))
        reached = max(reached, column.end)
    is_named = layout.attribute in ("table", snake_case(layout.name))
    return _given(
        description=layout.description or None,
        attribute=None if is_named else layout.attribute,
        file=None if layout.file_suffix == usual_suffix else layout.file_suffix,
        pointer=layout.pointer,
        binary=layout.is_binary or None,
        delimiter=DELIMITER_NAMES.get(layout.delimiter),
        line_ending=None if layout.is_binary else _ENDINGS[layout.line_ending],
        header=list(layout.header) or None,
        rows_count_header=layout.rows_count_header or None,
        ignored_columns=list(layout.ignored) or None,
        prefix=_gap(template[: layout.prefix_bytes]) or None,
        separator=_gap(separator) if layout.encoding == "fixed-width" else None,
        after=_gap(template[last:end]) or None,
        suffix=None if layout.suffix_bytes is None else _gap(template[end:]),
        loose=(loose and not layout.delimiter) or None,
        missing=list(missing) or None,
        keywords=dict(layout.keywords) or None,
        **_erratum(layout.label_says, table.reasons.get("")),
        columns=columns,
    )


def _given(**keys: Any) -> Entry:
    return {key: value for key, value in keys.items() if value is not None}


def _gap(text: str) -> str | int:
    return len(text) if len(text) > 1 and not text.strip(" ") else text


def _gaps_before(layout: TableLayout) -> dict[int, str]:
    """The text before each cell, by the cell's offset."""
    texts = {span.start: "" for column in layout.columns for span in column.spans}
    for gap in layout.gap_spans:
        texts[gap.stop] = layout.template[max(gap.start, layout.prefix_bytes) : gap.stop]
    return texts


def _erratum(label_says: Pairs, reason: str | None) -> Entry:
    return {"erratum": {"label_says": dict(label_says), "reason": reason}} if label_says else {}


def _meaning(column: Column, loose: bool, missing: tuple[str, ...]) -> Entry:
    is_text = column.cell.kind == "text" or column.is_binary
    fills = list(map(to_json_value, column.fills))
    return _given(
        name=column.name,
        attribute=None if column.attribute == snake_case(column.name) else column.attribute,
        description=column.description or None,
        format=column.format,
        width=column.width,
        exponent=None if column.exponent == "c" else column.exponent,
        loose=None if is_text or column.loose == loose else column.loose,
        quoted=column.quoted or None,
        unit=column.unit,
        fill=fills[0] if len(fills) == 1 else fills or None,
        missing=None if is_text or column.missing == missing else list(column.missing),
        scale=None if column.scale == 1 else column.scale,
        offset=column.offset or None,
        **{key.name: key.dump(column) for key in PLAIN_KEYS},
    )


def _place(
    layout: TableLayout, column: Column, gaps: dict[int, str], separator: str, reached: int
) -> Entry:
    first, *others = column.spans
    before, between = gaps[first.start], _common([gaps[span.start] for span in others])
    follows = first.start == reached + len(before)
    usual = separator if follows and column is not layout.columns[0] else ""
    is_run = column.item_offset in (None, column.cell.width + len(between))
    return _given(
        start=None if follows else column.start - layout.prefix_bytes,
        before=None if before == usual else _gap(before),
        items=column.items,
        item_offset=None if is_run else column.item_offset,
        groups=column.groups and list(column.groups),
        between=_gap(between) if others and between != (separator if is_run else "") else None,
    )


def _binary_place(
    layout: TableLayout, column: Column, previous: Column | None, reached: int
) -> Entry:
    is_sharing = previous and column.part_of and previous.part_of == column.part_of
    usual = previous.start if previous and is_sharing else reached + 1
    return _given(
        start=None if column.start == usual else column.start - layout.prefix_bytes,
        part_of=column.part_of,
        bits=column.bits and list(column.bits),
        mask=column.mask and f"2#{column.mask:b}#",
        items=column.items,
        item_offset=None if column.item_offset == column.cell.width else column.item_offset,
        bit_offset=column.bit_offset,
        groups=column.groups and list(column.groups),
    )


def _common(gaps: Sequence[str]) -> str:
    """What all the gaps end in."""
    from_the_end = zip(*(gap[::-1] for gap in gaps), strict=False)
    return "".join(each[0] if len(set(each)) == 1 else ANY_BYTE for each in from_the_end)[::-1]


def _is_plain(value: Any) -> bool:
    """Whether a spec can hold it, and a new product too."""
    if isinstance(value, str):
        return value.isascii() and value.isprintable()
    return not isinstance(value, float) or math.isfinite(value)


def example_entry(table: ImportedTable, is_main: bool) -> Entry | None:
    """The first row that reads whole."""
    layout = table.layout
    for row in table.examples if layout.field_count <= _MOST_EXAMPLE_CELLS else ():
        with suppress(ValueError):
            cells = read_row(layout, row.decode("latin-1" if layout.is_binary else "ascii"))
            if not all(map(_is_plain, (each for own in cells.values() for each in own))):
                continue
            text = row.hex(" ", -4) if layout.is_binary else row.decode()
            values = {
                column.attribute: list(items) if column.items else next(items)
                for column in layout.columns
                for items in [map(to_json_value, cells[column.name])]
            }
            return _given(table=None if is_main else layout.name, text=text, values=values)
    return None
