"""Chooses a y scale on which a signal still shows between bursts of far larger noise.

The samples are cut into *stretches* of equal length, and each is judged to be signal or noise.
"""

from typing import NamedTuple

import numpy as np

from ..base import Array, Mask

_STRETCHES_IN_A_TABLE = 100
_SHORTEST_STRETCH = 8
_FEWEST_STRETCHES = 4
_QUIET_PERCENTILE = 10
"""The stretch that stands for the signal is rougher than so many in a hundred."""
_NOISE_FACTOR = 10
"""A stretch is noise if it is more than so many times as rough as that one."""
_LEAST_MAGNIFICATION = 3
"""A scale that magnifies the signal no more than this is not worth hiding samples for."""
_MARGIN = 0.2
"""The room above and below the signal, as a fraction of its range."""


class Limits(NamedTuple):
    low: float
    high: float

    def excludes(self, values: Array) -> Mask:
        return np.asarray((values < self.low) | (values > self.high))


def find_signal_limits(values: Array) -> Limits | None:
    """Find limits that hold the signal, or None if noise does not flatten it.

    Noise is told from signal by how far neighbouring samples jump, so a smooth peak stays in view
    however high it is, and the noise may take up most of the table.
    """
    length = _choose_stretch_length(len(values))
    count = len(values) // length
    if count < _FEWEST_STRETCHES:
        return None
    stretches = values[: count * length].reshape(count, length)

    # Second differences are 0 along a slope such as 1, 5, 9, and large in a zigzag such as 1, 9, 1.
    roughness = np.abs(np.diff(stretches, n=2)).mean(axis=1)
    quiet_roughness = np.percentile(roughness, _QUIET_PERCENTILE)
    signal = stretches[roughness <= _NOISE_FACTOR * quiet_roughness]

    low = float(signal.min())
    high = float(signal.max())
    signal_range = high - low
    full_range = np.ptp(values)
    if signal_range > 0 and full_range > _LEAST_MAGNIFICATION * signal_range:
        margin = _MARGIN * signal_range
        return Limits(low - margin, high + margin)
    return None


def find_noisy_spans(is_off_scale: Mask) -> list[slice]:
    """Find the runs of rows that leave the scale, and join those within a stretch of each other."""
    rows = np.flatnonzero(is_off_scale)
    if not len(rows):
        return []
    is_far_from_next = np.diff(rows) > _choose_stretch_length(len(is_off_scale))
    runs = np.split(rows, np.flatnonzero(is_far_from_next) + 1)
    return [slice(run[0], run[-1] + 1) for run in runs]


def _choose_stretch_length(sample_count: int) -> int:
    return max(sample_count // _STRETCHES_IN_A_TABLE, _SHORTEST_STRETCH)
