"""Binary cells: integers and their bits, the reals of four kinds of machine, and text.

A binary format is a PDS3 type and a size in bytes, such as MSB_INTEGER*4. These cells work on whole
arrays, whose last axis is the bytes of one cell.
"""

# mypy: implicit-reexport
from .cell import BinaryCell, BinaryNumber
from .integer import BinaryInteger
from .real import IeeeReal, OldReal
from .text import BinaryText
