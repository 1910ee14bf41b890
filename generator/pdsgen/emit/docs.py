"""The Markdown docs of a product, which read well on a git host and in the site."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import Any

from ..diff.compare import compare_successive
from ..runtime.base import MEANINGS, severity_of
from ..runtime.export import panels_of
from ..runtime.label import stated_terms, table_terms
from ..runtime.layout import ENDING_NAMES, TableLayout, names
from ..spec.identifiers import class_name
from ..spec.model import Revision, Spec
from . import wording
from .checks import checks_of
from .escape import markdown
from .facts import column_facts, keyword_facts
from .history import History, columns_of, keywords_of, tables_of
from .json_schema import schema_path, schemas_of
from .literals import Printer
from .pictures import name_picture, row_picture
from .python import arguments_of
from .rendering import render
from .tests import creation

PAGES = {
    "index": "Overview",
    "naming": "File names",
    "label": "Label",
    "columns": "Columns",
    "catalog": "Catalog",
    "data-set": "Data set",
    "rules": "Validation rules",
    "revisions": "Revisions",
    "errata": "Errata",
    "python": "Python API",
}


def _keyword_rows(spec: Spec, section: str) -> list[dict[str, Any]]:
    return [
        {"keyword": each.newest, "facts": keyword_facts(spec, section, each)}
        for each in keywords_of(spec, section)
    ]


def _column_terms(table: TableLayout) -> tuple[list[str], list[list[str]]]:
    terms = [stated_terms(table, column, number) for number, column in enumerate(table.columns, 1)]
    heads = [
        name
        for name in dict.fromkeys(name for each in terms for name in each)
        if name != "DESCRIPTION"
    ]
    errata = [dict(column.label_says) for column in table.columns]
    return heads, [
        [markdown(each.get(name, "")) + (" ‡" if name in wrong else "") for name in heads]
        for each, wrong in zip(terms, errata, strict=True)
    ]


def _table(spec: Spec, history: History[TableLayout]) -> dict[str, Any]:
    table = history.newest
    revision = next(each for each in reversed(spec.revisions) if each.id in history.versions)
    columns: list[dict[str, Any]] = [
        {"column": each.newest, "facts": column_facts(spec, table.name, each)}
        for each in columns_of(spec, table.name)
    ]
    lengths = history.phases(
        lambda _, t: f"{t.row_bytes} bytes, ending in {ENDING_NAMES[t.line_ending]}"
    )
    heads, terms = _column_terms(table)
    rows = revision.sample.rows[table.name]
    return {
        "layout": table,
        "revision": revision.id,
        "class": class_name(table.attribute),
        "span": history.span,
        "lengths": lengths,
        "overview": [(each, wording.byte_range(each)) for each in table.columns],
        "picture": f"{table.attribute}.svg",
        "first_row": rows[0],
        "rows": "\n".join(rows),
        "columns": columns,
        "has_own_ranges": any(
            o == table.name for each in spec.revisions for o, _ in each.own_ranges
        ),
        "terms": table_terms(table, None) | {"ROWS": "the number of rows"},
        "column_heads": heads,
        "column_terms": terms,
        "has_errata": any(column.label_says for column in table.columns),
    }


def _rules(spec: Spec) -> dict[str, list[dict[str, Any]]]:
    held: dict[str, dict[str, list[str]]] = {each: {} for each in MEANINGS}
    for revision in spec.revisions:
        for check in checks_of(revision):
            if not check.is_general:
                held[check.code].setdefault(check.words, []).append(revision.id)
    by_severity: dict[str, list[dict[str, Any]]] = {}
    for name, meaning in MEANINGS.items():
        rules = [
            words
            if len(set(ids)) == len(spec.revisions)
            else f"{words} (Revision {', '.join(dict.fromkeys(ids))})"
            for words, ids in held[name].items()
        ]
        by_severity.setdefault(severity_of(name), []).append(
            {"code": name, "meaning": meaning, "rules": rules}
        )
    return by_severity


def _files(revision: Revision) -> Iterator[tuple[str, str]]:
    naming = revision.layout.naming
    held: dict[str, list[str]] = {naming.label: ["the label"]}
    for table in revision.layout.tables:
        held.setdefault(table.file_suffix, []).append(table.name)
    for suffix, what in (
        (naming.catalog, "the catalog"),
        (naming.thumbnail, "a JPEG thumbnail, which is optional"),
        (naming.data_set, "the data set: a tar of the other files"),
    ):
        if suffix:
            held[suffix] = [what]
    return ((suffix, ", ".join(what)) for suffix, what in held.items())


def _quick_start(spec: Spec) -> dict[str, str]:
    call = creation(spec, spec.newest)
    keywords = {name: value for name, value in call.keywords.items() if name != "revision"}
    table = spec.newest.layout.tables[0]
    panels = panels_of(spec.newest.layout)
    shown = next((table.by_name[p.y] for p in panels if p.table == table.name), table.columns[0])
    return {
        "create": Printer().source(replace(call, keywords=keywords), 0, 10),
        "column": shown.attribute,
    }


def emit_docs(spec: Spec) -> dict[str, str]:
    newest, tables = spec.newest, [_table(spec, each) for each in tables_of(spec)]
    naming, sample = newest.layout.naming, newest.sample
    absent = {"catalog": not newest.layout.catalog, "data-set": not naming.data_set}
    pages = {page: title for page, title in PAGES.items() if not absent.get(page)}
    label_name, label = next(iter(sample.files.items()))
    previous = {new.id: old for old, new in pairwise(spec.revisions)}
    context = {
        "about": newest.about,
        "pages": pages,
        "naming": naming,
        "pattern": names.describe(naming),
        "files": list(_files(newest)),
        "sample": sample,
        "label_name": label_name,
        "label_text": label.decode(),
        "catalog_text": sample.files.get(f"{sample.stem}{naming.catalog}", b"").decode(),
        "keywords": {section: _keyword_rows(spec, section) for section in newest.layout.sections},
        "own_ranges": {owner for each in spec.revisions for owner, _ in each.own_ranges},
        "tables": tables,
        "rules": _rules(spec),
        "revisions": [
            {
                "revision": each,
                "changes": compare_successive(previous[each.id], each)
                if each.id in previous
                else (),
                "marks": [
                    f"{each.layout.marked_keyword(m).name} is {m}" for m in each.layout.marks
                ],
                "schemas": {
                    name: f"../../json-schema/{spec.package}/{schema_path(each.id, name)}"
                    for name in schemas_of(each)
                },
            }
            for each in reversed(spec.revisions)
        ],
        "arguments": [
            {
                "keyword": each.newest,
                "facts": wording.sentence(
                    wording.keyword_facts(each.newest),
                    wording.default(each.newest) and f"Default: {wording.default(each.newest)}",
                    each.changes,
                ),
            }
            for _, each in arguments_of(spec)
        ],
        "quick_start": _quick_start(spec),
    }
    files = {f"{page}.md": render(f"docs/{page}.md", spec, **context) for page in pages}
    files |= {
        each["picture"]: row_picture(spec, each["layout"], each["first_row"]) for each in tables
    }
    return files | {"file-name.svg": name_picture(spec, newest)}
