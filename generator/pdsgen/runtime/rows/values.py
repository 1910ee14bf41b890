"""One value to the bytes of one cell, with its column's scaling and fills."""

import math
from typing import Any

from ..base import quote
from ..layout import BinaryCell, Column


def encode_value(column: Column, value: Any, raw: bool = False) -> bytes:
    """The plain path, for one value that is not missing. Raises ValueError with the cause."""
    cell = column.cell
    if column.is_scaled and not raw:
        value = (float(value) - column.offset) / column.scale
        if cell.kind == "integer":
            if not abs(value) < 2**64:
                raise ValueError(f"does not fit {column.format}")
            value = round(value)
    text = cell.encode(value)
    if column.fills and not raw:
        written = cell.decode(text)
        if (written.value if cell.kind == "time" else written) in column.fills:
            shown = cell.spell(written) if column.is_binary else text.decode().strip()
            raise ValueError(f"would print as {shown}, which means missing")
    return text


def missing_cell(column: Column, raw: bool = False) -> bytes | None:
    """What is written for a missing value, if the column has a way to say so."""
    if column.fills and not (raw and column.missing):
        return column.cell.encode(column.fills[0])
    if isinstance(cell := column.cell, BinaryCell):
        is_widest = cell.kind == "integer" and cell.limits[0] == -(2**63)  # which reads as missing
        return (
            cell.encode(math.nan if cell.has_nan else -(2**63))
            if cell.has_nan or is_widest
            else None
        )
    words = [word for word in column.missing if len(word) <= column.cell.room]
    return column.cell.justify(words[0]) if words else None


def cell_for(column: Column, row: int, value: Any, is_absent: bool, raw: bool) -> bytes:
    """As `encode_value`, for a value that may be missing. The error names its row and column."""
    try:
        if not is_absent:
            return encode_value(column, value, raw)
        if (cell := missing_cell(column, raw)) is None:
            raise ValueError("is missing, and the column has no fill")
    except ValueError as error:
        shown = "" if is_absent else f" {quote(value)}"
        raise ValueError(f"row {row}, {column.name}: the value{shown} {error}") from None
    return cell
