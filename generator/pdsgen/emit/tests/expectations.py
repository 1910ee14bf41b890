"""The files of each revision's sample product, and what a read of them must give."""

from dataclasses import dataclass
from typing import Any

from ...diff.marks import rules_out
from ...runtime.export import flat_names
from ...runtime.layout import Layout, TableLayout
from ...spec.model import Revision, Spec
from .literal_product import spell_files
from .values import gather_values


@dataclass(frozen=True)
class Expectation:
    """What the tests expect of one revision's sample product."""

    revision: str
    files: dict[str, str]
    values: dict[str, Any]
    alike: list[str]
    """The revisions that its files may pass for, itself among them."""
    errata: list[str]
    """The column or keyword that each note of an erratum names."""
    units: dict[str, dict[str, str]]
    """The units in a DataFrame, by table and column."""

    @property
    def has_units(self) -> bool:
        return any(self.units.values())


def list_expectations(spec: Spec) -> list[Expectation]:
    return [_build_expectation(spec, revision) for revision in spec.revisions]


def _build_expectation(spec: Spec, revision: Revision) -> Expectation:
    return Expectation(
        revision=revision.id,
        files=spell_files(revision),
        values=gather_values(revision.sample.contents),
        alike=_list_alike_revisions(spec, revision),
        errata=_list_errata(revision.layout),
        units={table.name: _gather_units(table) for table in revision.layout.tables},
    )


def _list_alike_revisions(spec: Spec, revision: Revision) -> list[str]:
    alike = []
    for other in spec.revisions:
        if other is revision or not rules_out(revision, other):
            alike.append(other.id)
    return alike


def _list_errata(layout: Layout) -> list[str]:
    """List what the notes of a product's errata are about, where that is a column or a keyword."""
    subjects = []
    for table in layout.tables:
        if table.is_listed:
            for column in table.columns:
                note_count = len(column.label_says)  # Each wrong keyword earns its own note.
                subjects += [column.name] * note_count
        if "INTERCHANGE_FORMAT" in dict(table.label_says):
            subjects.append("INTERCHANGE_FORMAT")
    return sorted(subjects)


def _gather_units(table: TableLayout) -> dict[str, str]:
    """Return the units by the names in a DataFrame. An array column's first item stands for all."""
    units = {}
    for column in table.columns:
        if column.unit:
            first_name = flat_names(column)[0]
            units[first_name] = column.unit
    return units
