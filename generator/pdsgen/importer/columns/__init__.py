"""Works out each column of a table: where its cells lie, and what they hold.

Begin with `encodings.py`, which leads to `fixed_width.py`, `binary.py` and `delimited.py`. Each of
those finds a column's cells in its own way. For fixed-width rows, `misplaced.py`, `trimming.py`
and `widening.py` correct the places that the label states.

Cells that are spelled out then go to `column.py`, which asks three questions in turn: what kind of
value they hold (`kinds.py`), what format reads them (`formats.py`), and what stands for a missing
value (`fills.py`). `cells.py` makes those questions quick for millions of cells.
"""

# mypy: implicit-reexport
from .cells import Cells
from .encodings import add_columns
from .fills import FEW_DIGITS, SINGLE_PRECISION, VAST
from .places import SEPARATORS
from .stated import read_stated_constants, read_stated_text
