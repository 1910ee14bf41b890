"""Chooses how a table's columns are worked out, by its encoding."""

from ...runtime.layout import BINARY, DELIMITED, FIXED_WIDTH, TableLayout
from ...spec.identifiers import attributes_for
from ..survey import SurveyedTable
from .binary import add_binary_columns
from .cells import Cells
from .delimited import add_delimited_columns
from .fixed_width import add_fixed_width_columns

_COLUMN_ADDERS = {
    FIXED_WIDTH: add_fixed_width_columns,
    BINARY: add_binary_columns,
    DELIMITED: add_delimited_columns,
}


def add_columns(layout: TableLayout, table: SurveyedTable) -> tuple[TableLayout, dict[str, Cells]]:
    """Return the layout with its columns and gaps. Raises ValueError if they cannot be placed.

    The cells of each column whose values are spelled out are returned too, by its name, so that
    their shapes are found only once.
    """
    attributes = attributes_for([column.name for column in table.stated.columns], "column")
    return _COLUMN_ADDERS[layout.encoding](layout, table, attributes)
