"""What a rule returns when some rows of a chunk break it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...base import FIRST_ROWS, Array, Finding, Mask, Tally


class Breach(NamedTuple):
    first: Finding
    """It describes the first row that breaks the rule."""
    is_wrong: Mask
    row_numbers: Sequence[int] | Array
    """The number in the file of each row that `is_wrong` judges."""

    def add_to(self, tally: Tally) -> None:
        indices = np.flatnonzero(self.is_wrong)
        first_rows = [int(self.row_numbers[index]) for index in indices[:FIRST_ROWS]]
        tally.add(self.first, first_rows, len(indices))


def find_first(is_wrong: Mask) -> int:
    """Return the index of the first true value."""
    return int(is_wrong.argmax())
