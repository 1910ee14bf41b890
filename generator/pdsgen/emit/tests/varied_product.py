"""The synthetic product of a revision that lies in files beside the generated tests.

It has the keywords of the revision's sample, and rows with far more varied values.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from ...runtime.layout import Column, TableData, TableLayout
from ...runtime.reader import Contents
from ...runtime.writer import write_product
from ...spec.model import Revision
from .plain_rows import StoredRow
from .stored_values import compute_value
from .varied_rows import choose_rows, store_sample_rows


@dataclass(frozen=True)
class VariedProduct:
    revision: Revision
    rows: Mapping[str, list[StoredRow]]
    """The stored rows, by the table's name."""
    contents: Contents
    stem: str
    label_name: str
    written_label: bytes
    """The label's file as the runtime writes it. Only its size and its pointers are taken."""


def make_varied_product(revision: Revision) -> VariedProduct:
    tables = revision.layout.tables
    try:
        return _assemble(revision, choose_rows(revision))
    except ValueError:
        # The spec allows few products, as when a keyword limits the number of rows.
        sample_rows = {table.name: store_sample_rows(revision, table) for table in tables}
        return _assemble(revision, sample_rows)


def compute_columns(table: TableLayout, rows: list[StoredRow]) -> dict[str, list[Any]]:
    """Return the values of each column, by its attribute. A missing value is None."""
    return {column.attribute: compute_column(column, rows) for column in table.columns}


def compute_column(column: Column, rows: list[StoredRow]) -> list[Any]:
    values = []
    for row in rows:
        items = [compute_value(column, stored) for stored in row[column.attribute]]
        values.append(items if column.items else items[0])
    return values


def _assemble(revision: Revision, rows: Mapping[str, list[StoredRow]]) -> VariedProduct:
    tables = {}
    for table in revision.layout.tables:
        columns = compute_columns(table, rows[table.name])
        by_name = {column.name: columns[column.attribute] for column in table.columns}
        tables[table.name] = TableData.of(table.by_name, by_name)

    contents = Contents(revision.layout, tables, _gather_given_keywords(revision))
    written = write_product(contents)  # which derives the other keywords, and the name
    return VariedProduct(
        revision=revision,
        rows=rows,
        contents=replace(contents, values=written.baseline.values, baseline=written.baseline),
        stem=written.stem,
        label_name=written.label,
        written_label=bytes(written.files[written.label]),
    )


def _gather_given_keywords(revision: Revision) -> dict[str, Any]:
    """Sort the arguments of the revision's sample into their sections."""
    arguments = revision.sample.arguments
    sections: dict[str, Any] = {}
    for section, keywords in revision.layout.sections.items():
        free = [keyword.attribute for keyword in keywords if keyword.is_free]
        sections[section] = {name: arguments[name] for name in free if name in arguments}
    if not revision.layout.catalog:
        sections["catalog"] = None
    return sections
