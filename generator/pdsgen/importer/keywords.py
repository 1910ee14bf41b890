"""Deals with the keywords within a table's object that pdsgen does not heed."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..runtime.label import find_unheeded
from .survey import SurveyedTable
from .tables import ImportedTable


def add_unknown_keywords(table: ImportedTable, copies: Sequence[SurveyedTable]) -> ImportedTable:
    """List a table's unknown keywords as harmless. The remarks ask the user to check each.

    One that is known and out of place, such as a container's SCALING_FACTOR, is not listed. So
    every read warns of it.
    """
    names = tuple(dict.fromkeys(_find_unknown_names(copies, table.layout.ignored)))
    layout = replace(table.layout, harmless_keywords=names)
    return replace(table, layout=layout)


def _find_unknown_names(copies: Sequence[SurveyedTable], ignored: Sequence[str]) -> Iterator[str]:
    for copy in copies:
        for unheeded in find_unheeded(copy.stated, ignored):
            if unheeded.is_unknown:
                yield unheeded.name
