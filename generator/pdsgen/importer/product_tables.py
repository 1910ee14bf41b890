"""Imports all the tables of a product, and gives each its attribute."""

from collections.abc import Sequence
from dataclasses import replace

from ..runtime.label import read_text
from ..runtime.odl import as_label_text
from ..spec.identifiers import attributes_for
from .keywords import add_unknown_keywords
from .survey import Survey, SurveyedTable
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
        if copies[0].stated.lines_of_samples:
            table = _describe_as_samples(table, copies)
        tables.append(add_unknown_keywords(table, copies))
    return tables


def _describe_as_samples(table: ImportedTable, copies: Sequence[SurveyedTable]) -> ImportedTable:
    """Have new labels state the table in lines, and what its samples are if the copies agree."""
    keywords = table.layout.keywords
    value_types = {read_text(copy.stated.statements.get("IMAGE_VALUE_TYPE")) for copy in copies}
    if len(value_types) == 1 and (value_type := value_types.pop()):
        keywords += (("IMAGE_VALUE_TYPE", as_label_text(value_type)),)
    return replace(table, layout=replace(table.layout, lines_of_samples=True, keywords=keywords))


def _choose_main_table(survey: Survey) -> str:
    """Choose the table named TABLE, or else the longest. One of samples is the last choice."""
    of_columns = [
        name for name, table in survey.tables.items() if not table.stated.lines_of_samples
    ]
    if "TABLE" in of_columns:
        return "TABLE"
    return max(of_columns or survey.tables, key=lambda name: survey.tables[name].frame.row_count)
