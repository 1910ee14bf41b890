"""A table's bytes to arrays, and back.

`encodings.py` has the three things that can be done, and `interface.py` what they take and give.
Binary rows are fixed-width rows with other cells and no line ends.
"""

# mypy: implicit-reexport
from .delimited.decode import field_matrix
from .delimited.encode import field_text
from .delimited.split import split_fields
from .encodings import decode_rows, encode_rows, rewrite_rows
from .fixed_width.binary import cells_of
from .fixed_width.by_shape import TO_SHAPE
from .fixed_width.cut import LINE_END, framing_of
from .fixed_width.decode import cut_numbers, decode_cells, word_in
from .fixed_width.encode import blank_row, put_cell
from .fixed_width.fast_encode import encode_all
from .interface import Chunk, Place, Splice, TableBytes
from .values import encode_value, missing_cell
