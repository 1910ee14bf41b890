"""A label or catalog to write: the original one with its edits, or a new one from the layout."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from .. import odl
from ..label import (
    COLUMN_KEYWORDS,
    TABLE_KEYWORDS,
    LabelObject,
    count_in,
    keywords,
    objects_in,
    parse_catalog,
    plain_name,
    render_catalog,
    stated_terms,
    statements_around,
    table_in,
    table_terms,
)
from ..layout import Keyword, Layout, TableLayout, Values
from ..odl import (
    Block,
    Document,
    Node,
    Statement,
    as_label_text,
    edit_statement,
    node_of,
    render_label,
    spell_value,
    wrap,
)
from ..reader import Original
from .values import same

_SYMBOLS = ("DATA_TYPE", "INTERCHANGE_FORMAT")


@dataclass(frozen=True)
class LabelContent:
    values: Values
    pointers: Mapping[str, str]
    """The spelling of each pointer that is new or has changed, by object name."""
    rows: Mapping[str, int]
    """The count of each table whose rows are written anew."""


def write_label(
    layout: Layout, content: LabelContent, original: Original | None, former: bytes, anew: bool
) -> bytes:
    before = (original.values["label"] if original else None) or {}
    document = odl.parse(former) if former else None
    if document is None or anew:
        return _new_label(layout, content, original, document, before)
    return _edit_label(document, layout, before, content)


def _changes(members: Sequence[Keyword], values: Values, before: Values) -> Iterator[Keyword]:
    for keyword in members:
        if not keyword.name.startswith("^") and not same(
            values[keyword.attribute], before.get(keyword.attribute)
        ):
            yield keyword


def _edit_label(document: Document, layout: Layout, before: Values, content: LabelContent) -> bytes:
    objects = objects_in(document)
    main = objects[layout.tables[0].name]
    around = statements_around(main, document)
    for keyword in _changes(layout.label, content.values, before):
        value, statement = content.values[keyword.attribute], around.get(keyword.name)
        raw = None if value is None else wrap(keywords.spell(keyword, value), 36)
        for twin in _twins(main, statement):
            edit_statement(document, twin, keyword.name, raw)
        edit_statement(document, statement, keyword.name, raw)
    for name, raw in content.pointers.items():
        if pointer := objects[name].pointer:
            pointer.respell(raw)
    for name, rows in content.rows.items():
        found = objects[name]
        stated = found.block.statements.get("ROWS")
        if count_in(stated) == rows:
            continue
        if stated is None:
            raise ValueError(
                f"the label's {name} has no ROWS of its own to update; write a dialect"
            )
        records = found.scopes[0].statements.get("FILE_RECORDS")
        if found.scopes[0] not in main.scopes and records and count_in(records) == count_in(stated):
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


def _new_label(
    layout: Layout,
    content: LabelContent,
    original: Original | None,
    former: Document | None,
    before: Values,
) -> bytes:
    """Write a label from the layout. What else a former label held is carried over."""
    objects = objects_in(former) if former else {}
    main = objects.get(original.layout.tables[0].name) if original else None
    around = statements_around(main, former) if former else {}
    pointers = {f"^{name}": raw for name, raw in content.pointers.items()}
    nodes = []
    for keyword in layout.label:
        value, statement = content.values[keyword.attribute], around.get(keyword.name)
        if keyword.name in pointers:
            nodes.append(Node(keyword.name, pointers.pop(keyword.name)))
        elif statement and same(value, before.get(keyword.attribute)):
            nodes.append(node_of(statement))
        elif value is not None:
            nodes.append(Node(keyword.name, keywords.spell(keyword, keywords.tamed(value))))
    layouts = [layout, original.layout] if original else [layout]
    tables = {table.name for each in layouts for table in each.tables}
    covered = {keyword.name for each in layouts for keyword in each.label}
    covered |= {
        found.pointer.name
        for found in objects.values()
        if found.pointer and found.pointer.name[0] == "^"
    }
    nodes += [
        node_of(statement)
        for name, statement in around.items()
        if name not in covered and not name.startswith(("CCSD", "NJPL"))
    ]
    for name, found in objects.items():
        if name not in tables and found.pointer:
            pointers.setdefault(f"^{name}", node_of(found.pointer).raw)
    nodes += [Node(name, raw) for name, raw in pointers.items()]
    nodes += [
        node_of(block) for block in (former.blocks if former else []) if block.kind == "GROUP"
    ]
    nodes += [
        node_of(found.block)._replace(raw=name)
        for name, found in objects.items()
        if name not in tables
    ]
    for table in layout.tables:
        block = objects[table.name].block if table.name in objects else None
        nodes.append(_table_node(table, content.rows[table.name], block, original))
    if layout.dialect == "pds3":
        nodes = [Node("PDS_VERSION_ID", "PDS3"), *(n for n in nodes if n.name != "PDS_VERSION_ID")]
    return render_label(nodes, layout.tables[0].line_ending or "\r\n")


def _term_nodes(terms: Mapping[str, Any]) -> list[Node]:
    return [
        Node(name, value if name in _SYMBOLS and value.isidentifier() else spell_value(value))
        for name, value in terms.items()
    ]


def _table_node(
    table: TableLayout, rows: int, former: Block | None, original: Original | None
) -> Node:
    terms = table_terms(table, rows)
    if table.description:
        terms["DESCRIPTION"] = as_label_text(table.description)
    nodes = {node.name: node for node in _term_nodes(terms)}
    columns: dict[str, Block] = {}
    if former and original:
        files = {name.upper(): original.files[name] for name in original.format_files}
        described = table_in(
            former, lambda name: odl.parse(files[name.upper()]) if name.upper() in files else None
        )
        columns = {plain_name(column.name): column.block for column in described.columns}
        nodes |= {
            name: node_of(statement)
            for name, statement in described.statements.items()
            if name not in TABLE_KEYWORDS
        }
    children = list(nodes.values())
    for number, column in enumerate(table.columns, 1):
        terms = stated_terms(table, column, number)
        block = columns.get(plain_name(column.name))
        extra = [
            node_of(item)
            for item in (block.items if block else [])
            if item.name not in COLUMN_KEYWORDS
        ]
        children.append(Node("OBJECT", "COLUMN", _term_nodes(terms) + extra))
    return Node("OBJECT", table.name, children)


def write_catalog(layout: Layout, values: Values, original: Original | None) -> bytes:
    def spelled(keyword: Keyword) -> str | None:
        value = keywords.tamed(values[keyword.attribute])
        return None if value is None else keywords.spell(keyword, value, in_catalog=True)

    if not (original and original.catalog and (before := original.values["catalog"])):
        fields = ((keyword.name, spelled(keyword)) for keyword in layout.catalog)
        return render_catalog((name, raw) for name, raw in fields if raw is not None)
    document = parse_catalog(original.files[original.catalog], original.catalog)
    edits = {keyword.name: spelled(keyword) for keyword in _changes(layout.catalog, values, before)}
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
