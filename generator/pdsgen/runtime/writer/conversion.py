"""Making a product, or moving one to another revision. What is lacking is never invented."""

import copy
import math
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from .. import odl
from ..base import FIRST_ROWS, Array, Finding, is_missing, make_finding, open_window
from ..label import find_objects, gather_label_statements, keywords, parse_catalog, read_section
from ..layout import (
    Column,
    Keyword,
    Layout,
    TableData,
    TableLayout,
    Values,
    convert_array,
    convert_number,
    convert_table_data,
    differs_in_meaning,
    pair_changed_keywords,
)
from ..odl import Statement
from ..reader import Baseline, Contents, RowRules
from ..rows import Chunk, Place, TableBytes, decode_rows, encode_rows
from .columns import check_product_columns
from .steps import write_product
from .values import now


def create_product(
    layout: Layout,
    tables: Mapping[str, TableData],
    values: Mapping[str, Values | None],
    thumbnail: bytes | None = None,
    unknown: Mapping[tuple[str, str], str] | None = None,
) -> Contents:
    """Derive all the values that are not given, and hold the rows to their rules."""
    values = {"name": {}, "label": {}, "catalog": {}, **values}
    if not layout.catalog and all(each is None for each in (values["catalog"] or {}).values()):
        values = {**values, "catalog": None}
    baseline = Baseline(unknown=unknown or {})
    product = _derived(
        check_product_columns(Contents(layout, tables, values, thumbnail, (), baseline))
    )
    findings: list[Finding] = []
    for table in layout.tables:
        data = product.tables[table.name]
        rules = RowRules(layout, table, product.values["label"] or {}, table.name)
        rules.check(Chunk(data.interpreted(), range(1, len(data) + 1)))
        findings += rules.findings()
    return replace(product, findings=tuple(findings))


def _derived(product: Contents) -> Contents:
    baseline = write_product(product, encode=False).baseline
    return replace(product, values=baseline.values, baseline=baseline)


def convert_product(product: Contents, layout: Layout, given: Mapping[str, Any]) -> Contents:
    """`given` has tables, columns and keywords by their attribute names."""
    asked, given, tables, lost = set(given), dict(given), {}, list[Finding]()
    for table in layout.tables:
        if (source := given.pop(table.attribute, product.tables.get(table.name))) is not None:
            tables[table.name] = _converted_table(source, table, given, lost)
    values, before = {}, {}
    for section in layout.sections:
        values[section], before[section] = _converted_section(product, layout, section, given)
    if given:
        unused = ", ".join(given)
        raise ValueError(f"revision {layout.revision} has nothing to set by the name {unused}")
    converted = _derived(
        replace(
            product,
            layout=layout,
            tables=tables,
            values=values,
            thumbnail=product.thumbnail if layout.naming.thumbnail else None,
            baseline=replace(product.baseline, values=before, layout=layout),
        )
    )
    lost += _rounded_keywords(product, converted, asked)
    return replace(converted, findings=(*product.findings, *lost))


def _converted_table(
    source: TableData, table: TableLayout, given: dict[str, Any], lost: list[Finding]
) -> TableData:
    data = convert_table_data(source, table.by_name)
    arrays, olds = dict(data.arrays), {column.attribute: column for column, _ in source.items()}
    for new in table.columns:
        old = olds.get(new.attribute)
        if old is None and new.attribute in given:
            values = given.pop(new.attribute)
            shape = (len(source), new.items) if new.items else len(source)
            arrays[new.name] = copy.copy(values) if np.ndim(values) else np.full(shape, values)
        elif old and not data.raw and (not old.reads_like(new) or differs_in_meaning(old, new)):
            arrays[new.name] = _as_written(new, arrays[new.name])
            if len(
                rows := _rounded_rows(old, new, source.interpreted()[old.name], arrays[new.name])
            ):
                detail = f"{new.format} holds fewer digits, so {len(rows)} row(s) are rounded"
                first = tuple((rows[:FIRST_ROWS] + 1).tolist())
                place = {"column": new.name, "row": first[0], "rows": first, "count": len(rows)}
                lost.append(make_finding("digits-lost", table.name, detail, **place))
    return TableData.of(table.by_name, arrays, data.raw, data.origin)


