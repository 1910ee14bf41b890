"""What the entries have in common."""

from typing import Any

from ...runtime.layout import Pairs

Entry = dict[str, Any]
"""A mapping in the spec. Its keys are printed in the order in which they were added."""


def drop_absent(entry: Entry) -> Entry:
    """Leave out the keys whose value is None."""
    return {key: value for key, value in entry.items() if value is not None}


def make_erratum_entry(label_says: Pairs, reason: str) -> Entry:
    return {"label_says": dict(label_says), "reason": reason}


def spell_gap(text: str) -> str | int:
    """Give a gap as a spec does: several blanks as their number, and anything else as text."""
    is_all_blanks = not text.strip(" ")
    return len(text) if is_all_blanks and len(text) > 1 else text
