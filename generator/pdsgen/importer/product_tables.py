"""Imports all the tables of a product, and gives each its attribute."""

from collections.abc import Sequence

from ..spec.identifiers import attributes_for
from .keywords import add_unknown_keywords
from .survey import Survey
from .tables import ImportedTable, import_table

_TAKEN_ATTRIBUTES = ("table", "codec")  # a table named codec would hide `product.codec`


def import_tables(surveys: Sequence[Survey]) -> list[ImportedTable]:
    """Import each table from its copies in all the products. The main table comes first."""
    first = surveys[0]
    main_name = _choose_main_table(first)
    other_names = [name for name in first.tables if name != main_name]
    attributes = {main_name: "table"} | attributes_for(
        other_names, "table", taken=_TAKEN_ATTRIBUTES
    )

    tables = []
    for name, attribute in attributes.items():
        copies = [survey.tables[name] for survey in surveys]
        table = import_table(copies, attribute, first.find_table_suffix(name))
        tables.append(add_unknown_keywords(table, copies))
    return tables


def _choose_main_table(survey: Survey) -> str:
    """Choose the table named TABLE, or else the longest."""
    if "TABLE" in survey.tables:
        return "TABLE"
    return max(survey.tables, key=lambda name: survey.tables[name].frame.row_count)
