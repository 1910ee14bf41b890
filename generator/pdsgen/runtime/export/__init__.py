"""Gives products other forms: objects of other libraries, files in other formats, and plots.

`pandas_frames.py`, `arrow_tables.py` and `xarray_datasets.py` each make one library's object of a
table, and `frame_notes.py` lets a table keep its revision through them. `variables.py` joins the
tables that share dimensions, for xarray and netCDF. `json_output.py` turns a whole product into
plain data, and `json_input.py` turns it back.
`formats/` has the file formats that the commands write, and `plot.py` draws the quick look.

Those libraries are optional, so each is imported with `require` by the function that needs it.
What a DataFrame does not need is loaded on first use.
"""

# mypy: implicit-reexport
from typing import TYPE_CHECKING

from ..base import load_on_first_use
from .flattening import flat_names
from .json_infinities import JSON_INFINITIES
from .json_output import section_to_json, to_json
from .pandas_frames import from_pandas, to_pandas

if TYPE_CHECKING:
    from .arrow_tables import to_arrow
    from .formats import (
        FORMATS,
        Combiner,
        ExportFormat,
        ExportOptions,
        FormulaGuard,
        IndexColumn,
        find_format_by_suffix,
        list_index_rows,
    )
    from .joined_frames import join_frames
    from .json_input import from_json
    from .plot import add_thumbnail, choose_panels, draw_quick_look, make_plot_title
    from .xarray_datasets import product_to_xarray, to_xarray
else:
    __getattr__ = load_on_first_use(
        __name__,
        {
            "to_arrow": ".arrow_tables",
            "FORMATS": ".formats",
            "Combiner": ".formats",
            "ExportFormat": ".formats",
            "ExportOptions": ".formats",
            "FormulaGuard": ".formats",
            "IndexColumn": ".formats",
            "find_format_by_suffix": ".formats",
            "list_index_rows": ".formats",
            "join_frames": ".joined_frames",
            "from_json": ".json_input",
            "add_thumbnail": ".plot",
            "choose_panels": ".plot",
            "draw_quick_look": ".plot",
            "make_plot_title": ".plot",
            "product_to_xarray": ".xarray_datasets",
            "to_xarray": ".xarray_datasets",
        },
    )
