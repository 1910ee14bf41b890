"""A label written from the layout. It keeps what a former label said, where it has room."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import Any

from .. import odl
from ..base import quote
from ..label import (
    COLUMN_KEYWORDS,
    TABLE_KEYWORDS,
    LabelColumn,
    LabelObject,
    LabelTable,
    build_column_objects,
    build_keyword_nodes,
    describe_fills,
    find_departures,
    find_objects,
    flatten_table,
    gather_label_statements,
    index_columns_by_name,
    is_same_value,
    keywords,
    list_stated_keywords,
    list_table_keywords,
    normalize_name,
    read_bare_value,
)
from ..layout import (
    FILL_KEYWORDS,
    NO_CHANGE,
    Column,
    Dialect,
    Keyword,
    Layout,
    TableLayout,
    Values,
    convert_number,
    find_conversion,
)
from ..odl import (
    Block,
    Document,
    Node,
    Statement,
    as_label_text,
    copy_as_node,
    render_label,
    spell_value,
    unquote,
)
from ..reader import Original
from .values import same

_IN_THE_UNIT = re.compile(r"(?:VALID_|DERIVED_)?(?:MINIMUM|MAXIMUM)")


@dataclass(frozen=True)
class LabelContent:
    values: Values
    pointers: Mapping[str, str]
    """The spelling of each pointer that is new or has changed, by object name."""
    rows: Mapping[str, int]
    """The count of each table whose rows are written anew."""
    unknown: Mapping[str, str]
    """The word to write for each required value that is None, by attribute."""


@dataclass(frozen=True)
class FormerLabel:
    """The label that a product was read with."""

    layout: Layout
    values: Values
    document: Document
    objects: Mapping[str, LabelObject]
    statements: Mapping[str, Statement]
    tables: Mapping[str, LabelTable]


def former_label(document: Document, original: Original) -> FormerLabel:
    files = {name.upper(): original.files[name] for name in original.format_files}

    def include(name: str) -> Document | None:
        return odl.parse(files[name.upper()]) if name.upper() in files else None

    layout, objects = original.layout, find_objects(document, original.layout.tables)
    tables = {
        each.name: flatten_table(objects[each.name].block, include, each.is_binary)
        for each in layout.tables
    }
    statements = gather_label_statements(document, objects, layout)
    return FormerLabel(
        layout, original.values["label"] or {}, document, objects, statements, tables
    )


def keeps_its_spelling(old: Keyword | None, new: Keyword, before: Values, values: Values) -> bool:
    """Whether the text that a former label or catalog has for a keyword still serves."""
    if old is None or not same(values[new.attribute], before[old.attribute]):
        return False
    forms = {
        (each.type, each.format, each.unit, each.show_unit, each.quoted) for each in (old, new)
    }
    return len(forms) == 1 or values[new.attribute] is None


def new_label(layout: Layout, content: LabelContent, former: FormerLabel | None) -> bytes:
    pointers = {f"^{name}": raw for name, raw in content.pointers.items()}
    blocks: dict[tuple[str, str] | None, list[Node]] = {None: []}
    for keyword in layout.label:
        raw = pointers.pop(keyword.name, None) or _spelling(keyword, content.values, former)
        if raw is None and keyword.attribute in content.unknown:
            raw = spell_value(content.unknown[keyword.attribute])
        if raw is not None:
            blocks.setdefault(keyword.within, []).append(Node(keyword.name, raw))
    nodes, others = blocks.pop(None), []
    layouts = [layout, former.layout] if former else [layout]
    covered = {keyword.key for each in layouts for keyword in each.label}
    if former:
        tables = {table.name for each in layouts for table in each.tables}
        objects = {name: each for name, each in former.objects.items() if name not in tables}
        covered |= {
            each.pointer.name
            for each in former.objects.values()
            if each.pointer and each.pointer.name[0] == "^"
        } | {f"^{name}" for name in tables}
        nodes += [
            copy_as_node(statement)
            for key, statement in former.statements.items()
            if key == statement.name and key not in covered and not key.startswith(("CCSD", "NJPL"))
        ]
        for name, each in objects.items():
            if each.pointer:
                pointers.setdefault(f"^{name}", copy_as_node(each.pointer).raw)
        others = [_carried(b, covered, blocks) for b in former.document.blocks if b.kind == "GROUP"]
        others += [_carried(o.block, covered, blocks)._replace(raw=n) for n, o in objects.items()]
        # A block goes when the revision has taken all of its keywords away.
        gone = {keyword.within for keyword in former.layout.label}
        others = [each for each in others if each.children or (each.name, each.raw) not in gone]
    table_nodes = [
        _table_node(table, content.rows[table.name], former, covered, blocks, layout.dialect)
        for table in layout.tables
    ]
    nodes += [Node(name, raw) for name, raw in pointers.items()]
    nodes += [Node(*within, children) for within, children in blocks.items() if within]
    nodes += others + table_nodes
    if layout.dialect == "native":
        names = {f"^{table.name}": f"^{table.pointer}" for table in layout.tables if table.pointer}
        nodes = [node._replace(name=names.get(node.name, node.name)) for node in nodes]
    else:
        nodes = [Node("PDS_VERSION_ID", "PDS3"), *(n for n in nodes if n.name != "PDS_VERSION_ID")]
    return render_label(nodes, layout.tables[0].line_ending or "\r\n")


def _spelling(keyword: Keyword, values: Values, former: FormerLabel | None) -> str | None:
    if former:
        old = next((k for k in former.layout.label if k.attribute == keyword.attribute), None)
        statement = old and former.statements.get(old.key)
        if statement and keeps_its_spelling(old, keyword, former.values, values):
            return copy_as_node(statement).raw
    value = values[keyword.attribute]
    return None if value is None else keywords.spell(keyword, keywords.make_writable(value))


Blocks = dict[tuple[str, str] | None, list[Node]]
"""The spec's keywords that are still to be placed, by the GROUP or OBJECT that they go in."""


