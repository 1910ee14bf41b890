"""Rows in which each cell has fixed bytes, whether they are lines of text or binary records.

The two differ in how a file is cut into rows: by `lines.py` or by `records.py`. From then on a
block of rows is a matrix of bytes, and the same code decodes and encodes both.
"""

# mypy: implicit-reexport
from .blocks import Cutter
from .decode import decode_rows
from .encode import encode_rows
from .lines import cut_lines
from .records import cut_records
from .rewrite import copy_rows, splice_rows
from .stored import StoredMatrix
