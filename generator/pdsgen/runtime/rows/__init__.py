"""A table's bytes to arrays, and back.

An encoding offers three functions: `decode_rows`, `encode_rows` for a new table, and
`rewrite_rows` for one that was read. `interface.py` has what they take and give.
"""

# mypy: implicit-reexport
from .fixed_width.decode import decode_cells, decode_rows, word_in
from .fixed_width.encode import encode_rows, encode_value, missing_cell
from .fixed_width.rewrite import carry_rows, rewrite_rows
from .interface import Chunk, Place, Splice, TableBytes
