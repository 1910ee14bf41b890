"""Leaving out of a new label the objects that the stored label lists and its file lacks.

If a label skips a header line that is not there, an erratum moves the table to where the label has
its HEADER. A new label must not say that both are there.
"""

from collections.abc import Collection
from dataclasses import replace

from ..reader import Original
from .stored_label import StoredLabel


def list_lacking_objects(original: Original) -> list[str]:
    """Name the objects in whose place a table with an erratum in its pointer has its rows."""
    tables = original.layout.tables
    row_starts = set()
    for table in tables:
        place = original.places[table.name]
        if place.rows and (table.pointer_off_by or table.pointer_unit):
            row_starts.add((place.file, place.start))
    table_names = {table.name for table in tables}
    return [
        name
        for name, place in original.places.items()
        if name not in table_names and (place.file, place.start) in row_starts
    ]


def drop_objects(stored: StoredLabel, names: Collection[str]) -> StoredLabel:
    """Return a stored label without these objects and their pointers."""
    objects = {name: kept for name, kept in stored.objects.items() if name not in names}
    pointer_keys = {f"^{name}" for name in names}
    statements = {key: kept for key, kept in stored.statements.items() if key not in pointer_keys}
    return replace(stored, objects=objects, statements=statements)
