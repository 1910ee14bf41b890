"""Draws one panel of the quick look: a column against another or the row number, or spectra."""

import re
from typing import Any

import numpy as np

from ..base import Array, Mask, is_missing, require
from ..layout import TEXT, TIME, Column, ColumnPath, Panel, SharedDimension, TableData
from ..reader import Contents
from .plot_scale import Limits, find_noisy_spans, find_signal_limits
from .plot_spectra import choose_rows, draw_lines
from .variables import check_tables_fit

_LINE_COLOR = "#1f5fa8"
_NOISE_COLOR = "#7f9cbf"
_SHADE_COLOR = "#e3e8ef"
_KEYWORD_COLOR = "#c2410c"
_NOTE_COLOR = "#555555"
_MOST_DOTTED_SAMPLES = 100
_LONGEST_ABBREVIATION = 3
_NEGATIVE_POWER = re.compile(r"(?<=[A-Za-z])-\d\b")  # as in m-2
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def draw_panel(axes: Any, panel: Panel, product: Contents) -> None:
    y_column = product.layout.table(panel.table).by_name[panel.y]
    if y_column.items:
        _draw_spectra(axes, panel, product, y_column)
    else:
        _draw_series(axes, panel, product, y_column)


def _draw_series(axes: Any, panel: Panel, product: Contents, y_column: Column) -> None:
    y = _get_kept_values(panel, product)
    x = np.arange(1, len(y) + 1)
    x_caption = "Row"
    if panel.x:
        x = _get_values(product, (panel.table, panel.x))
        x_caption = _make_caption(product.layout.table(panel.table).by_name[panel.x])
    drawable_y = y[~is_missing(x) & np.isfinite(y)]
    limits = find_signal_limits(drawable_y)
    is_noise = _shade_noise(axes, x, y, limits)

    marker = "." if len(y) <= _MOST_DOTTED_SAMPLES else ""
    signal = np.where(is_noise, np.nan, y)
    axes.plot(x, signal, linewidth=0.7, marker=marker, color=_LINE_COLOR)
    _label_axes(axes, x_caption, y_column)
    if np.issubdtype(x.dtype, np.datetime64):
        _shorten_dates(axes)
    if panel.mark:
        _draw_keyword_line(axes, panel.mark, product)
    if limits:
        axes.plot(x[is_noise], y[is_noise], ".", markersize=1.5, color=_NOISE_COLOR)
        _add_note(axes, f"Shaded: {_narrow_scale(axes, limits, drawable_y)}")


def _draw_spectra(axes: Any, panel: Panel, product: Contents, y_column: Column) -> None:
    all_y = _get_kept_values(panel, product)
    all_x, x_caption = _find_item_axis(panel, product, y_column)
    rows = choose_rows(len(all_y))
    x = np.broadcast_to(all_x, all_y.shape)[rows]
    y = all_y[rows].astype(float)

    row_caption = _make_number_caption(product.layout.find_row_dimension(panel.table), "Row")
    draw_lines(axes, x, y, rows, row_caption)
    _label_axes(axes, x_caption, y_column)
    if np.issubdtype(x.dtype, np.datetime64):
        _shorten_dates(axes)
    if panel.mark:
        _draw_keyword_line(axes, panel.mark, product)

    notes = []
    if len(rows) < len(all_y):
        notes.append(f"{len(rows):,} of {len(all_y):,} rows are drawn")
    drawable_y = y[~is_missing(x) & np.isfinite(y)]
    if limits := find_signal_limits(drawable_y):
        notes.append(_narrow_scale(axes, limits, drawable_y))
    _add_note(axes, "; ".join(notes))


def _find_item_axis(panel: Panel, product: Contents, y_column: Column) -> tuple[Array, str]:
    """Return the values and the caption of the panel's x, the coordinate, or the items' numbers."""
    dimension = product.layout.find_item_dimension(panel.table, y_column)
    path = dimension.coordinate if dimension else None
    if panel.x:
        path = (panel.table, panel.x)
    if path:
        table_name, column_name = path
        column = product.layout.table(table_name).by_name[column_name]
        if column.kind != TEXT:
            values = _get_values(product, path)
            check_tables_fit(product, {table_name: product.tables[table_name]})
            return values, _make_caption(column)
    return np.arange(len(y_column.spans)) + 1, _make_number_caption(dimension, "Item")


