"""A label or catalog to write: the original one with its edits, or else a new one."""

from collections.abc import Iterator, Mapping, Sequence

from .. import odl
from ..label import (
    LabelObject,
    find_block,
    find_objects,
    gather_label_statements,
    keywords,
    parse_catalog,
    read_count,
    render_catalog,
)
from ..layout import Keyword, Layout, Values
from ..odl import Document, Statement, edit_statement, wrap
from ..reader import Original
from .new_label import LabelContent, former_label, keeps_its_spelling, new_label
from .values import same


def write_label(
    layout: Layout, content: LabelContent, original: Original | None, former: bytes, anew: bool
) -> bytes:
    if original is None or not former:
        return new_label(layout, content, None)
    document = odl.parse(former, original.label)
    if anew:
        return new_label(layout, content, former_label(document, original))
    return _edit_label(document, layout, original, content)


def _changes(members: Sequence[Keyword], values: Values, before: Values) -> Iterator[Keyword]:
    for keyword in members:
        if not keyword.name.startswith("^") and not same(
            values[keyword.attribute], before.get(keyword.attribute)
        ):
            yield keyword


def _edit_label(
    document: Document, layout: Layout, original: Original, content: LabelContent
) -> bytes:
    before = original.values["label"] or {}
    objects = find_objects(document, layout.tables)
    main = objects[layout.tables[0].name]
    statements = gather_label_statements(document, objects, layout)
    new_blocks: dict[tuple[str, str], str] = {}
    for keyword in _changes(layout.label, content.values, before):
        value, statement = content.values[keyword.attribute], statements.get(keyword.key)
        raw = None if value is None else wrap(keywords.spell(keyword, value), 36)
        if keyword.within is None:
            for each in (*_twins(main, statement), statement):
                edit_statement(document, each, keyword.name, raw)
        elif block := find_block(document, keyword.within):
            edit_statement(block, statement, keyword.name, raw)
        else:
            line = f"  {keyword.name} = {raw}\n"
            new_blocks[keyword.within] = new_blocks.get(keyword.within, "") + line
    for (kind, name), lines in new_blocks.items():
        edit_statement(document, None, kind, f"{name}\n{lines}END_{kind} = {name}")
    for name, raw in content.pointers.items():
        if pointer := objects[name].pointer:
            pointer.respell(raw)
    for name, rows in content.rows.items():
        found = objects[name]
        stated = found.block.statements.get("ROWS")
        rows += original.places[name].header_rows * (name not in content.pointers)
        if read_count(stated) == rows or not (stated or layout.table(name).is_listed):
            continue
        if stated is None:
            raise ValueError(
                f"the label's {name} has no ROWS of its own to update; write a dialect"
            )
        records = found.scopes[0].statements.get("FILE_RECORDS")
        if (
            found.scopes[0] not in main.scopes
            and records
            and read_count(records) == read_count(stated)
        ):
            records.respell(str(rows))
        stated.respell(str(rows))
    return bytes(document)


def _twins(main: LabelObject, statement: Statement | None) -> list[Statement]:
    """The other statements that repeat this one, as a FILE object repeats the label's."""
    return [
        item
        for scope in main.scopes
        for item in scope.items
        if statement
        and isinstance(item, Statement)
        and item is not statement
        and (item.name, item.raw) == (statement.name, statement.raw)
    ]


def write_catalog(
    layout: Layout, values: Values, original: Original | None, unknown: Mapping[str, str]
) -> bytes:
    def spelled(keyword: Keyword) -> str | None:
        value = keywords.make_writable(values[keyword.attribute])
        if value is None:
            return unknown.get(keyword.attribute)
        return keywords.spell(keyword, value, in_catalog=True)

    if not (original and original.catalog and (before := original.values["catalog"])):
        fields = ((keyword.name, spelled(keyword)) for keyword in layout.catalog)
        return render_catalog((name, raw) for name, raw in fields if raw is not None)
    document = parse_catalog(original.files[original.catalog], original.catalog)
    olds = {keyword.attribute: keyword for keyword in original.layout.catalog}
    edits = {
        keyword.name: spelled(keyword)
        for keyword in layout.catalog
        if not keeps_its_spelling(olds.get(keyword.attribute), keyword, before, values)
        or olds[keyword.attribute].name != keyword.name
    }
    own = {keyword.name for keyword in layout.catalog}
    edits |= {keyword.name: None for keyword in original.layout.catalog if keyword.name not in own}
    for name, raw in edits.items():
        found = [
            item
            for item in document.items
            if item.name == name.upper() and isinstance(item, Statement)
        ]
        for statement in found:
            edit_statement(document, statement, name, raw)
        if not found:
            edit_statement(document, None, name, raw)
    return bytes(document)
