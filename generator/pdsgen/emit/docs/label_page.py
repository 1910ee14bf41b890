"""The data of the page about the label: its keywords, its table objects and an example."""

from dataclasses import dataclass
from typing import Any

from ...runtime import odl
from ...runtime.label import list_stated_keywords, list_table_keywords
from ...runtime.layout import Column, TableLayout
from ...spec.model import Spec
from ..sample import get_label_name
from .keywords import KeywordTable, gather_keyword_table
from .tables import TableSummary, summarise_tables

_KEYWORDS_SHOWN_ELSEWHERE = ("NAME", "DESCRIPTION")


@dataclass
class Statement:
    keyword: str
    value: Any
    is_wrong: bool


@dataclass
class ColumnObject:
    name: str
    statements: list[Statement]


@dataclass
class TableObject:
    table: TableSummary
    values_by_keyword: dict[str, Any]
    columns: list[ColumnObject]
    misstated: tuple[str, ...] = ()
    """The keywords with wrong values, in an object that describes its samples itself."""


@dataclass
class LabelPage:
    keywords: KeywordTable
    table_objects: list[TableObject]
    label_name: str
    label_text: str


def gather_label_page(spec: Spec) -> LabelPage:
    return LabelPage(
        keywords=gather_keyword_table(spec, "label"),
        table_objects=[_gather_table_object(table) for table in summarise_tables(spec)],
        label_name=get_label_name(spec.newest),
        label_text=_read_sample_label(spec),
    )


def _gather_table_object(table: TableSummary) -> TableObject:
    layout = table.layout
    if layout.lines_of_samples:
        misstated = tuple(keyword for keyword, _ in layout.sample.label_says)
        return TableObject(table, list_table_keywords(layout, rows=None), [], misstated)
    columns = [
        _gather_column_object(layout, column, number)
        for number, column in enumerate(layout.columns, start=1)
    ]
    return TableObject(table, list_table_keywords(layout, rows=None), columns)


def _gather_column_object(table: TableLayout, column: Column, number: int) -> ColumnObject:
    errata = dict(column.label_says)
    statements = [
        Statement(keyword, value, is_wrong=keyword in errata)
        for keyword, value in list_stated_keywords(table, column, number).items()
        if keyword not in _KEYWORDS_SHOWN_ELSEWHERE
    ]
    return ColumnObject(column.name, statements)


def _read_sample_label(spec: Spec) -> str:
    """Return the text of the label's file. Attached rows are kept, unless some are binary."""
    content = spec.newest.sample.files[get_label_name(spec.newest)]
    if all(table.encoding.is_text for table in spec.newest.layout.tables):
        return content.decode()
    label_size = odl.parse(content).size
    return content[:label_size].decode()
