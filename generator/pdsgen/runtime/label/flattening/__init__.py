"""Turns a table's object into one flat list of columns, which can be held against a layout.

A label may keep its columns in format files, repeat them in CONTAINER objects, and divide them into
BIT_COLUMN objects. A layout has none of those. Begin with `flatten_table` in `walk.py`, which goes
through the object and hands each such case to the module of that name. `model.py` has the result.
"""

from .model import LabelColumn, LabelTable, sort_by_field
from .walk import flatten_table

__all__ = ["LabelColumn", "LabelTable", "flatten_table", "sort_by_field"]
