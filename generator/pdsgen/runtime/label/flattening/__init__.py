"""Turns a table's object into one flat list of columns, which can be held against a layout.

A label may keep its columns in format files, repeat them in CONTAINER objects, and divide them into
BIT_COLUMN objects. A layout has none of those. Begin with `flatten_table` in `walk.py`, which goes
through the object and hands each such case to the module of that name. `model.py` has the result.
"""

from .masks import is_mask_heeded
from .model import LabelColumn, LabelPart, LabelTable, sort_by_field
from .walk import flatten_table

__all__ = [
    "LabelColumn",
    "LabelPart",
    "LabelTable",
    "flatten_table",
    "is_mask_heeded",
    "sort_by_field",
]
