"""The Markdown docs of a product, which read well on a git host and in the site."""

import io
import shlex
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import Any

from ..diff.compare import compare_successive
from ..runtime import odl
from ..runtime.base import CODE_MEANINGS, escape_unprintable, severity_of
from ..runtime.export import panels_of
from ..runtime.label import list_stated_keywords, list_table_keywords, list_true_keywords
from ..runtime.layout import ENDING_NAMES, TableLayout, names
from ..spec.errata import describe_defect
from ..spec.identifiers import class_name
from ..spec.model import Revision, Spec
from . import wording
from .checks import checks_of
from .escape import markdown
from .facts import column_facts, keyword_facts
from .history import History, columns_of, keywords_of, tables_of
from .json_schema import schema_path, schemas_of
from .literals import Printer, string
from .pds4 import sample_label
from .pictures import name_picture, row_picture
from .python import arguments_of
from .rendering import notice, render
from .tests import creation

PAGES = {
    "index": "Overview",
    "columns": "Columns",
    "label": "Label",
    "naming": "File names",
    "catalog": "Catalog",
    "data-set": "Data set",
    "rules": "Validation rules",
    "revisions": "Revisions",
    "errata": "Errata",
    "pds4": "PDS4",
    "python": "Python API",
}


def _keyword_rows(spec: Spec, section: str) -> list[dict[str, Any]]:
    return [
        {"keyword": each.newest, "facts": keyword_facts(spec, section, each)}
        for each in keywords_of(spec, section)
    ]


def _column_terms(table: TableLayout) -> Iterator[tuple[str, list[str]]]:
    for number, column in enumerate(table.columns, 1):
        wrong = dict(column.label_says)
        yield (
            column.name,
            [
                markdown(f"{name} = {value}") + " ‡" * (name in wrong)
                for name, value in list_stated_keywords(table, column, number).items()
                if name not in ("NAME", "DESCRIPTION")
            ],
        )


def _table(spec: Spec, history: History[TableLayout]) -> dict[str, Any]:
    table = history.newest
    revision = next(each for each in reversed(spec.revisions) if each.id in history.versions)
    columns: list[dict[str, Any]] = [
        {"column": each.newest, "facts": column_facts(spec, table.name, each)}
        for each in columns_of(spec, table.name)
    ]
    lengths = history.phases(
        lambda _, t: (
            wording.row_size(t) + f", ending in {ENDING_NAMES[t.line_ending]}" * (not t.is_binary)
        )
    )
    rows = revision.sample.rows[table.name]
    return {
        "layout": table,
        "revision": revision.id,
        "class": class_name(table.attribute),
        "span": history.span,
        "lengths": lengths,
        "overview": [
            (each, wording.place(each).partition(" ")[2], " or ".join(wording.missing_marks(each)))
            for each in table.columns
        ],
        "place_heading": "Field" if table.delimiter else "Bytes",
        "picture": f"{table.attribute}.svg",
        "first_row": rows[0],
        "rows": "\n".join(map(_in_hexadecimal, rows) if table.is_binary else rows),
        "columns": columns,
        "has_own_ranges": any(
            o == table.name for each in spec.revisions for o, _ in each.physical_ranges
        ),
        "terms": list_table_keywords(table, None) | {"ROWS": "the number of rows"},
        "column_terms": list(_column_terms(table)),
        "defects": [
            (each.name, *describe_defect(each.label_says, list_true_keywords(table, each)))
            for each in table.columns
            if each.label_says
        ],
        "has_errata": any(column.label_says for column in table.columns),
    }


def _in_hexadecimal(row: str) -> str:
    return row[:64].encode("latin-1").hex(" ") + " ..." * (len(row) > 64)


def _rules(spec: Spec) -> list[dict[str, Any]]:
    held: dict[str, dict[str, list[str]]] = {each: {} for each in CODE_MEANINGS}
    for revision in spec.revisions:
        for check in checks_of(revision):
            if not check.is_general:
                held[check.code].setdefault(check.words, []).append(revision.id)
    codes = []
    for name, meaning in CODE_MEANINGS.items():
        rules = [
            words
            if len(set(ids)) == len(spec.revisions)
            else f"{words} (Revision {', '.join(dict.fromkeys(ids))})"
            for words, ids in held[name].items()
        ]
        codes.append(
            {"code": name, "severity": severity_of(name), "meaning": meaning, "rules": rules}
        )
    return codes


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


def _quick_start(spec: Spec) -> dict[str, Any]:
    call = creation(spec, spec.newest)
    keywords = {name: value for name, value in call.keywords.items() if name != "revision"}
    table = spec.newest.layout.tables[0]
    panels = panels_of(spec.newest.layout)
    shown = next((table.by_name[p.y] for p in panels if p.table == table.name), table.columns[0])
    return {
        "create": Printer().source(replace(call, keywords=keywords), 0, 10),
        "column": shown.attribute,
        "path": string(next(iter(spec.newest.sample.files))),
        "has_plot": bool(panels),
    }


def overview_context(spec: Spec) -> dict[str, Any]:
    """What the overview page shares with a package's README."""
    return {
        "about": spec.newest.about,
        "label_name": next(iter(spec.newest.sample.files)),
        "tables": [_table(spec, each) for each in tables_of(spec)],
        "quick_start": _quick_start(spec),
    }


def emit_docs(spec: Spec) -> dict[str, str | bytes]:
    newest, overview = spec.newest, overview_context(spec)
    naming, sample = newest.layout.naming, newest.sample
    absent = {
        "catalog": not newest.layout.catalog,
        "data-set": not naming.data_set,
        "pds4": not newest.layout.pds4,
    }
    pds4_label, pds4_refusal = sample_label(newest) if newest.layout.pds4 else ("", "")
    pages = {page: title for page, title in PAGES.items() if not absent.get(page)}
    label = next(iter(sample.files.values()))
    is_binary = any(each.is_binary for each in newest.layout.tables)
    previous = {new.id: old for old, new in pairwise(spec.revisions)}
    context = {
        **overview,
        "spec_name": shlex.quote(escape_unprintable(spec.file_name).replace("`", "'")),
        "pages": pages,
        "pds4": newest.layout.pds4,
        "pds4_lines": pds4_label.splitlines(),
        "pds4_refusal": pds4_refusal,
        "naming": naming,
        "pattern": names.describe(naming),
        "files": list(_files(newest)),
        "sample": sample,
        "label_text": label[: odl.parse(label).size if is_binary else None].decode(),
        "catalog_text": sample.files.get(f"{sample.stem}{naming.catalog}", b"").decode(),
        "keywords": {section: _keyword_rows(spec, section) for section in newest.layout.sections},
        "own_ranges": {owner for each in spec.revisions for owner, _ in each.physical_ranges},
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
    }
    files: dict[str, str | bytes] = {
        f"{page}.md": render(f"docs/{page}.md", spec, **context) for page in pages
    }
    files |= {
        each["picture"]: row_picture(spec, each["layout"], each["first_row"])
        for each in overview["tables"]
    }
    return files | {"file-name.svg": name_picture(spec, newest), "example.zip": _zipped(spec)}


def _zipped(spec: Spec) -> bytes:
    """As loose files, the synthetic product would be found among a user's real ones."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        readme = f"{notice(spec)}\nThis product is synthetic.\n".encode()
        for name, content in {"README.txt": readme, **spec.newest.sample.files}.items():
            member = zipfile.ZipInfo(name)
            member.create_system, member.external_attr = 3, 0o644 << 16  # alike on every system
            archive.writestr(member, content)
    return buffer.getvalue()
