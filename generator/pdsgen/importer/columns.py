"""A column of the layout, from what the label says of it and what its cells hold."""

from contextlib import suppress
from typing import Any

import numpy as np

from ..runtime.base import Bytes, times
from ..runtime.label import LabelColumn, term_in
from ..runtime.layout import FILL_KEYWORDS, Cell, Column
from ..runtime.odl import as_label_text, number
from ..runtime.rows import word_in
from ..spec.tables import stored_exactly
from .cell_kinds import WORDS, cell_for, declared_kind, kind_of, shapes_of, unread, values_among
from .places import Field


def stated_text(found: LabelColumn, keyword: str) -> str:
    statement = found.block.statements.get(keyword)
    return " ".join(statement.text.split()) if statement and term_in(statement) is not None else ""


def field_of(found: LabelColumn, prefix: int) -> Field:
    assert found.start and found.width
    format = stated_text(found, "FORMAT").upper().strip("()")
    return Field(
        name=found.name,
        start=prefix + found.start - 1,
        width=found.width,
        items=found.items or 1,
        step=found.item_offset or found.width,
        declared=declared_kind(stated_text(found, "DATA_TYPE").upper(), format),
        format=format,
    )


def column_of(found: LabelColumn, field: Field, rows: Bytes, attribute: str) -> Column:
    constants = [text for name in FILL_KEYWORDS if (text := stated_text(found, name))]
    cells = field.cells(rows)
    shapes = values_among(shapes_of(_without(cells, constants)))
    kind = kind_of(shapes, field.declared, field.format)
    if kind == "time" and not shapes:  # no row shows a time, so take the usual one that fits
        usual = [b"1111-11-11T11:11:11.111"[:size] for size in (23, 19, 10) if size <= field.width]
        shapes.update(usual[:1])
    cell = cell_for(kind, cells, shapes, field.format)
    fills, missing = _missing_values(cell, cells, constants)
    scale, offset = (
        _number(found, name) if cell.kind in ("integer", "real") else None
        for name in ("SCALING_FACTOR", "OFFSET")
    )
    unit = term_in(found.block.statements.get("UNIT"))
    return Column(
        name=as_label_text(found.name),
        attribute=attribute,
        start=field.start + 1,
        format=cell.format,
        width=None if cell.room == Cell.of(cell.format).width else cell.width,
        items=found.items,
        item_offset=field.step if found.items else None,
        unit=None if unit is None else as_label_text(str(unit)),
        fills=fills,
        missing=missing,
        scale=scale or 1,
        offset=offset or 0,
        loose=cell.loose,
        quoted=cell.quoted,
        exponent=cell.exponent,
        description=stated_text(found, "DESCRIPTION"),
    )


def _number(found: LabelColumn, keyword: str) -> float | None:
    value = term_in(found.block.statements.get(keyword))
    value = number(value) if isinstance(value, str) else value
    return value if isinstance(value, int | float) else None


def _without(cells: Bytes, constants: list[str]) -> Bytes:
    """The cells that are not spelled as a constant which is no number."""
    words = [each.encode(errors="replace") for each in constants if number(each) is None]
    if not words or not len(cells):
        return cells
    texts = np.strings.strip(np.ascontiguousarray(cells).view(f"S{cells.shape[1]}")[:, 0], b' "')
    return cells[~np.isin(texts, words)]


def _missing_values(
    cell: Cell, cells: Bytes, constants: list[str]
) -> tuple[tuple[Any, ...], tuple[str, ...]]:
    """The fills, and the words for a missing value."""
    if cell.kind == "text":
        return (), ()
    seen = set(map(word_in, unread(cell, cells)))
    fills, words = [], [word for word in WORDS if word in seen]
    for text in constants:
        if (value := _value(cell, text)) is None:
            if number(text) is None and text.isascii() and len(text) <= cell.width:
                words.append(text.upper())
            continue
        try:
            fills.append(stored_exactly(cell, value))
        except ValueError:
            fills += _rounded(cell, cells, value)
    return tuple(dict.fromkeys(fills)), tuple(dict.fromkeys(words))


def _value(cell: Cell, text: str) -> Any:
    if cell.kind == "time":
        with suppress(ValueError):
            return times.parse(text, cell.unit).value
        return None
    value = number(text)
    if value is None or cell.kind == "real":
        return value if value is None else float(value)
    return int(value) if value == int(value) else None


def _rounded(cell: Cell, cells: Bytes, value: Any) -> list[Any]:
    """A constant with more digits than the format, as the cells have it, if any does."""
    with suppress(ValueError):
        text = cell.encode(value)
        stored = cell.decode(text)
        is_near = cell.kind == "real" and abs(stored - value) <= 1e-3 * abs(value)
        if is_near and (cells == np.frombuffer(text, np.uint8)).all(axis=1).any():
            return [stored]
    return []
