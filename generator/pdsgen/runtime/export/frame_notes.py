"""The notes in a DataFrame's `attrs` that say what its values mean, and the revisions they suit.

pandas keeps `attrs` when rows are sliced, sorted or edited, and stores them in Parquet as JSON.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from ..base import frozen
from ..layout import (
    Column,
    TableData,
    TableLayout,
    differs_in_meaning,
    is_same_unit,
    merge_columns,
    varies_in_meaning,
)
from ..reader import Contents
from .flattening import flat_names
from .metadata import find_unit, identify_product, label_to_json

NOTES_BY_COLUMN = ("units", "descriptions", "codes")
"""The entries of `attrs` that map a column's name to something."""


def write_notes(
    table: TableData, product: Contents | None, revision: str | None, *, for_each_item: bool
) -> dict[Any, Any]:
    """Make the `attrs` of a table's frame. With `for_each_item`, items are columns of their own."""
    units = {}
    descriptions = {}
    codes = {}
    held_columns = [column for column, _ in table.items()]
    for column in held_columns:
        names = flat_names(column) if for_each_item else [column.attribute]
        for name in names:
            if unit := find_unit(table, column):
                units[name] = unit
            if column.description:
                descriptions[name] = column.description
            if column.codes:
                codes[name] = dict(column.codes)

    attrs: dict[str, Any] = {"units": units, "descriptions": descriptions}
    if table.raw:
        attrs["raw"] = True
    if codes:
        attrs["codes"] = codes
    if product is not None:
        attrs |= identify_product(product)
        attrs["label"] = label_to_json(product)
    if revision is not None:
        attrs["revision"] = revision
    return attrs


@frozen
class _Note:
    """What a frame says of one of its columns."""

    unit: str | None
    codes: dict[str, str]
    """The codes are text, because JSON makes text of every key."""

    def contradicts(self, column: Column) -> bool:
        if self.unit and column.unit and not is_same_unit(self.unit, column.unit):
            return True
        names = _spell_codes(dict(column.codes))
        return any(names.get(code, name) != name for code, name in self.codes.items())

    def says_more_than(self, column: Column) -> bool:
        """Say whether it has a unit or a code that the column lacks."""
        if self.unit and not column.unit:
            return True
        return bool(self.codes.keys() - _spell_codes(dict(column.codes)).keys())

    def says_less_than(self, column: Column) -> bool:
        """Say whether the column has a unit or a code that it lacks."""
        if column.unit and not self.unit:
            return True
        return bool(_spell_codes(dict(column.codes)).keys() - self.codes.keys())


def _spell_codes(codes: Mapping[Any, str]) -> dict[str, str]:
    return {str(code): name for code, name in codes.items()}


def list_suitable_revisions(
    attrs: Mapping[Any, Any], held: Sequence[Column], layouts: Mapping[str, TableLayout]
) -> list[str | None]:
    """List the revisions in which the values mean what the notes say, the likeliest first.

    `held` are the frame's columns, and `layouts` come newest first. None stands for a table of no
    revision. Raises ValueError if the notes contradict every revision.
    """
    stated_revision = attrs.get("revision")
    notes = {column.attribute: _read_note(attrs, column) for column in held}
    if stated_revision not in layouts and not attrs.keys() & {"units", "codes"}:
        return [None]

    columns = {revision: _gather_columns(layouts, revision) for revision in layouts}
    source = _find_source_revision(notes, columns, stated_revision)
    is_raw = bool(attrs.get("raw"))
    source_columns = columns[source]
    alike = []
    for revision, other_columns in columns.items():
        if all(_mean_alike(source_columns[name], other_columns[name], is_raw) for name in notes):
            alike.append(revision)
    suits_all = len(alike) == len(layouts) and not varies_in_meaning(layouts.values())
    if suits_all and stated_revision not in layouts:
        return [None]

    # A frame that has gained or lost a column moves to a revision that has just its columns.
    def rank(revision: str) -> tuple[bool, bool]:
        has_other_columns = layouts[revision].by_attribute.keys() != notes.keys()
        return has_other_columns, revision != source

    return [*sorted(alike, key=rank)]


def _read_note(attrs: Mapping[Any, Any], column: Column) -> _Note:
    """Read a column's note. That of an array's first item speaks for all."""

    def look_up(entry: str) -> Any:
        by_name = attrs.get(entry)
        if not isinstance(by_name, Mapping):
            return None
        for name in (column.attribute, f"{column.attribute}[0]", column.name):
            if name in by_name:
                return by_name[name]
        return None

    return _Note(look_up("units"), _spell_codes(look_up("codes") or {}))


def _gather_columns(layouts: Mapping[str, TableLayout], revision: str) -> dict[str, Column]:
    """Give by attribute the columns of a table of this revision: its own, or else the newest."""
    merged = merge_columns([layouts[revision], *layouts.values()])
    return {column.attribute: column for column in merged.values()}


def _find_source_revision(
    notes: Mapping[str, _Note], columns: Mapping[str, Mapping[str, Column]], stated_revision: Any
) -> str:
    """Find the revision that the notes describe best. Units and codes outweigh the stated one."""
    contradicted = {}
    for revision, by_attribute in columns.items():
        names = [name for name, note in notes.items() if note.contradicts(by_attribute[name])]
        contradicted[revision] = names
    possible = [revision for revision, names in contradicted.items() if not names]
    if not possible:
        nearest = min(contradicted, key=lambda revision: len(contradicted[revision]))
        raise ValueError(
            "no revision has the units and codes that the DataFrame's attrs give; the nearest is "
            f"{nearest}, with others for {', '.join(contradicted[nearest])}; convert those values, "
            'and correct attrs["units"] or attrs["codes"]'
        )

    def rank(revision: str) -> tuple[int, bool, int]:
        pairs = [(note, columns[revision][name]) for name, note in notes.items()]
        surplus = sum(note.says_more_than(column) for note, column in pairs)
        unnoted = sum(note.says_less_than(column) for note, column in pairs)
        return surplus, revision != stated_revision, unnoted

    return min(possible, key=rank)


def _mean_alike(column: Column, other: Column, is_raw: bool) -> bool:
    if column == other:
        return True
    if is_raw and not column.interprets_like(other):
        return False
    return not differs_in_meaning(column, other) and not differs_in_meaning(other, column)
