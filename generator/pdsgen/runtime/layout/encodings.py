"""The encodings of rows, and what the rest of the runtime needs to know of each.

Each layer that works differently for each encoding has a file for that: `label/encodings.py`,
`rows/encodings.py` and `pds4/encodings.py`.
"""

from typing import ClassVar

ANY_BYTE = "?"
"""Stands in a gap for a byte that no column describes. It is not checked."""


class Encoding(str):
    """A way to store rows. It is equal to its name, such as "binary"."""

    is_text: ClassVar[bool] = True
    """Whether rows are lines of text, whose line ends and character set an editor may change."""
    has_fixed_places: ClassVar[bool] = True
    """Whether each cell has the same bytes in every row, so that all rows have one length."""
    interchange_format: ClassVar[str] = "ASCII"
    """What a label gives as the table's INTERCHANGE_FORMAT."""
    column_object: ClassVar[str] = "COLUMN"
    """What a label calls the object of one column."""
    standard_line_ending: ClassVar[str] = "\r\n"
    usual_gap: ClassVar[str] = " "
    """What stands outside the cells, where the spec says nothing else."""
    padding: ClassVar[str] = " "
    """What a new row has in the bytes that no column describes."""


class _Binary(Encoding):
    is_text = False
    interchange_format = "BINARY"
    standard_line_ending = ""
    usual_gap = ANY_BYTE
    padding = "\0"


class _Delimited(Encoding):
    has_fixed_places = False
    column_object = "FIELD"


FIXED_WIDTH = Encoding("fixed-width")
BINARY = _Binary("binary")
DELIMITED = _Delimited("delimited")
