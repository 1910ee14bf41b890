"""A column of the layout, from what the label says of it and what its cells hold."""

import math
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any, Literal

import numpy as np

from ..runtime.base import times
from ..runtime.label import LabelColumn, read_bare_value, read_constant
from ..runtime.layout import FILL_KEYWORDS, Cell, Column, parse_spelled_format, time_unit_of
from ..runtime.odl import as_label_text, parse_number
from ..runtime.rows import read_word
from ..spec.values import stored_exactly
from .cell_kinds import WORDS, cell_for, declared_kind, kind_of, values_among
from .cells import Cells, Shapes
from .places import Field

_SINGLE_PRECISION = 1e-7
"""How far, as a share of its size, a constant moves when it is held in four bytes."""
_FEW_DIGITS = 1e-3
"""How far a constant may move when it is printed, if some cell shows it so."""


def stated_text(found: LabelColumn, keyword: str) -> str:
    statement = found.block.statements.get(keyword)
    return (
        " ".join(statement.text.split())
        if statement and read_bare_value(statement) is not None
        else ""
    )


def _stated_format(found: LabelColumn) -> str:
    return stated_text(found, "FORMAT").upper().strip("()")


def stated_kind(found: LabelColumn) -> str | None:
    return declared_kind(stated_text(found, "DATA_TYPE").upper(), _stated_format(found))


def field_of(found: LabelColumn, prefix: int) -> Field:
    assert found.start and found.width
    return Field(
        name=found.name,
        start=prefix + found.start - 1,
        width=found.width,
        items=found.items or 1,
        step=found.item_offset or found.width,
        declared=stated_kind(found),
        format=_stated_format(found),
        groups=found.groups,
    )


def column_of(found: LabelColumn, field: Field, cells: Cells, attribute: str) -> Column:
    constants = [text for name in FILL_KEYWORDS if (text := stated_text(found, name))]
    # The label is believed where it says text, so those cells need not be looked at.
    shapes = Shapes() if field.declared == "text" else _shapes_of_values(cells, constants)
    kind = kind_of(shapes, field.declared, field.format)
    if kind == "time" and not shapes:  # no row shows a time, so take the usual one that fits
        usual = [b"1111-11-11T11:11:11.111"[:size] for size in (23, 19, 10) if size <= field.width]
        shapes.update(usual[:1])
    cell = cell_for(kind, cells, shapes, field.format)
    refused = set() if cell.kind == "text" else cells.refused_texts(cell)
    if kind == "integer" and any(each.strip(b" +-").isdigit() for each in refused):
        cell = cell_for("text", cells, shapes, "")  # 64 bits would not keep every digit
    fills, missing = _missing_values(cell, cells, refused, constants)
    policy = _time_policy(cell, refused)
    if policy == "missing":
        missing = missing or ("UNK",)  # so that a missing time can be written
    return Column(
        name=as_label_text(found.name),
        attribute=attribute,
        start=field.start + 1,
        format=cell.format,
        width=None if cell.room == parse_spelled_format(cell.format).width else cell.width,
        items=found.items,
        item_offset=field.step if found.items else None,
        groups=field.groups,
        fills=fills,
        missing=missing,
        loose=cell.loose,
        quoted=cell.quoted,
        exponent=cell.exponent,
        impossible_times=policy,
        **meaning_of(found, cell),
    )


def meaning_of(found: LabelColumn, cell: Cell) -> dict[str, Any]:
    """The fields of a `Column` that only the label can give."""
    scale, offset = (
        _number(found, name) if cell.kind in ("integer", "real") else None
        for name in ("SCALING_FACTOR", "OFFSET")
    )
    unit = read_bare_value(found.block.statements.get("UNIT"))
    return {
        "unit": None if unit is None else as_label_text(str(unit)),
        "scale": scale or 1,
        "offset": offset or 0,
        "description": stated_text(found, "DESCRIPTION"),
    }


def _time_policy(cell: Cell, refused: set[bytes]) -> Literal["carry", "missing"] | None:
    """Second 60 comes from rounding up. But 24:14 may mean the same day or the next."""
    texts = (each.strip().decode("latin-1") for each in refused if cell.kind == "time")
    odd = [text for text in texts if times.PDS_TIME.fullmatch(text)]
    rounded = re.compile(r"T(?:(?:[01]\d|2[0-3]):[0-5]\d:60(?:\.\d*)?|24:00(?::00(?:\.0*)?)?)Z?$")
    return None if not odd else "carry" if all(map(rounded.search, odd)) else "missing"


def _number(found: LabelColumn, keyword: str) -> float | None:
    value = read_bare_value(found.block.statements.get(keyword))
    value = parse_number(value) if isinstance(value, str) else value
    return value if isinstance(value, int | float) else None


def _shapes_of_values(cells: Cells, constants: list[str]) -> Shapes:
    """The shapes of the cells, but for words for a missing value and constants like them."""
    words = [text.encode(errors="replace") for text in constants if parse_number(text) is None]
    return values_among(cells.without_words(words).shapes)


def _missing_values(
    cell: Cell, cells: Cells, refused: set[bytes], constants: list[str]
) -> tuple[tuple[Any, ...], tuple[str, ...]]:
    """The fills, and the words for a missing value."""
    if cell.kind == "text":
        return (), ()
    seen = set(map(read_word, refused))
    fills, words = [], [word for word in WORDS if word in seen]
    for text in constants:
        if (value := _value(cell, text)) is None:
            if parse_number(text) is None and text.isascii() and len(text) <= cell.width:
                words.append(text.upper())
            continue
        with suppress(ValueError):
            fills.append(stored_exactly(cell, value))
        if cell.kind == "real":
            fills += _printings(cell, cells, value)
    return tuple(dict.fromkeys(fills))[: len(FILL_KEYWORDS)], tuple(dict.fromkeys(words))


def _value(cell: Cell, text: str) -> Any:
    if cell.kind == "time":
        with suppress(ValueError):
            return times.parse(text, time_unit_of(cell.format)).value
        return None
    return read_constant(cell, text.partition("<")[0].strip())


def _printings(cell: Cell, cells: Cells, value: float) -> Iterator[float]:
    """What a constant becomes when it is printed in the format, from single precision or double."""
    with np.errstate(over="ignore"):
        single = float(np.float32(value))
    for each in (value, single):
        with suppress(ValueError):
            stored = cell.decode(text := replace(cell, loose=False).encode(each))
            is_same = math.isclose(stored, value, rel_tol=_SINGLE_PRECISION)
            is_rounded = math.isclose(stored, value, rel_tol=_FEW_DIGITS)
            if is_same or (is_rounded and cells.has_text(text)):
                yield stored
    # Cells with no fixed format may have any number of the single-precision digits.
    is_vast = cell.loose and abs(value) >= 1e20
    if not is_vast:
        return
    for text in cells.texts_that_may_be(value, cell, tolerance=_FEW_DIGITS):
        with suppress(ValueError):
            if math.isclose(stored := cell.decode(text), value, rel_tol=_SINGLE_PRECISION):
                yield stored
