"""A table's bytes to arrays, and back.

`encodings.py` has the three things that can be done, and `interface.py` what they take and give.
Binary rows are fixed-width rows with other cells and no line ends.
"""

# mypy: implicit-reexport
from .bulk import (
    TO_SHAPE,
    Fields,
    count_alike,
    describe_decoder,
    in_threads,
    row_parts,
    shape_of,
    spell_cells,
    split_fields,
)
from .delimited.decode import decode_fields
from .delimited.encode import field_text
from .encodings import decode_rows, encode_rows, rewrite_rows
from .fixed_width.binary import cells_of
from .fixed_width.cut import LINE_END, framing_of
from .fixed_width.decode import decode_cells
from .fixed_width.encode import blank_row, put_cell
from .fixed_width.gaps import cut_numbers
from .interface import ALL_ROWS, Chunk, Place, Splice, TableBytes
from .unsure import word_in
from .values import encode_value, missing_cell
