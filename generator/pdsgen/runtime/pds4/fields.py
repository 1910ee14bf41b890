"""A field is PDS4's description of a column. It is made from `StoredCells`, and becomes XML."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..base import Bytes
from ..layout import Column, spell_pds4_unit
from .constants import Constant, describe_constants
from .elements import Element, make_byte_leaf, make_leaf, make_node


@dataclass(frozen=True)
class StoredCells:
    """The cells that a file really has for one field."""

    columns: Sequence[Column]
    """The field's column, or all the bit columns that share its bytes."""
    matrix: Bytes
    """The bytes of the cells, with a row for each cell."""
    may_be_blank: bool = True
    """Whether PDS4 allows the blank cells among them. A delimited number must be wholly empty."""

    @property
    def column(self) -> Column:
        return self.columns[0]

    @property
    def width(self) -> int:
        return int(self.matrix.shape[1])

    def list_texts(self, translation: bytes | None = None) -> list[bytes]:
        """List the distinct texts of the cells in order, without the blanks around them.

        A `translation` is a table for `bytes.translate`, which is applied first.
        """
        content = self.matrix.tobytes().translate(translation)
        cells = set(np.frombuffer(content, f"S{self.width}").tolist())
        return sorted({cell.strip(b" ") for cell in cells})


@dataclass(frozen=True)
class Field:
    """What a label says of a field, apart from its place."""

    name: str
    data_type: str
    width: int
    column: Column | None = None
    """The column that gives it a unit, a scaling and a description."""
    constants: tuple[Constant, ...] = ()
    format: str | None = None
    margin: int = 0
    """The bytes of a cell that come before the field: 1 for a quotation mark, and otherwise 0."""
    bit_fields: tuple[Element, ...] = ()


def describe_field(field: Field, table_type: str, offset: int | None = None) -> Element:
    """Make the element of a field in a Character, Binary or Delimited table.

    `offset` is its place within its row or group. A delimited field has none.
    """
    location = None
    length = None
    if offset is not None:
        location = make_byte_leaf("field_location", offset + 1)
        length = make_byte_leaf("field_length", field.width)
    meaning = describe_meaning(field.column, field.constants) if field.column else []
    return make_node(
        f"Field_{table_type}",
        make_leaf("name", field.name),
        location,
        make_leaf("data_type", field.data_type),
        length,
        make_leaf("field_format", field.format),
        *meaning,
        _describe_packed_bits(field.bit_fields),
    )


def describe_meaning(
    column: Column, constants: Sequence[Constant], factor: int = 1
) -> list[Element | None]:
    """State a column's unit, scaling, description and constants. `factor` multiplies its scale."""
    elements = []
    if column.unit:
        elements.append(make_leaf("unit", spell_pds4_unit(column.unit)))
    if column.is_scaled or factor != 1:
        elements.append(make_leaf("scaling_factor", column.scale * factor))
        elements.append(make_leaf("value_offset", column.offset))
    elements.append(make_leaf("description", _compose_description(column)))
    if constants:
        elements.append(describe_constants(column, constants))
    return elements


def _compose_description(column: Column) -> str:
    if not column.codes:
        return column.description
    codes = ", ".join(f"{code} = {name}" for code, name in column.codes)
    return f"{column.description} Codes: {codes}."


def _describe_packed_bits(bit_fields: Sequence[Element]) -> Element | None:
    if not bit_fields:
        return None
    return make_node("Packed_Data_Fields", make_leaf("bit_fields", len(bit_fields)), *bit_fields)
