"""Draws the rows of an array column as spectra: a line for each, coloured by its row number."""

from typing import Any

import numpy as np

from ..base import Array, require

_MOST_LINES = 200
"""More than these would only cover one another, and take long to draw."""
_MOST_LINES_IN_A_LEGEND = 6
_MOST_DOTTED_ITEMS = 30
_COLOR_MAP = "viridis"


def choose_rows(row_count: int) -> Array:
    """Choose the indices of the rows to draw: all of them, or some at even steps."""
    return np.linspace(0, row_count - 1, min(row_count, _MOST_LINES)).round().astype(int)


def draw_lines(axes: Any, x: Array, y: Array, rows: Array, row_caption: str) -> None:
    """`x` and `y` hold the rows that have these indices. `row_caption` says what a row is."""
    numbers = rows + 1
    marker = "." if y.shape[1] <= _MOST_DOTTED_ITEMS else ""
    lines = []
    for row_x, row_y in zip(x, y, strict=True):
        points = _break_at_steps_back(row_x, row_y)
        lines += axes.plot(*points, linewidth=0.7, marker=marker)

    if len(lines) > _MOST_LINES_IN_A_LEGEND:
        _color_along_bar(axes, lines, numbers, row_caption)
    elif len(lines) > 1:
        labels = [str(number) for number in numbers]
        legend = axes.legend(lines, labels, title=row_caption, loc="upper left")
        axes.add_artist(legend)  # so that it stays if a keyword's mark gets a legend too


def _break_at_steps_back(x: Array, y: Array) -> tuple[Array, Array]:
    """Put a NaN into y wherever x turns against its usual direction, as where detectors overlap.

    With x = 5, 6, 7, 6, 8 the line has two pieces: 5, 6, 7 and 6, 8.
    """
    rises = x[1:] > x[:-1]
    falls = x[1:] < x[:-1]
    steps_back = falls if rises.sum() >= falls.sum() else rises
    breaks = np.flatnonzero(steps_back) + 1
    return np.insert(x, breaks, x[breaks]), np.insert(y, breaks, np.nan)


def _color_along_bar(axes: Any, lines: list[Any], numbers: Array, row_caption: str) -> None:
    scale = require("matplotlib.colors").Normalize(numbers[0], numbers[-1])
    colors = require("matplotlib.cm").ScalarMappable(scale, _COLOR_MAP)
    for line, number in zip(lines, numbers, strict=True):
        line.set_color(colors.to_rgba(number))
    whole_numbers = require("matplotlib.ticker").MaxNLocator("auto", integer=True)
    axes.figure.colorbar(colors, ax=axes, label=row_caption, ticks=whole_numbers, pad=0.015)
