"""The quick look: the panels that a spec declares, or else the main table's first few numbers."""

from __future__ import annotations

import io
import re
import sys
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from ..base import Array, is_missing, require
from ..layout import Column, Layout, Panel
from ..reader import Contents

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_PANELS = 4


def panels_of(layout: Layout) -> tuple[Panel, ...]:
    if layout.plot:
        return layout.plot
    table = layout.tables[0]
    single = [column for column in table.columns if not column.items]
    x = next((column.name for column in single if column.kind == "time"), None)
    numbers = [column for kind in ("real", "integer") for column in single if column.kind == kind]
    return tuple(Panel(table.name, column.name, x) for column in numbers[:_MOST_PANELS])


def quick_look(product: Contents, title: str, managed: bool = True) -> Figure:
    """`managed` hands the figure to pyplot if that is in use, so that `plt.show()` shows it."""
    layout = product.layout
    if not (panels := panels_of(layout)):
        raise ValueError("there is nothing to plot: the table has no column of single numbers")
    pyplot = sys.modules.get("matplotlib.pyplot") if managed else None
    make = pyplot.figure if pyplot else require("matplotlib.figure").Figure
    figure: Figure = make(figsize=(9, 0.6 + 2.9 * len(panels)), layout="constrained")
    figure.suptitle(title, parse_math=False)
    for axes, panel in zip(figure.subplots(len(panels), squeeze=False)[:, 0], panels, strict=True):
        _draw(axes, panel, product)
    return figure


def plot_title(product: Contents, kind: str) -> str:
    return f"{kind}: {product.stem}"


def add_thumbnail(product: Contents, kind: str) -> Contents:
    buffer, title = io.BytesIO(), plot_title(product, kind)
    quick_look(product, title, managed=False).savefig(buffer, format="jpeg", dpi=72)
    return replace(product, thumbnail=buffer.getvalue())


def _draw(axes: Any, panel: Panel, product: Contents) -> None:
    table = product.layout.table(panel.table)
    columns = product.tables[panel.table].interpreted()
    if lacking := [name for name in (panel.x, panel.y) if name and name not in columns]:
        raise ValueError(f"the plot needs the column {', '.join(lacking)}, which was not read")
    y = _with_gaps(columns[panel.y])
    x = _with_gaps(columns[panel.x]) if panel.x else np.arange(1, len(y) + 1)
    shown = y[~is_missing(x) & np.isfinite(y)]
    limits = _steady_limits(shown)
    low, high = limits or (-np.inf, np.inf)
    in_span = np.zeros(len(y), bool)
    for rows in _spans_beyond(((y < low) | (y > high)) & ~is_missing(x)):
        in_span[rows] = True
        known = x[rows][~is_missing(x[rows])]
        axes.axvspan(known.min(), known.max(), color="#e3e8ef", zorder=0)
    marker = "." if len(y) <= 100 else ""
    axes.plot(x, np.where(in_span, np.nan, y), linewidth=0.7, marker=marker, color="#1f5fa8")
    axes.set_xlabel(_caption(table.by_name[panel.x]) if panel.x else "Row", parse_math=False)
    axes.set_ylabel(_caption(table.by_name[panel.y]), parse_math=False)
    axes.ticklabel_format(axis="y", useMathText=True)
    axes.grid(alpha=0.25)
    if x.dtype.kind == "M":
        dates = require("matplotlib.dates")
        axes.xaxis.set_major_formatter(dates.ConciseDateFormatter(axes.xaxis.get_major_locator()))
    keyword = product.layout.keyword(panel.mark) if panel.mark else None
    if keyword and (mark := (product.values["label"] or {}).get(keyword.attribute)) is not None:
        axes.axvline(mark, color="#c2410c", linestyle="--", label=_words(keyword.name))
        axes.legend(loc="upper right")
    if limits:
        axes.plot(x[in_span], y[in_span], ".", markersize=1.5, color="#7f9cbf")
        axes.set_ylim(low, high)
        beyond = np.count_nonzero((shown < low) | (shown > high))
        note = f"Shaded: {beyond:,} of {len(shown):,} samples lie beyond this scale"
        axes.set_title(note, loc="right", fontsize="small", color="#555555")


def _spans_beyond(beyond: Array) -> list[slice]:
    """The runs of rows that leave the scale, joined where a few rows within it lie between."""
    rows = np.flatnonzero(beyond)
    runs = np.split(rows, np.flatnonzero(np.diff(rows) > max(len(beyond) // 100, 8)) + 1)
    return [slice(run[0], run[-1] + 1) for run in runs if len(run)]


def _with_gaps(values: Array) -> Array:
    return np.where(is_missing(values), np.nan, values) if values.dtype.kind in "iu" else values


def _steady_limits(values: Array) -> tuple[float, float] | None:
    """Limits that hold the signal, if stretches of far larger noise would otherwise flatten it.

    Noise is told from signal by how far neighbouring samples jump, so a smooth peak stays in view
    however high it is, and the noise may take up most of the table.
    """
    size = max(len(values) // 100, 8)
    if len(values) < 4 * size:
        return None
    stretches = values[: len(values) // size * size].reshape(-1, size)
    roughness = np.abs(np.diff(stretches, n=2)).mean(axis=1)
    steady = stretches[roughness <= 10 * np.percentile(roughness, 10)]
    low, high = float(steady.min()), float(steady.max())
    margin = 0.2 * (high - low)
    return (low - margin, high + margin) if 0 < 3 * (high - low) < np.ptp(values) else None


def _words(name: str) -> str:
    return name.replace("_", " ").capitalize() if name.isupper() and len(name) > 3 else name


def _caption(column: Column) -> str:
    if column.kind == "time" or not column.unit:
        return _words(column.name)
    raised = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
    unit = re.sub(r"(?<=[A-Za-z])-\d\b", lambda power: power[0].translate(raised), column.unit)
    return f"{_words(column.name)} ({unit})"
