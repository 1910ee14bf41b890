"""Reading and validating: from a path and layouts to arrays, keyword values and findings.

Begin at `read_product` in `steps.py`.
"""

# mypy: implicit-reexport
from .bare_rows import SoundRows, check_row_rules, decode_bare_rows
from .contents import Baseline, Contents, Original
from .placement import DataFile, find_object_start, open_data_file
from .row_rules import RowRules
from .search import find_products
from .source import FormatFiles, Source, parse_label_file
from .steps import (
    Listing,
    PathLike,
    list_product,
    read_in_chunks,
    read_label_values,
    read_product,
    validate_product,
)
