"""Reading and validating: from a path and layouts to arrays, keyword values and findings.

Begin at `read_product` in `steps.py`. It finds the product's label (`source.py`) and parses it
(`parsing.py`), chooses the revision (`revision.py`), follows the pointers (`placement.py`), decodes
the tables (`tables.py`) and checks the whole (`checks.py`). The result is a `Contents`.

A step reports what it notices as findings, and raises only if no later step can be taken. So
`validate_product` takes the same steps as a read.
"""

# mypy: implicit-reexport
from .bare_rows import SoundRows, check_row_rules, decode_bare_rows
from .contents import Baseline, Contents, Original
from .data_file import DataFile, find_object_start, open_data_file
from .extents import Extent
from .likeness import list_disputed_names
from .loaded_files import keep_loaded_files
from .miscounts import correct_pointer
from .parsing import FormatFiles, parse_label_file
from .revision import is_told_from
from .row_rules import RowRules
from .search import find_products
from .source import PathLike, Source, find_source
from .steps import (
    Listing,
    list_product,
    read_in_chunks,
    read_label_values,
    read_product,
    validate_product,
)
