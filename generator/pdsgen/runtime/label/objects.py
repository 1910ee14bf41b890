"""Finds a label's data objects, each with its pointer, and the statements around them."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from ..base import frozen
from ..layout import Layout, TableLayout
from ..odl import Block, Document, Statement, parse
from .flattening import add_table_names
from .names import number_repeats
from .statements import find_nearest


@frozen
class LabelObject:
    """An object that describes some data, such as a TABLE."""

    block: Block
    scopes: tuple[Block, ...]
    """The FILE objects around it, innermost first, and then the label."""
    pointer: Statement | None


def find_objects(document: Document, tables: Iterable[TableLayout] = ()) -> dict[str, LabelObject]:
    """Return the data objects by name, looking inside FILE objects.

    `tables` are those that a spec expects. It may say that one has a pointer of another name, or
    that it needs no object, and then an empty object stands in. If it has lines of samples, the
    object's LINES is also found as its ROWS.
    """
    in_order = list(_walk_objects((document,)))
    names = number_repeats([label_object.block.name for label_object in in_order])
    objects = dict(zip(names, in_order, strict=True))
    for table in tables:
        if table.lines_of_samples and table.name in objects:
            label_object = objects[table.name]
            objects[table.name] = replace(label_object, block=add_table_names(label_object.block))
        has_usual_object_and_pointer = table.is_listed and not table.pointer
        if has_usual_object_and_pointer:
            continue
        if table.name not in objects and not table.is_listed:
            empty_block = parse(b"", document.file)
            objects[table.name] = LabelObject(empty_block, (document,), pointer=None)
        if table.name in objects:
            objects[table.name] = _attach_table_pointer(objects[table.name], table)
    return objects


def _attach_table_pointer(label_object: LabelObject, table: TableLayout) -> LabelObject:
    """Give an object the pointer with the table's name, or else the one that the spec names."""
    pointer = find_nearest(label_object.scopes, f"^{table.name}")
    if pointer is None and table.pointer:
        pointer = find_nearest(label_object.scopes, f"^{table.pointer}")
    return replace(label_object, pointer=pointer or label_object.pointer)


def _walk_objects(scopes: tuple[Block, ...]) -> Iterator[LabelObject]:
    """Yield the data objects of the innermost scope, and of the FILE objects within it."""
    scope = scopes[0]
    is_within_file_object = len(scopes) > 1
    blocks = [block for block in scope.blocks if block.kind == "OBJECT"]
    for block in blocks:
        if block.name == "FILE" or block.name.endswith("_FILE"):
            yield from _walk_objects((block, *scopes))
            continue
        pointer = find_nearest(scopes, f"^{block.name}")
        if pointer is None and len(blocks) == 1:
            pointer = _find_only_table_pointer(scope)  # ^TABLE for an INDEX_TABLE, say
        if pointer is None and is_within_file_object:
            pointer = scope.statements.get("FILE_NAME")
        yield LabelObject(block, scopes, pointer)


def _find_only_table_pointer(scope: Block) -> Statement | None:
    names = [name for name in scope.statements if name.startswith("^") and name.endswith("TABLE")]
    return scope.statements[names[0]] if len(names) == 1 else None


def find_block(document: Document, within: tuple[str, str]) -> Block | None:
    """Find the first block at any depth that is as `within` says, such as ("GROUP", "GEOMETRY")."""
    for block in document.walk():
        if (block.kind, block.name) == within:
            return block
    return None


def gather_product_statements(main: LabelObject | None, document: Document) -> dict[str, Statement]:
    """Merge the label's statements with those of the FILE objects around its main table.

    Where a keyword stands in several of them, the innermost counts.
    """
    scopes = main.scopes if main else (document,)
    statements: dict[str, Statement] = {}
    for scope in reversed(scopes):
        statements |= scope.statements
    return statements


def gather_label_statements(
    document: Document, objects: Mapping[str, LabelObject], layout: Layout
) -> dict[str, Statement]:
    """Return the statements that a layout's keywords may be among, each by a keyword's `key`."""
    main_table = layout.tables[0]
    statements = gather_product_statements(objects.get(main_table.name), document)

    # A pointer of another name also stands under its table's name.
    for table in layout.tables:
        if table.pointer and f"^{table.pointer}" in statements:
            statements.setdefault(f"^{table.name}", statements[f"^{table.pointer}"])

    for within, listed_keys in layout.keys_by_block.items():
        block = find_block(document, within)
        if block is None:
            continue
        for name, statement in block.statements.items():
            key = f"{block.name}/{name}"
            # An object has keywords that describe its data, which a spec need not list.
            if block.kind == "GROUP" or key in listed_keys:
                statements[key] = statement
    return statements
