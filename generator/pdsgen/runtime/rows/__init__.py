"""Turns a table's bytes into arrays, and arrays into bytes.

`encodings.py` offers the three things that can be done with rows: decode them, encode new ones, and
rewrite stored ones. `interface.py` has what those take and give. Each encoding does the work in its
own folder, and binary rows count as fixed-width rows with other cells and no line ends.

Decoding goes through `bulk/`, and `unsure.py` settles the cells that are left. For a rewrite,
`planning.py` works out which stored row each row is, and which of its cells must be written anew.

These words have one meaning throughout:

- A *block* is the rows that are decoded at one time, and a *chunk* is what they decode to.
- A *part* is the share of a block that one thread takes.
- A cell is *sure* if the bulk code has dealt with it. An *unsure* one, such as N/A, need not be
  wrong. It is *settled* on its own, by the slower code that defines what is right.
- A row is *whole* if it has the right length, or the right number of fields.
"""

# mypy: implicit-reexport
from .bulk import (
    PART_BYTES,
    TO_SHAPE,
    Fields,
    count_alike,
    cut_into_parts,
    describe_decoder,
    map_in_threads,
    shape_of,
    spell_cells,
    split_fields,
)
from .delimited.decode import decode_fields
from .delimited.empty_lines import add_empty_fields, count_empty_rows
from .delimited.lines import blank_out_padding
from .encodings import decode_rows, encode_rows, rewrite_rows
from .faults import is_long_field
from .fixed_width.blocks import as_matrix, view_cells
from .fixed_width.framing import LINE_END, find_framing
from .fixed_width.gaps import find_cut_numbers
from .interface import ALL_ROWS, Chunk, Place, Rewrite, Splice, TableBytes
from .unsure import read_word
from .values import encode_missing, encode_value
