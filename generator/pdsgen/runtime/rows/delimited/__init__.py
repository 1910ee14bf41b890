"""Rows whose fields are parted by a delimiter, and have no fixed places.

`lines.py` cuts the file into stretches of whole lines, which `decode.py` splits and decodes.
`empty_lines.py` tells which lines without text are rows. In a rewrite, each field that is unchanged
keeps its text, and its line keeps its blanks.
"""

# mypy: implicit-reexport
from .decode import decode_rows
from .encode import encode_rows
from .rewrite import copy_rows, splice_rows
from .stored import StoredLines
