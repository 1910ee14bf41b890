"""The columns of a binary table. Any bytes are valid there, so the label must be believed."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from ..runtime.base import Array, Bytes
from ..runtime.label import LabelColumn, LabelTable, read_constant
from ..runtime.layout import FILL_KEYWORDS, BinaryCell, BinaryInteger, Column, TableLayout
from ..runtime.odl import Block, as_label_text
from ..runtime.rows import view_cells
from .columns import column_of, field_of, meaning_of, stated_text
from .fixed_rows import FixedRows


def with_binary_columns(
    layout: TableLayout, described: LabelTable, rows: Bytes, attributes: Mapping[str, str]
) -> TableLayout:
    """A column that lies outside the row, or in bits that an earlier one has, is left unread."""
    columns, ignored, taken = [], [], np.zeros(layout.row_width, np.uint8)
    for found in described.columns:
        try:
            has_place = found.start and found.width  # which a FIELD need not have
            if not has_place or layout.prefix_bytes + found.end > layout.row_width:
                raise ValueError
            column = _column(found, layout.prefix_bytes, rows, attributes[found.name])
            bits = _bits_of(column, layout.row_width)
        except ValueError:
            bits = None
        if bits is None or (bits & taken).any():
            ignored.append(as_label_text(found.name))
        else:
            columns.append(column)
            taken |= bits
    if not columns:
        raise ValueError("none of its columns lies within a row")
    return replace(layout, columns=tuple(columns), ignored=tuple(ignored))


def _column(found: LabelColumn, prefix: int, rows: Bytes, attribute: str) -> Column:
    if found.format is None:
        field = field_of(found, prefix)
        return column_of(found, field, field.cells(FixedRows(rows)), attribute)
    column = Column(
        as_label_text(found.name),
        attribute,
        prefix + (found.start or 0),
        found.format,
        items=found.items,
        item_offset=found.item_offset,
        groups=found.groups,
        bits=found.bits,
        part_of=_name_of(found.parent) if found.parent else None,
        bit_offset=found.bit_offset,
        mask=found.mask,
    )
    constants = (
        read_constant(column.cell, stated_text(found, name).partition("<")[0].strip())
        for name in FILL_KEYWORDS
    )
    fills = dict.fromkeys(
        each for each in constants if each is not None and np.isfinite(float(each))
    )
    return replace(column, fills=tuple(fills), **meaning_of(found, column.cell))


def _name_of(block: Block) -> str:
    return as_label_text(block.statements["NAME"].text) if "NAME" in block.statements else "BITS"


def _bits_of(column: Column, width: int) -> Bytes:
    """A row with the column's bits set.

    Raises ValueError if its items overlap or leave its bytes.
    """
    row = np.zeros((1, width), np.uint8)
    cells = view_cells(column, row)
    if column.items and not column.bit_offset and column.item_step < column.cell.width:
        raise ValueError
    for item in range(column.items or 1) if column.bit_offset else (0,):
        cell = column.item_cell(item)
        if isinstance(cell, BinaryInteger) and cell.bits:
            if cell.bits[1] > 8 * cell.width:
                raise ValueError
            cells[:, :, 0 if column.bit_offset else slice(None)] |= cell.own_bits
        else:
            cells[:] = 255
    return np.asarray(row[0])


def binary_doubts(layout: TableLayout, described: LabelTable, rows: Bytes) -> Iterator[str]:
    if layout.ignored:
        yield (
            f"{', '.join(layout.ignored[:8])} cannot be placed, for lying outside the row or over "
            'another column, and will not be read; see "ignored_columns"'
        )
    for found in described.columns:
        if found.is_opaque and "SPARE" not in found.name.upper():
            kind = stated_text(found, "DATA_TYPE") or "N/A"
            yield (
                f"{found.name} has the type {kind}, which is not known in its "
                "size; its bytes are read one by one"
            )
        if "VAR_RECORD_TYPE" in found.block.statements:
            yield (
                f"{found.name} holds offsets into a file of variable-length "
                "records, which is not read"
            )
    for column in layout.columns:
        is_plain = isinstance(column.cell, BinaryCell) and not (column.bits or column.mask)
        if (
            is_plain
            and len(rows)
            and "SPARE" not in column.name.upper()
            and (cause := _oddity(column, rows[:5000]))
        ):
            yield (
                f"the values of {column.name} look wrong for {column.format}: "
                f"{cause}; check its type and place"
            )


def _oddity(column: Column, rows: Bytes) -> str | None:
    cell, cells = column.cell, view_cells(column, rows)
    assert isinstance(cell, BinaryCell)
    if cell.kind == "text":
        strange = ((cells < 32) & (cells > 0) & ~np.isin(cells, (9, 10, 13))) | (cells > 126)
        return "they are not text" if strange.any(axis=-1).mean() > 0.2 else None
    values = cell.decode_all(cells)
    known = ~np.isin(values, np.array(column.fills, cell.dtype))
    sizes = np.abs(values[known].astype(float))
    if not sizes.size:
        return None
    if cell.kind == "real":
        wild = (sizes > 1e25) | ((sizes < 1e-25) & (sizes > 0))
        if wild.any() and len(np.unique(sizes[wild])) == 1 and not wild.all():
            return f"{values[known][wild][0]:.8g} may be a fill that the label does not declare"
        return "many are vast or tiny" if wild.mean() > 0.15 else None
    swapped = np.abs(cell.decode_all(np.ascontiguousarray(cells[..., ::-1]))[known].astype(float))
    is_smaller = sizes.size > 2 and (
        swapped.max() * 64 < sizes.max() or _roughness(swapped) * 32 < _roughness(sizes)
    )
    return (
        "they are far smaller or smoother in the other byte order"
        if is_smaller and len(np.unique(sizes)) > 2
        else None
    )


def _roughness(values: Array) -> float:
    return float(np.abs(np.diff(values)).mean())
