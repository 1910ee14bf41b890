"""Makes a small synthetic product of each revision, for the docs and the generated tests.

It uses the spec's examples as far as they go, and invents the rest. Writing it also proves that the
spec's rules leave room for a product at all.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from ..runtime.layout import Layout, TableData, TableLayout
from ..runtime.reader import Contents
from ..runtime.rows import encode_rows
from ..runtime.writer import write_product
from .model import Example, Member, Sample
from .sample_keywords import choose_keyword_values
from .sample_rows import choose_columns


def make_sample(
    layout: Layout, keyword_examples: Mapping[Member, Any], row_examples: Sequence[Example]
) -> Sample:
    """Make the sample. Raises ValueError if the spec leaves no product that keeps all its rules."""
    chosen = {
        section: choose_keyword_values(layout, section, keyword_examples)
        for section in layout.sections
    }
    columns = {}
    tables = {}
    for table in layout.tables:
        by_name = choose_columns(layout, table, chosen["label"], row_examples)
        if table.name in layout.one_row_tables:
            by_name = {name: values[:1] for name, values in by_name.items()}
        columns[table.name] = {column.attribute: by_name[column.name] for column in table.columns}
        tables[table.name] = TableData.of(table.by_name, by_name)

    catalog = chosen["catalog"] if layout.catalog else None
    contents = Contents(layout, tables, {**chosen, "catalog": catalog})
    written = write_product(contents)

    arguments = {}
    for values in chosen.values():
        arguments.update(values)
    return Sample(
        arguments=arguments,
        columns=columns,
        values=written.baseline.values,
        stem=written.stem,
        files={name: bytes(content) for name, content in written.files.items()},
        rows={table.name: _spell_rows(table, tables[table.name]) for table in layout.tables},
        contents=replace(contents, values=written.baseline.values, baseline=written.baseline),
    )


def _spell_rows(table: TableLayout, data: TableData) -> list[str]:
    text = bytes(encode_rows(table, data)).decode("latin-1")
    if not table.encoding.has_fixed_places:
        return text.splitlines()
    starts = range(0, len(text), table.row_bytes)
    return [text[start : start + table.row_width] for start in starts]
