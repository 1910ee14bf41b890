"""Bounds the work of flattening, because a few lines of a label can ask for any amount of it."""

from ...base import FormatError, limits
from ...odl import Statement
from ..statements import make_finding_at

_STEPS_FOR_A_CELL = 4
"""A cell may be counted more than once: in its format file, and in each container around it."""


class Budget:
    """Counts the statements that one table includes and the columns that it repeats."""

    def __init__(self) -> None:
        self._steps_left = _STEPS_FOR_A_CELL * limits.CELLS_IN_A_ROW

    def spend(self, steps: int, statement: Statement, depth: int = 0) -> None:
        """Raise FormatError at the statement, if it is nested too deeply or asks for too much."""
        self._steps_left -= steps
        if depth > limits.NESTING:
            cause = f"nested deeper than the limit of {limits.NESTING}; does it include itself?"
            raise FormatError(make_finding_at(statement, "limit", cause))
        if self._steps_left < 0:
            cause = f"more than the limit of {limits.CELLS_IN_A_ROW} cells in a row"
            raise FormatError(make_finding_at(statement, "limit", cause))
