"""Keeps second 60 when a time is written in another format.

A time within a leap second reads as the last instant of second 59, so its value cannot give the
new cell. The digits are taken from the stored cell instead.
"""

import re

import numpy as np

from ...base import UNIT_DECIMALS, Bytes
from ...layout import TIME, Column, time_unit_of
from ..planning import RowPlan
from .stored import StoredMatrix

_LEAP_SECOND = re.compile(rb"23:59:60(?:\.(?P<decimals>\d*))?")
_LAST_SECOND = re.compile(rb"23:59:(?:59|60)(?:\.\d*)?")


def keep_leap_seconds(plan: RowPlan[StoredMatrix], rows: Bytes) -> None:
    """Put second 60 back into the rows that were built by a plan, where their time is unchanged."""
    for name, leap_rows in plan.stored.leap_seconds.items():
        old = plan.stored.layout.by_name[name]
        new = plan.layout.by_attribute.get(old.attribute)
        if new and new.kind == TIME:
            had_leap_second = np.isin(plan.sources, leap_rows)
            for index in np.flatnonzero(had_leap_second).tolist():
                _keep_in_row(plan, old, new, index, rows[index])


def _keep_in_row(
    plan: RowPlan[StoredMatrix], old: Column, new: Column, index: int, row: Bytes
) -> None:
    source = plan.sources[index]
    old_times = np.ravel(plan.stored.values[old.name][source])
    new_times = plan.values_of(new)[index]
    for item in range(min(len(old_times), len(new_times))):
        if _is_same_time(old, old_times[item], new, new_times[item]):
            _copy_leap_second(plan.stored.rows[source, old.spans[item]], row[new.spans[item]])


def _is_same_time(old: Column, old_time: np.datetime64, new: Column, time: np.datetime64) -> bool:
    """Compare two times to the precision of the coarser column."""
    coarser = old if old.cell.decimals < new.cell.decimals else new
    dtype = f"M8[{time_unit_of(coarser.format)}]"
    unwritten_decimals = UNIT_DECIMALS["ns"] - coarser.cell.decimals
    last_digit = np.timedelta64(10**unwritten_decimals, "ns")
    return bool(abs(time.astype(dtype) - old_time.astype(dtype)) < last_digit)


def _copy_leap_second(old_cell: Bytes, new_cell: Bytes) -> None:
    stored = _LEAP_SECOND.search(old_cell.tobytes())
    written = _LAST_SECOND.search(new_cell.tobytes())
    if stored and written:
        size = len(written[0])
        clock = b"23:59:60." + (stored["decimals"] or b"")
        clock = clock.ljust(size, b"0")[:size]  # with as many decimals as the new cell has
        new_cell[written.start() : written.end()] = np.frombuffer(clock, np.uint8)
