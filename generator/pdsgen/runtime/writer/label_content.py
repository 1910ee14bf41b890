"""What a label is to say, whether it is edited or written anew."""

from collections.abc import Mapping
from dataclasses import dataclass

from ..layout import Values


@dataclass(frozen=True)
class LabelContent:
    values: Values
    pointers: Mapping[str, str]
    """The spelling of each pointer that is new or has changed, by its object's name."""
    row_counts: Mapping[str, int]
    """The number of rows of each table whose rows are written anew."""
    unknown_words: Mapping[str, str]
    """The word, such as N/A, to write for each required value that is None, by attribute."""
    record_keywords: Mapping[str, str | None]
    """The spelling of RECORD_TYPE and its kin, where the spec lacks them. None if none applies."""
