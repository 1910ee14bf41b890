"""The data of the two pages that list a product's files: their names, and the data set."""

from dataclasses import dataclass, field
from typing import Literal

from ...runtime.layout import Layout, names
from ...spec.model import Spec
from ..sample import get_label_name
from .keywords import KeywordTable, gather_keyword_table
from .pictures import Picture, list_name_pictures


@dataclass
class ProductFile:
    suffix: str
    role: Literal["label", "tables", "catalog", "thumbnail", "data set"]
    table_names: list[str] = field(default_factory=list)
    """The tables in the file. A label's file has some if the label is attached."""


@dataclass
class NamingPage:
    has_rule: bool
    pattern: str
    pictures: list[Picture]
    parts: KeywordTable
    files: list[ProductFile]


@dataclass
class DataSetPage:
    suffix: str | None
    members: list[ProductFile]
    stem: str
    label_name: str


def gather_naming_page(spec: Spec) -> NamingPage:
    layout = spec.newest.layout
    return NamingPage(
        has_rule=layout.naming.has_rule,
        pattern=names.describe(layout.naming),
        pictures=list_name_pictures(spec.newest),
        parts=gather_keyword_table(spec, "name"),
        files=list_files(layout),
    )


def gather_data_set_page(spec: Spec) -> DataSetPage:
    layout = spec.newest.layout
    return DataSetPage(
        suffix=layout.naming.data_set,
        members=[file for file in list_files(layout) if file.role != "data set"],
        stem=spec.newest.sample.stem,
        label_name=get_label_name(spec.newest),
    )


def list_files(layout: Layout) -> list[ProductFile]:
    naming = layout.naming
    files = {naming.label: ProductFile(naming.label, "label")}
    for table in layout.tables:
        if table.file_suffix not in files:
            files[table.file_suffix] = ProductFile(table.file_suffix, "tables")
        files[table.file_suffix].table_names.append(table.name)
    if naming.catalog:
        files[naming.catalog] = ProductFile(naming.catalog, "catalog")
    if naming.thumbnail:
        files[naming.thumbnail] = ProductFile(naming.thumbnail, "thumbnail")
    if naming.data_set:
        files[naming.data_set] = ProductFile(naming.data_set, "data set")
    return list(files.values())
