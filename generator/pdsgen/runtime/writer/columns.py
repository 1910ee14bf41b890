"""Checking that tables have the columns of the revision that they are to be written in."""

from dataclasses import replace

from ..layout import TableData, TableLayout, differs_in_meaning
from ..reader import Contents


def check_product_columns(product: Contents) -> Contents:
    """Return the product with each of its revision's tables checked by `check_table_columns`."""
    revision = product.layout.revision
    tables = {}
    for table in product.layout.tables:
        data = product.tables.get(table.name)
        if data is None:
            raise ValueError(f"revision {revision} needs the table {table.attribute}")
        tables[table.name] = check_table_columns(table, data, revision)
    return replace(product, tables=tables)


def check_table_columns(table: TableLayout, data: TableData, revision: str) -> TableData:
    """Return the data under the names of the table's columns, and in their types.

    Raises ValueError unless the data has just those columns, with the same meanings.
    """
    given_columns = {column.attribute: column for column, _ in data.items()}

    lacking = [column.name for column in table.columns if column.attribute not in given_columns]
    if lacking:
        raise ValueError(
            f"revision {revision} needs the column {', '.join(lacking)} in {table.name}"
        )
    extra = [
        column.name
        for column in given_columns.values()
        if column.attribute not in table.by_attribute
    ]
    if extra:
        raise ValueError(f"revision {revision} has no column {', '.join(extra)} in {table.name}")

    arrays = {}
    for column in table.columns:
        given = given_columns[column.attribute]
        raw_values_differ = data.raw and not given.interprets_like(column)
        if differs_in_meaning(given, column) or raw_values_differ:
            raise ValueError(
                f"the table is of a revision in which the values of {given.name} mean something "
                f"else than in revision {revision}; use Product.convert, or if the values are "
                f'right already, replace(table, revision="{revision}")'
            )
        arrays[column.name] = data.arrays[given.name]
    return TableData.of(table.by_name, arrays, data.raw, data.origin)
