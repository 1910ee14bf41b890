"""Products in other forms: DataFrames, JSON, CSV, Parquet, netCDF and plots."""

# mypy: implicit-reexport
from .csv_form import FormulaGuard, csv_header, csv_rows, csv_text
from .formats import LIBRARIES, SUFFIXES, arrow_rows, export_file, shared_schema, text_of
from .frames import flat_names, from_pandas, to_arrow, to_pandas, to_xarray
from .json_form import from_json, section_to_json, to_json
from .plot import add_thumbnail, panels_of, plot_title, quick_look
