"""The file formats that products are exported to.

Each format has a module, which ends in an `ExportFormat` that says what it can do. `interface.py`
describes that class. The commands take their choices, their checks and their help from `FORMATS`,
so to add a format, write its module and list it here.
"""

# mypy: implicit-reexport
from pathlib import Path

from .csv_file import CSV
from .formula_guard import FormulaGuard
from .index_columns import IndexColumn, list_index_rows
from .interface import Combiner, ExportFormat, ExportOptions
from .json_file import JSON
from .netcdf_file import NETCDF
from .parquet_file import PARQUET

FORMATS = {file_format.name: file_format for file_format in (CSV, JSON, PARQUET, NETCDF)}


def find_format_by_suffix(path: Path | None) -> ExportFormat | None:
    if path is None:
        return None
    for file_format in FORMATS.values():
        if file_format.suffix == path.suffix.lower():
            return file_format
    return None