def _make_number_caption(dimension: SharedDimension | None, default: str) -> str:
    if dimension is None:
        return default
    return f"{dimension.name.replace('_', ' ').capitalize()} number"


def _get_kept_values(panel: Panel, product: Contents) -> Array:
    """Return the values of y, with NaN for those that a flag leaves out."""
    y = _get_values(product, (panel.table, panel.y))
    for path in panel.leave_out:
        flags = _get_values(product, path)
        flag_table, _ = path
        check_tables_fit(
            product, {name: product.tables[name] for name in (panel.table, flag_table)}
        )
        y = np.where(flags == 0, y, np.nan)
    return y


def _get_values(product: Contents, path: ColumnPath) -> Array:
    """Return a column with its fills and scaling applied."""
    table_name, name = path
    table = product.tables.get(table_name)
    if table is None or name not in table.arrays:
        raise ValueError(f"the plot needs the column {name}, which was not read")
    alone = TableData(table.columns, {name: table.arrays[name]}, table.raw)
    return _mark_missing_with_nan(alone.interpreted()[name])


def _mark_missing_with_nan(values: Array) -> Array:
    """Make missing integers leave a gap in the line, as missing reals and times do."""
    if np.issubdtype(values.dtype, np.integer):
        return np.where(is_missing(values), np.nan, values)
    return values


def _shade_noise(axes: Any, x: Array, y: Array, limits: Limits | None) -> Mask:
    """Shade the spans of rows that leave the scale, and flag the rows within them."""
    is_shaded = np.zeros(len(y), bool)
    if limits is None:
        return is_shaded
    has_x = ~is_missing(x)
    for span in find_noisy_spans(limits.excludes(y) & has_x):
        is_shaded[span] = True
        span_x = x[span][has_x[span]]
        axes.axvspan(span_x.min(), span_x.max(), color=_SHADE_COLOR, zorder=0)
    return is_shaded


def _narrow_scale(axes: Any, limits: Limits, drawable_y: Array) -> str:
    """Set the limits, and say in words what they hide."""
    axes.set_ylim(limits.low, limits.high)
    hidden_count = np.count_nonzero(limits.excludes(drawable_y))
    return f"{hidden_count:,} of {len(drawable_y):,} samples lie beyond this scale"


def _add_note(axes: Any, note: str) -> None:
    axes.set_title(note, loc="right", fontsize="small", color=_NOTE_COLOR)


def _draw_keyword_line(axes: Any, keyword_name: str, product: Contents) -> None:
    """Draw a dashed line where x has the value of a label keyword, if the label gives one."""
    keyword = product.layout.keyword(keyword_name)
    label = product.values["label"]
    if not keyword or not label:
        return
    value = label.get(keyword.attribute)
    if value is not None:
        axes.axvline(value, color=_KEYWORD_COLOR, linestyle="--", label=_to_prose(keyword.name))
        axes.legend(loc="upper right")


def _label_axes(axes: Any, x_caption: str, y_column: Column) -> None:
    axes.set_xlabel(x_caption, parse_math=False)
    axes.set_ylabel(_make_caption(y_column), parse_math=False)
    axes.ticklabel_format(axis="y", useMathText=True)
    axes.grid(alpha=0.25)


def _shorten_dates(axes: Any) -> None:
    formatter = require("matplotlib.dates").ConciseDateFormatter(axes.xaxis.get_major_locator())
    axes.xaxis.set_major_formatter(formatter)


def _make_caption(column: Column) -> str:
    name = _to_prose(column.name)
    if column.kind == TIME or not column.unit:
        return name
    unit = _NEGATIVE_POWER.sub(lambda power: power.group().translate(_SUPERSCRIPTS), column.unit)
    return f"{name} ({unit})"


def _to_prose(name: str) -> str:
    """Turn SOLAR_ANGLE into "Solar angle", and leave an abbreviation such as UTC alone."""
    if name.isupper() and len(name) > _LONGEST_ABBREVIATION:
        return name.replace("_", " ").capitalize()
    return name
