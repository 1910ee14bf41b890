"""Converting the varied products between successive revisions, to learn what tests can expect."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import cycle, islice
from typing import Any

from ...runtime.reader import Contents
from ...runtime.writer import convert_product, write_product
from .values import gather_values
from .varied_product import VariedProduct, compute_column

_CAUSE_LENGTH = 40
"""A test looks for only so many characters from the start of a refusal's message."""


@dataclass(frozen=True)
class Given:
    """Names what `convert` must be given. The values are those of the target's own product."""

    keywords: list[str]
    columns: list[str]
    """Each is the table's name and the column's attribute, as in TABLE/level."""
    tables: list[str]


@dataclass(frozen=True)
class Step:
    """One conversion that succeeds."""

    target: str
    given: Given
    changes: dict[str, Any]
    """The values that are new or different afterwards."""


@dataclass(frozen=True)
class Trip:
    """A conversion to the revision before or after, and back again if that is possible."""

    rows: int
    """How many rows it takes from the start of each table. Later ones may not fit the target."""
    steps: list[Step]


@dataclass(frozen=True)
class Refusal:
    """A conversion of the whole product that fails."""

    target: str
    given: Given
    cause: str


@dataclass(frozen=True)
class Conversions:
    trips: list[Trip]
    refusals: list[Refusal]


def try_conversions(start: VariedProduct, targets: list[VariedProduct]) -> Conversions:
    all_rows = max(len(rows) for rows in start.rows.values())
    trips = []
    refusals = []
    for target in targets:
        try:
            trips.append(_make_trip(start, target, all_rows))
        except ValueError as error:
            cause = str(error)[:_CAUSE_LENGTH]
            refusals.append(Refusal(target.revision.id, _choose_given(start, target), cause))
            if shorter_trip := _find_longest_trip(start, target, too_many=all_rows):
                trips.append(shorter_trip)
    return Conversions(trips, refusals)


def _find_longest_trip(start: VariedProduct, target: VariedProduct, too_many: int) -> Trip | None:
    """Find by bisection how many of the first rows can be converted, if any can."""
    longest = None
    most_that_fit = 0
    while most_that_fit + 1 < too_many:
        rows = (most_that_fit + too_many) // 2
        try:
            longest = _make_trip(start, target, rows)
            most_that_fit = rows
        except ValueError:
            too_many = rows
    return longest


def _make_trip(start: VariedProduct, target: VariedProduct, rows: int) -> Trip:
    """Raises ValueError if the way there is refused."""
    tables = {name: data.take(slice(rows)) for name, data in start.contents.tables.items()}
    product = replace(start.contents, tables=tables)
    there, step_there = _take_step(product, start, target)
    try:
        _, step_back = _take_step(there, target, start)
    except ValueError:
        return Trip(rows, [step_there])
    return Trip(rows, [step_there, step_back])


def _take_step(
    product: Contents, start: VariedProduct, target: VariedProduct
) -> tuple[Contents, Step]:
    given = _choose_given(start, target)
    arguments = _gather_arguments(given, product, target)
    converted = convert_product(product, target.revision.layout, arguments)
    written = write_product(converted)  # Only a write shows whether each value fits its cell.
    after = gather_values(replace(converted, values=written.baseline.values))
    changes = _find_changes(gather_values(product), after)
    return converted, Step(target.revision.id, given, changes)


def _find_changes(before: Mapping[str, Any], after: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in after.items() if key not in before or value != before[key]}


def _gather_arguments(given: Given, product: Contents, target: VariedProduct) -> dict[str, Any]:
    """Return the arguments of a conversion. A column's values repeat to fill the rows."""
    layout = target.revision.layout
    values = {
        attribute: target.revision.sample.arguments[attribute] for attribute in given.keywords
    }
    for table in layout.tables:
        if table.name in given.tables:
            values[table.attribute] = target.contents.tables[table.name]
            continue
        row_count = len(product.tables[table.name])
        for column in table.columns:
            if f"{table.name}/{column.attribute}" in given.columns:
                known_values = compute_column(column, target.rows[table.name])
                values[column.attribute] = list(islice(cycle(known_values), row_count))
    return values


def _choose_given(start: VariedProduct, target: VariedProduct) -> Given:
    """Name whatever the target's product has and the start's lacks."""
    start_tables = {table.name: table for table in start.revision.layout.tables}
    columns = []
    tables = []
    for table in target.revision.layout.tables:
        if table.name not in start_tables:
            tables.append(table.name)
            continue
        for column in table.columns:
            if not start_tables[table.name].supplies(column):
                columns.append(f"{table.name}/{column.attribute}")
    return Given(_choose_given_keywords(start, target), columns, tables)


def _choose_given_keywords(start: VariedProduct, target: VariedProduct) -> list[str]:
    """Name the free keywords that the start has no value for, and those that mark the target."""
    layout = target.revision.layout
    marked = {(mark.section, mark.attribute) for mark in layout.marks}
    given = []
    for section, keywords in layout.sections.items():
        start_values = start.contents.values[section] or {}
        for keyword in keywords:
            attribute = keyword.attribute
            if not keyword.is_free or attribute not in target.revision.sample.arguments:
                continue
            if start_values.get(attribute) is None or (section, attribute) in marked:
                given.append(attribute)
    return given
