"""Draws one panel of the quick look: a column against another, or against the row number."""

import re
from typing import Any

import numpy as np

from ..base import Array, Mask, is_missing, require
from ..layout import TIME, Column, Panel, TableLayout
from ..reader import Contents
from .plot_scale import Limits, find_noisy_spans, find_signal_limits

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
    x, y = _get_coordinates(panel, product)
    drawable_y = y[~is_missing(x) & np.isfinite(y)]
    limits = find_signal_limits(drawable_y)
    is_noise = _shade_noise(axes, x, y, limits)

    marker = "." if len(y) <= _MOST_DOTTED_SAMPLES else ""
    signal = np.where(is_noise, np.nan, y)
    axes.plot(x, signal, linewidth=0.7, marker=marker, color=_LINE_COLOR)
    _label_axes(axes, panel, product.layout.table(panel.table))
    if np.issubdtype(x.dtype, np.datetime64):
        _shorten_dates(axes)
    if panel.mark:
        _draw_keyword_line(axes, panel.mark, product)
    if limits:
        axes.plot(x[is_noise], y[is_noise], ".", markersize=1.5, color=_NOISE_COLOR)
        _narrow_scale(axes, limits, drawable_y)


def _get_coordinates(panel: Panel, product: Contents) -> tuple[Array, Array]:
    arrays = product.tables[panel.table].interpreted()
    lacking = [name for name in (panel.x, panel.y) if name and name not in arrays]
    if lacking:
        raise ValueError(f"the plot needs the column {', '.join(lacking)}, which was not read")
    y = _mark_missing_with_nan(arrays[panel.y])
    if panel.x:
        return _mark_missing_with_nan(arrays[panel.x]), y
    row_numbers = np.arange(1, len(y) + 1)
    return row_numbers, y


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


def _narrow_scale(axes: Any, limits: Limits, drawable_y: Array) -> None:
    axes.set_ylim(limits.low, limits.high)
    hidden_count = np.count_nonzero(limits.excludes(drawable_y))
    note = f"Shaded: {hidden_count:,} of {len(drawable_y):,} samples lie beyond this scale"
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


def _label_axes(axes: Any, panel: Panel, table: TableLayout) -> None:
    x_caption = _make_caption(table.by_name[panel.x]) if panel.x else "Row"
    axes.set_xlabel(x_caption, parse_math=False)
    axes.set_ylabel(_make_caption(table.by_name[panel.y]), parse_math=False)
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
