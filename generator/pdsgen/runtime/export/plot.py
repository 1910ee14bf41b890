"""Draws the quick look: the panels that a spec declares, or the main table's first few numbers."""

from __future__ import annotations

import io
import sys
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from ..base import require
from ..layout import INTEGER, REAL, TIME, Layout, Panel, TableLayout
from ..reader import Contents
from .plot_panel import draw_panel

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_DEFAULT_PANELS = 4
_WIDTH_INCHES = 9
_TITLE_INCHES = 0.6
_PANEL_INCHES = 2.9
_THUMBNAIL_DPI = 72


def choose_panels(layout: Layout) -> tuple[Panel, ...]:
    """Return the spec's panels, or else some for the first few numbers, or else for arrays."""
    if layout.plot:
        return layout.plot
    panels = _list_number_panels(layout.tables[0]) or _list_array_panels(layout)
    return panels[:_MOST_DEFAULT_PANELS]


def _list_number_panels(table: TableLayout) -> tuple[Panel, ...]:
    """List a panel for each column of single numbers, against time if the table has one."""
    plain_columns = [column for column in table.columns if not column.items]
    times = [column.name for column in plain_columns if column.kind == TIME]
    reals = [column.name for column in plain_columns if column.kind == REAL]
    integers = [column.name for column in plain_columns if column.kind == INTEGER]

    x_name = times[0] if times else None
    return tuple(Panel(table.name, y=y_name, x=x_name) for y_name in reals + integers)


def _list_array_panels(layout: Layout) -> tuple[Panel, ...]:
    """List a panel for each array of numbers that is no coordinate. Flags come last."""
    coordinates = [dimension.coordinate for dimension in layout.dimensions]
    measurements = []
    flags = []
    for table in layout.tables:
        for column in table.columns:
            is_coordinate = (table.name, column.name) in coordinates
            if not column.items or not column.kind.is_number or is_coordinate:
                continue
            if column.codes:
                flags.append(Panel(table.name, y=column.name))
            else:
                measurements.append(Panel(table.name, y=column.name))
    return (*measurements, *flags)


def draw_quick_look(product: Contents, title: str, *, use_pyplot: bool = True) -> Figure:
    """Draw the panels, one above the other."""
    panels = choose_panels(product.layout)
    if not panels:
        raise ValueError("there is nothing to plot: the table has no column of numbers")
    figure: Figure = _create_figure(len(panels), use_pyplot)
    figure.suptitle(title, parse_math=False)
    grid = figure.subplots(len(panels), squeeze=False)
    for axes, panel in zip(grid.flat, panels, strict=True):
        draw_panel(axes, panel, product)
    return figure


def _create_figure(panel_count: int, use_pyplot: bool) -> Any:
    """Let pyplot make the figure if the program has imported it, so that `plt.show()` shows it."""
    pyplot = sys.modules.get("matplotlib.pyplot")
    size = (_WIDTH_INCHES, _TITLE_INCHES + _PANEL_INCHES * panel_count)
    if use_pyplot and pyplot:
        return pyplot.figure(figsize=size, layout="constrained")
    return require("matplotlib.figure").Figure(figsize=size, layout="constrained")


def make_plot_title(product: Contents, codec_title: str) -> str:
    return f"{codec_title}: {product.stem}"


def add_thumbnail(product: Contents, codec_title: str) -> Contents:
    figure = draw_quick_look(product, make_plot_title(product, codec_title), use_pyplot=False)
    jpeg = io.BytesIO()
    figure.savefig(jpeg, format="jpeg", dpi=_THUMBNAIL_DPI)
    return replace(product, thumbnail=jpeg.getvalue())
