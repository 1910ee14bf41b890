"""Says which field describes each class of cell."""

from collections.abc import Callable

from ..layout import (
    BinaryInteger,
    BinaryText,
    Cell,
    IeeeReal,
    IntegerCell,
    OldReal,
    RealCell,
    TextCell,
    TimeCell,
)
from .binary_fields import make_binary_integer_field, make_ieee_real_field, refuse_old_real
from .fields import Field, StoredCells
from .number_fields import make_integer_field, make_real_field
from .text_fields import make_binary_text_field, make_text_field
from .time_fields import make_time_field

_FIELD_MAKERS: dict[type[Cell], Callable[[StoredCells], Field]] = {
    IntegerCell: make_integer_field,
    RealCell: make_real_field,
    TimeCell: make_time_field,
    TextCell: make_text_field,
    BinaryInteger: make_binary_integer_field,
    IeeeReal: make_ieee_real_field,
    OldReal: refuse_old_real,
    BinaryText: make_binary_text_field,
}


def choose_field(stored: StoredCells) -> Field:
    """Make a field whose type holds for every stored cell. Raises ValueError if PDS4 has none."""
    make_field = _FIELD_MAKERS[type(stored.column.cell)]
    return make_field(stored)
