"""Holding each derived value of a product against what it derives from."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from . import names
from .detection import Described
from .findings import Finding, finding, quote
from .label_check import row_bytes_in
from .layout import Keyword
from .relations import Facts, agrees, describe, truth_of
from .section import at


def check_relations(
    described: Described, facts: Facts, damaged: Collection[str], converted: Collection[str]
) -> Iterator[Finding]:
    """`damaged` tables had errors; `converted` ones lie in files whose bytes were found altered."""
    fit = described.fit
    reported = {(each.file, each.column) for each in fit.findings if each.severity != "note"}
    for section, keywords in fit.layout.sections.items():
        values, read = (
            fit.values[section],
            {"label": fit.label, "catalog": fit.catalog}.get(section),
        )
        for keyword in keywords:
            relation = keyword.equals
            if values is None or relation is None or relation.kind == "pointer":
                continue
            value, truth = values[keyword.attribute], truth_of(keyword, facts)
            if value is None or truth is None or agrees(section, keyword, value, truth):
                continue
            # One cause gives one finding, so what follows from a fault already found is let be.
            of_table = relation.kind in ("first", "last", "rows", "file_size", "records")
            if (
                (of_table and (relation.table or relation.target) in damaged)
                or (relation.kind == "label" and (fit.label.file, relation.target) in reported)
                or _is_explained(described, keyword, value, facts, converted)
            ):
                continue
            expected = f"{quote(truth)}, {describe(relation)}"
            if read:
                statement, hint = (
                    read.statements[keyword.name.upper()],
                    _hint(keyword, value, facts),
                )
                contrast = {"found": quote(value), "expected": expected}
                yield at(statement, "mismatch", hint, column=keyword.name, **contrast)
            else:
                found = quote(names.spell_part(keyword, value))
                found += f" ({value})" if keyword.codes else ""
                place = f"{keyword.name} in the file name"
                yield finding(
                    "mismatch", fit.label.file, column=place, found=found, expected=expected
                )
    yield from _check_data_set_name(described)


def _is_explained(
    described: Described, keyword: Keyword, value: object, facts: Facts, converted: Collection[str]
) -> bool:
    assert keyword.equals
    kind, name = keyword.equals.kind, keyword.equals.target
    if kind == "row_bytes":
        return value == row_bytes_in(described.tables[name].statements)
    if kind == "file_size" and name in converted:
        return value == facts.rows[name] * facts.layout.table(name).row_bytes
    return kind in ("records", "label_records") and name in converted


def _hint(keyword: Keyword, value: object, facts: Facts) -> str:
    if keyword.equals and keyword.equals.kind == "file_size":
        table = facts.layout.table(keyword.equals.target)
        for ending, size in (("CRLF", table.row_width + 2), ("LF", table.row_width + 1)):
            if value == facts.rows[table.name] * size:
                return f"that would be the size with {ending} rows of {size} bytes"
    return ""


def _check_data_set_name(described: Described) -> Iterator[Finding]:
    source, naming = described.source, described.fit.layout.naming
    stem = names.without_suffix(source.opened.name, naming.data_set)
    if (
        stem
        and naming.has_rule
        and stem.upper() != source.stem.upper()
        and names.parse_stem(naming, stem)
    ):
        detail = f"it is named for one product, but holds {source.stem}"
        yield finding("mismatch", source.opened.location, detail)
