"""Finds where the bytes that no column describes go, when rows move to another layout."""

import re
from typing import NamedTuple

from ...layout import ANY_BYTE, TableLayout

_RUN = re.compile(re.escape(ANY_BYTE) + "+")


class _RunName(NamedTuple):
    """Names a run of undescribed bytes in a way that another layout can share."""

    cell_before: tuple[str, int] | None
    """The attribute and the item of the cell before its gap. None at the start of a row."""
    index_in_gap: int


def pair_undescribed_bytes(new: TableLayout, old: TableLayout) -> list[tuple[slice, slice]]:
    """Pair each run of undescribed bytes in a new row with the run that it takes from an old one.

    If both layouts have runs of the same widths, they pair in order. Otherwise a run goes after the
    same cell as before, if there is room for it.
    """
    targets = _find_runs(new)
    sources = _find_runs(old)
    target_widths = [_width(run) for run in targets.values()]
    source_widths = [_width(run) for run in sources.values()]
    if target_widths == source_widths:
        return list(zip(targets.values(), sources.values(), strict=True))
    pairs = []
    for name, target in targets.items():
        source = sources.get(name)
        if source and _width(source) <= _width(target):
            pairs.append((slice(target.start, target.start + _width(source)), source))
    return pairs


def _width(span: slice) -> int:
    return int(span.stop - span.start)


def _find_runs(layout: TableLayout) -> dict[_RunName, slice]:
    cells_by_stop = {}
    for column in layout.columns:
        for item, span in enumerate(column.spans):
            cells_by_stop[span.stop] = (column.attribute, item)
    runs = {}
    for gap in layout.gap_spans:
        for index, run in enumerate(_RUN.finditer(layout.template, gap.start, gap.stop)):
            name = _RunName(cell_before=cells_by_stop.get(gap.start), index_in_gap=index)
            runs[name] = slice(run.start(), run.end())
    return runs
