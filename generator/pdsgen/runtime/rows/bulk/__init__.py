"""Many cells at once: splitting lines, decoding cells, counting their shapes, spelling values.

All but spelling have two paths that give the same results. `compiled.py` calls the C kernel, and
`plain.py` uses NumPy alone. Either path decodes the cells that it is sure of and flags the rest,
which the caller gives to `layout/cells.py`. Spelling has one path, in NumPy.
"""

# mypy: implicit-reexport
from .choice import (
    count_alike,
    decode_delimited,
    decode_fixed,
    describe_decoder,
    rows_match,
    split_fields,
)
from .fields import Fields, count_lines, find_line_ends
from .plain_cells import TO_SHAPE
from .shapes import shape_of
from .spelling import spell_cells
from .targets import Target
from .threads import PART_BYTES, cut_into_parts, map_in_threads
