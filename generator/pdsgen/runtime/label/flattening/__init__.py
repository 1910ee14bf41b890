"""Turns a table's object into one flat list of columns, which can be held against a layout.

A label may keep its columns in format files, repeat them in CONTAINER objects, and divide them into
BIT_COLUMN objects. A layout has none of those. Begin with `flatten_table` in `walk.py`, which goes
through the object and hands each such case to the module of that name. `model.py` has the result.
An object of LINES and LINE_SAMPLES has no columns to go through, and `samples.py` gives it one.
"""

from .masks import is_mask_heeded, read_partial_mask
from .model import SAMPLES_ROLE, LabelColumn, LabelPart, LabelTable, sort_by_field
from .samples import add_table_names, find_sample_format, flatten_samples
from .walk import flatten_table

__all__ = [
    "SAMPLES_ROLE",
    "LabelColumn",
    "LabelPart",
    "LabelTable",
    "add_table_names",
    "find_sample_format",
    "flatten_samples",
    "flatten_table",
    "is_mask_heeded",
    "read_partial_mask",
    "sort_by_field",
]
