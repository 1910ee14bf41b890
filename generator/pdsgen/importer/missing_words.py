"""The words that import takes for a missing value in any table."""

from ..runtime.label import NO_VALUE

_BLANK_CELL = ""
_SPREADSHEET_ERRORS = ("#N/A", "#NAME?", "#VALUE!", "#DIV/0!", "#NUM!", "#REF!")

MISSING_WORDS = (*NO_VALUE, "NAN", _BLANK_CELL, *_SPREADSHEET_ERRORS)