def _as_written(column: Column, values: Any) -> Array:
    """The values as they will read back. Raises ValueError for one that does not fit."""
    alone = replace(column, start=1, adjoins=True)
    ending = "" if column.is_binary else "\n"
    layout = TableLayout("", "", "", ending, (alone,), alone.end, is_binary=column.is_binary)
    data = TableData.of(layout.by_name, {column.name: values})
    content = encode_rows(layout, data)
    table = TableBytes(
        layout, "", Place("", 0, len(content), len(data), None), open_window(content), ""
    )
    parts = [chunk.arrays[column.name] for chunk in decode_rows(table, raw=False) if chunk.arrays]
    return np.concatenate(parts) if parts else data.arrays[column.name]


def _rounded_rows(old: Column, new: Column, before: Array, after: Array) -> Array:
    """The rows that would not come back as they were, if they were converted back."""
    back = TableData.of({old.name: old}, {old.name: convert_array(new, old, after)}).arrays[
        old.name
    ]
    with suppress(ValueError):  # a value may have been rounded beyond the former format
        back, before = _as_written(old, back), _as_written(old, before)
    changed = (back != before) & ~is_missing(before)
    return np.flatnonzero(changed.reshape(-1, len(old.spans)).any(axis=1))


def _converted_section(
    product: Contents, layout: Layout, section: str, given: dict[str, Any]
) -> tuple[Values | None, Values]:
    """The values, and those of the baseline. What that lacks is derived or checked anew."""
    members, current = layout.sections[section], product.values[section]
    olds = {keyword.attribute: keyword for keyword in product.layout.sections[section]}
    settings = {
        k.attribute: given.pop(k.attribute) for k in members if k.is_free and k.attribute in given
    }
    if not settings and section != "label" and (not members or (olds and current is None)):
        return None, {}
    values, before = {}, {}
    current, former = current or {}, product.baseline.values.get(section) or {}
    for new in members:
        name, old = new.attribute, olds.get(new.attribute)
        value = None if name in settings else current.get(name)
        is_alike = old and replace(old, description=new.description) == new
        is_unknown = old and value is None and new.is_free and (new.optional or not old.optional)
        if (is_alike or is_unknown) and name in former:
            before[name] = former[name]
        if old is None and value is None and new.is_free:
            value = _unlisted_value(product, section, new)
        elif old and not is_alike:
            value = convert_number(old, new, value) if new.is_free else None
            value = round(value) if new.type == "integer" and isinstance(value, float) else value
        values[name] = value
    for mark in (each for each in layout.marks if each.section == section):
        keyword = layout.marked_keyword(mark)
        if keyword.is_free and not mark.allows(values[mark.attribute]):
            # The spec's default suits the mark where anything does; `now` makes it a new product.
            default = (
                now()
                if keyword.type == "time" and isinstance(keyword.default, str)
                else keyword.default
            )
            if default is not None and mark.allows(default):
                values[mark.attribute] = default
    return values | settings, before


def _unlisted_value(product: Contents, section: str, keyword: Keyword) -> Any:
    """What the files said of a keyword that their own revision does not have."""
    if (original := product.baseline.original) is None:
        return None
    statements: Mapping[str, Statement] = {}
    if section == "label":
        document = odl.parse(original.files[original.label])
        statements = gather_label_statements(
            document,
            find_objects(document, original.layout.tables),
            replace(original.layout, label=(keyword,)),
        )
    elif section == "catalog" and original.catalog:
        statements = parse_catalog(original.files[original.catalog], original.catalog).statements
    return keywords.make_writable(read_section([keyword], statements, "").values[keyword.attribute])


def _rounded_keywords(
    product: Contents, converted: Contents, given: Collection[str]
) -> Iterator[Finding]:
    for section, old, new in pair_changed_keywords(product.layout, converted.layout):
        was, written = (
            (each.values[section] or {}).get(new.attribute) for each in (product, converted)
        )
        marked = (mark.attribute for mark in converted.layout.marks)
        is_carried = new.is_free and new.attribute not in (*given, *marked)
        if not is_carried or was is None or written is None or new.type in ("text", "list"):
            continue
        back = convert_number(new, old, written)
        with suppress(ValueError):
            back = round(back) if old.type == "integer" else keywords.coerce(old, back)
        if not (back == was if new.type == "time" else math.isclose(back, was, rel_tol=1e-15)):
            detail = f"it holds fewer digits, so {convert_number(old, new, was)} becomes {written}"
            yield make_finding("digits-lost", section, detail, column=new.name)
