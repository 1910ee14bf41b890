"""Says how a table of each encoding of rows is described."""

from collections.abc import Callable

from ..layout import BINARY, DELIMITED, FIXED_WIDTH, Encoding
from .delimited import describe_delimited_table
from .fixed_places import describe_table_with_fixed_places
from .tables import DescribedTable, StoredTable

_DESCRIBERS: dict[Encoding, Callable[[StoredTable], DescribedTable]] = {
    # Table_Character if each row is one line, and otherwise Table_Binary
    FIXED_WIDTH: describe_table_with_fixed_places,
    # Table_Binary
    BINARY: describe_table_with_fixed_places,
    # Table_Delimited
    DELIMITED: describe_delimited_table,
}


def describe_table(table: StoredTable) -> DescribedTable:
    """Describe a table, true to the bytes of its file. Raises ValueError if PDS4 cannot."""
    return _DESCRIBERS[table.layout.encoding](table)
