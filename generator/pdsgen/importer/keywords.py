"""Deals with the keywords within a table's object that pdsgen does not heed."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..runtime.base import escape_unprintable
from ..runtime.label import find_unheeded
from .survey import SurveyedTable
from .tables import ImportedTable


def add_unknown_keywords(table: ImportedTable, copies: Sequence[SurveyedTable]) -> ImportedTable:
    """List a table's unknown keywords as harmless, with a doubt about each for the user to settle.

    One that is known and out of place, such as a container's SCALING_FACTOR, is not listed. So
    every read warns of it.
    """
    names = tuple(dict.fromkeys(_find_unknown_names(copies, table.layout.ignored)))
    doubts = [
        f"{escape_unprintable(name)} is not understood, and the values are read without it. The "
        'spec lists it under "harmless_keywords"; check that it changes no value [keyword-unheeded]'
        for name in names
    ]
    layout = replace(table.layout, harmless_keywords=names)
    return replace(table, layout=layout, doubts=[*table.doubts, *doubts])


def _find_unknown_names(copies: Sequence[SurveyedTable], ignored: Sequence[str]) -> Iterator[str]:
    for copy in copies:
        for unheeded in find_unheeded(copy.stated, ignored):
            if unheeded.is_unknown:
                yield unheeded.name
