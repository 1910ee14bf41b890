"""A label's data objects, each with its pointer."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache

from ..layout import Layout, TableLayout
from ..odl import Block, Document, Statement, as_label_text, parse
from .pointers import find_nearest


@dataclass(frozen=True)
class LabelObject:
    block: Block
    scopes: tuple[Block, ...]
    """The FILE objects around it, innermost first, and then the label."""
    pointer: Statement | None


@lru_cache(maxsize=4096)
def normalize_name(text: str) -> str:
    """A name as it is compared, which is as a new label would hold it."""
    return as_label_text(text).upper()


def numbered(names: list[str]) -> list[str]:
    """Tell repeated names apart: A, A_2, A_3."""
    if len(taken := set(map(normalize_name, names))) == len(names):
        return names
    seen, unique = Counter[str](), []
    for name in names:
        key = normalize_name(name)
        seen[key] += 1
        if seen[key] > 1:
            while f"{key}_{seen[key]}" in taken:
                seen[key] += 1
            name = f"{name}_{seen[key]}"
        unique.append(name)
    return unique


def find_objects(document: Document, tables: Iterable[TableLayout] = ()) -> dict[str, LabelObject]:
    """The data objects by name, looking inside FILE objects.

    `tables` are those that a spec expects, and that may be pointed to otherwise or have no object.
    """
    found = list(_objects((document,)))
    objects = dict(zip(numbered([each.block.name for each in found]), found, strict=True))
    for table in tables:
        if table.is_listed and not table.pointer:
            continue
        own = objects.get(table.name)
        if own is None and table.is_listed:
            continue
        own = own or LabelObject(parse(b"", document.file), (document,), None)
        pointers = (find_nearest(own.scopes, f"^{name}") for name in (table.name, table.pointer))
        objects[table.name] = replace(own, pointer=next(filter(None, pointers), own.pointer))
    return objects


def _objects(scopes: tuple[Block, ...]) -> Iterator[LabelObject]:
    blocks = [block for block in scopes[0].blocks if block.kind == "OBJECT"]
    for block in blocks:
        if block.name == "FILE" or block.name.endswith("_FILE"):
            yield from _objects((block, *scopes))
            continue
        pointer = find_nearest(scopes, f"^{block.name}")
        if pointer is None and len(blocks) == 1:
            pointer = _only_table_pointer(scopes[0])  # ^TABLE for an INDEX_TABLE, say
        if pointer is None and len(scopes) > 1:
            pointer = scopes[0].statements.get("FILE_NAME")
        yield LabelObject(block, scopes, pointer)


def _only_table_pointer(scope: Block) -> Statement | None:
    names = [name for name in scope.statements if name.startswith("^") and name.endswith("TABLE")]
    return scope.statements[names[0]] if len(names) == 1 else None


def gather_product_statements(main: LabelObject | None, document: Document) -> dict[str, Statement]:
    """The keywords of a product: those of the label, and of the FILE object of its main table."""
    merged: dict[str, Statement] = {}
    for scope in reversed(main.scopes if main else (document,)):
        merged |= scope.statements
    return merged


def find_block(document: Document, within: tuple[str, str]) -> Block | None:
    """The first GROUP or OBJECT of this kind and name, at any depth."""
    for block in document.walk():
        if (block.kind, block.name) == within:
            return block
    return None


def gather_label_statements(
    document: Document, objects: Mapping[str, LabelObject], layout: Layout
) -> dict[str, Statement]:
    """The statements that a layout's keywords may be among, each by its `key`."""
    statements = gather_product_statements(objects.get(layout.tables[0].name), document)
    for table in layout.tables:
        if table.pointer and (pointer := statements.get(f"^{table.pointer}")):
            statements.setdefault(f"^{table.name}", pointer)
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
