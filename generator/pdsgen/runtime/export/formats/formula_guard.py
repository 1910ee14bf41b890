"""Keeps a spreadsheet from running exported text as a formula."""

from dataclasses import dataclass
from typing import Any

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


@dataclass
class FormulaGuard:
    """Spreadsheets run text that looks like a formula, unless an apostrophe comes first."""

    is_on: bool = True
    changed_count: int = 0

    def protect(self, value: Any) -> Any:
        """Put an apostrophe before such text, and return any other value as it is."""
        if self.is_on and isinstance(value, str) and value.startswith(_FORMULA_STARTS):
            self.changed_count += 1
            return f"'{value}"
        return value
