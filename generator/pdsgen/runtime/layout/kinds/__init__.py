"""The kinds of value. Each has a module, with its `Kind` and with the cell that spells it out.

To add one, write its module and list it here.
"""

# mypy: implicit-reexport
from ..cells import Kind, SpelledCell
from .integer import INTEGER, IntegerCell
from .real import REAL, RealCell
from .text import TEXT, TextCell
from .time import TIME, TimeCell

SPELLED_CELLS: tuple[type[SpelledCell], ...] = (IntegerCell, RealCell, TextCell, TimeCell)

KINDS: dict[str, Kind] = {cell.kind: cell.kind for cell in SPELLED_CELLS}
"""Each kind, by its name."""