def _carried(block: Block, covered: Collection[str], blocks: Blocks) -> Node:
    children = blocks.pop((block.kind, block.name), [])
    for item in block.items:
        if isinstance(item, Block):
            children.append(_carried(item, covered, blocks))
        elif f"{block.name}/{item.name}" not in covered:
            children.append(copy_as_node(item))
    return Node(block.kind, block.name, children)


def _table_keywords(table: TableLayout, rows: int) -> dict[str, Any]:
    description = {"DESCRIPTION": as_label_text(table.description)} if table.description else {}
    return list_table_keywords(table, rows) | description


def _table_node(
    table: TableLayout,
    rows: int,
    former: FormerLabel | None,
    covered: Collection[str],
    blocks: Blocks,
    dialect: Dialect,
) -> Node:
    nodes = {node.name: node for node in build_keyword_nodes(_table_keywords(table, rows))}
    columns: dict[str, tuple[TableLayout, Column, LabelColumn]] = {}
    if former and table.name in former.tables:
        described, old = former.tables[table.name], former.layout.table(table.name)
        from_spec = _table_keywords(old, rows)
        for name, statement in described.statements.items():
            is_own = statement.value != from_spec.get(name)
            if is_own and name not in TABLE_KEYWORDS and f"{table.name}/{name}" not in covered:
                nodes[name] = copy_as_node(statement)
        found = index_columns_by_name(old, described)
        for column in old.columns:
            if normalize_name(column.name) in found:
                columns[column.attribute] = old, column, found[normalize_name(column.name)]
    children = [*nodes.values(), *blocks.pop(("OBJECT", table.name), [])]

    def statements(column: Column, number: int) -> list[Node]:
        own = {
            node.name: node
            for node in build_keyword_nodes(list_stated_keywords(table, column, number))
        }
        extra = (
            _keep_own_terms(own, column, *columns[column.attribute])
            if column.attribute in columns
            else []
        )
        return [*own.values(), *extra]

    if table.is_listed or dialect == "pds3":
        children += build_column_objects(table, statements)
    return Node("OBJECT", table.name, children)


def _keep_own_terms(
    nodes: dict[str, Node], new: Column, table: TableLayout, old: Column, found: LabelColumn
) -> list[Node]:
    """Put into a column's `nodes` what its former label said beyond the spec. Return the rest."""
    statements, factor = found.block.statements, find_conversion(old, new)
    errata = dict(old.label_said + old.label_says)
    for name, (value, _) in find_departures(table, old, found, table.prefix_bytes).items():
        if name not in ("UNIT", *FILL_KEYWORDS) or (
            name in errata and is_same_value(name, value, errata[name])
        ):
            continue
        said = f"{old.name}: the label says {name} = {quote(value)}, unlike the spec"
        if factor != NO_CHANGE or (old.scale, old.offset) != (new.scale, new.offset):
            raise ValueError(
                f"{said}, so its values cannot be converted; correct the spec or label"
            )
        if name != "UNIT" and name in nodes:  # the spec's own fill takes another keyword
            spare = next((k for k in FILL_KEYWORDS if k not in nodes and k not in statements), None)
            if spare is None:
                raise ValueError(f"{said}, and a label has no room for both")
            nodes[spare] = nodes[name]._replace(name=spare)
        nodes[name] = copy_as_node(statements[name])
    if description := statements.get("DESCRIPTION"):
        text = as_label_text(unquote(copy_as_node(description).raw))
        forms = (
            table,
            replace(table, column_keywords=()),
            replace(table, column_keywords=("DESCRIPTION",)),
        )
        if text not in (list_stated_keywords(each, old, 1).get("DESCRIPTION") for each in forms):
            if new.fills and new.fills != old.fills:
                text += f" {describe_fills(new)}"
            nodes["DESCRIPTION"] = Node("DESCRIPTION", spell_value(text.strip()))
    if new.is_binary and old.reads_like(new) and "FORMAT" in statements:
        nodes["FORMAT"] = copy_as_node(statements["FORMAT"])  # it says only how to show the values
    extra = []
    for item in (each for each in found.block.items if each.name not in COLUMN_KEYWORDS):
        number = read_bare_value(item) if isinstance(item, Statement) else None
        if (
            factor
            and factor != NO_CHANGE
            and _IN_THE_UNIT.fullmatch(item.name)
            and isinstance(number, int | float)
        ):
            extra.append(Node(item.name, spell_value(convert_number(old, new, number))))
        else:
            extra.append(copy_as_node(item))
    return extra
