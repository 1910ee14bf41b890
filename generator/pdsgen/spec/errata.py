"""A spec's errata, with those of its tables and columns put into words."""

from collections.abc import Iterator
from dataclasses import replace

from ..runtime.base import quote
from ..runtime.label import table_terms, true_terms
from ..runtime.layout import Layout
from .model import Erratum
from .nodes import Node


def resolve_errata(root: Node, layouts: list[Layout]) -> Iterator[Erratum]:
    """Those of tables and columns, in words, and then the spec's own list."""
    for key, node in root.items("tables"):
        for owner in (node, *node.members("columns")):
            if erratum := owner.get("erratum"):
                name = " ".join(owner.word("name").split())
                yield from _label_erratum(key.text.upper(), name, erratum, layouts)
    for node in root.members("errata"):
        yield Erratum(
            *(
                " ".join(node.word(key).split())
                for key in ("title", "document", "decision", "reason")
            )
        )


def _label_erratum(
    table_name: str, name: str, node: Node, layouts: list[Layout]
) -> Iterator[Erratum]:
    for table in (t for layout in reversed(layouts) for t in layout.tables if t.name == table_name):
        owner = table.by_name.get(name) if name else table
        if owner is None or not owner.label_says:
            continue
        true = (
            true_terms(table, table.by_name[name])
            if name
            else table_terms(replace(table, label_says=()), None)
        )
        said = ", ".join(f"{key} = {quote(value)}" for key, value in owner.label_says)
        right = ", ".join(
            f"{key} = {quote(true[key])}" if key in true else f"no {key}"
            for key, _ in owner.label_says
        )
        decision = (
            f"It is read as {right}. A label may say either; "
            "new labels keep the defect, except in the pds3 dialect."
        )
        yield Erratum(
            name or table_name,
            f"The label has {said}.",
            decision,
            " ".join(node.word("reason").split()),
        )
        return
