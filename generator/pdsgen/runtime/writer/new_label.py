"""Writing a label from the layout. What a stored label said beyond the spec is *carried* over."""

from dataclasses import dataclass, field

from ..label import LabelObject
from ..layout import Layout
from ..odl import Block, Node, copy_as_node, render_label
from .label_content import LabelContent
from .spec_keywords import SpecKeywords, spell_spec_keywords
from .stored_label import StoredLabel
from .table_object import build_table_object

_SFDU_PREFIXES = ("CCSD", "NJPL")
"""Old labels open with an SFDU statement, which wraps the stored file and so is not carried."""


@dataclass(frozen=True)
class _Carried:
    """What a stored label said beyond the spec, outside its tables."""

    statements: list[Node] = field(default_factory=list)
    pointers: dict[str, str] = field(default_factory=dict)
    """The spelling of the pointer to each object that is no table, by a name such as ^IMAGE."""
    blocks: list[Node] = field(default_factory=list)


def write_new_label(layout: Layout, content: LabelContent, stored: StoredLabel | None) -> bytes:
    spec_keywords = spell_spec_keywords(layout, content, stored)
    carried = _carry_over(stored, layout, spec_keywords) if stored else _Carried()
    tables = [
        build_table_object(
            table, content.row_counts[table.name], layout.dialect, spec_keywords, stored
        )
        for table in layout.tables
    ]
    pointers = dict(spec_keywords.other_pointers)
    for name, spelling in carried.pointers.items():
        if name not in spec_keywords.keys:
            pointers.setdefault(name, spelling)

    blocks = [*spec_keywords.build_remaining_blocks(), *carried.blocks]
    empty_objects = list_empty_objects(layout)

    nodes = [
        *spec_keywords.top_level,
        *carried.statements,
        *(Node(name, spelling) for name, spelling in pointers.items()),
        *(block for block in blocks if block.raw not in empty_objects),
        *tables,
        *(block for block in blocks if block.raw in empty_objects),
    ]
    if layout.dialect == "native":
        nodes = _use_native_pointer_names(nodes, layout)
    else:
        nodes = _put_version_first(nodes)
    # A binary table has no line end to lend to its label.
    return render_label(nodes, layout.tables[0].line_ending or "\r\n")


def list_empty_objects(layout: Layout) -> list[str]:
    """Name the objects that the spec points to and that are no tables. They have no bytes."""
    table_names = {table.name for table in layout.tables}
    pointers = [keyword.name for keyword in layout.label if keyword.name.startswith("^")]
    targets = [pointer.removeprefix("^") for pointer in pointers]
    return [name for name in targets if name not in table_names]


def _use_native_pointer_names(nodes: list[Node], layout: Layout) -> list[Node]:
    native_names = {
        f"^{table.name}": f"^{table.pointer}" for table in layout.tables if table.pointer
    }
    return [node._replace(name=native_names.get(node.name, node.name)) for node in nodes]


def _put_version_first(nodes: list[Node]) -> list[Node]:
    others = [node for node in nodes if node.name != "PDS_VERSION_ID"]
    return [Node("PDS_VERSION_ID", "PDS3"), *others]


def _carry_over(stored: StoredLabel, layout: Layout, spec_keywords: SpecKeywords) -> _Carried:
    table_names = {table.name for table in (*layout.tables, *stored.layout.tables)}
    other_objects = {
        name: data_object for name, data_object in stored.objects.items() if name not in table_names
    }
    statements = _carry_statements(stored, table_names, spec_keywords)
    pointers = {
        f"^{name}": copy_as_node(data_object.pointer).raw
        for name, data_object in other_objects.items()
        if data_object.pointer
    }
    blocks = _carry_blocks(stored, other_objects, spec_keywords)
    return _Carried(statements, pointers, blocks)


def _carry_statements(
    stored: StoredLabel, table_names: set[str], spec_keywords: SpecKeywords
) -> list[Node]:
    """Copy the top-level statements that are neither the spec's nor pointers to objects."""
    pointer_names = {f"^{name}" for name in table_names}
    for data_object in stored.objects.values():
        if data_object.pointer and data_object.pointer.name.startswith("^"):
            pointer_names.add(data_object.pointer.name)

    nodes = []
    for key, statement in stored.statements.items():
        is_top_level = key == statement.name  # The key of one within a block is BLOCK/NAME.
        is_written_elsewhere = key in spec_keywords.keys or key in pointer_names
        if is_top_level and not is_written_elsewhere and not key.startswith(_SFDU_PREFIXES):
            nodes.append(copy_as_node(statement))
    return nodes


def _carry_blocks(
    stored: StoredLabel, other_objects: dict[str, LabelObject], spec_keywords: SpecKeywords
) -> list[Node]:
    """Copy the groups, and the objects that are no tables."""
    groups = [block for block in stored.document.blocks if block.kind == "GROUP"]
    nodes = [_carry_block(group, spec_keywords) for group in groups]
    for name, data_object in other_objects.items():
        node = _carry_block(data_object.block, spec_keywords)
        nodes.append(node._replace(raw=name))  # A repeated name has a number, as its pointer does.

    # A block goes when the revision has taken all of its keywords away.
    blocks_of_spec = {keyword.within for keyword in stored.layout.label}
    kept_nodes = []
    for node in nodes:
        kind_and_name = (node.name, node.raw)
        was_emptied = kind_and_name in blocks_of_spec and not node.children
        if not was_emptied:
            kept_nodes.append(node)
    return kept_nodes


def _carry_block(block: Block, spec_keywords: SpecKeywords) -> Node:
    """Copy a block, with the spec's keywords for it in place of their stored statements."""
    children = spec_keywords.take_for_block(block.kind, block.name)
    for child in block.items:
        if isinstance(child, Block):
            children.append(_carry_block(child, spec_keywords))
        elif not spec_keywords.covers(block.name, child.name):
            children.append(copy_as_node(child))
    return Node(block.kind, block.name, children)
