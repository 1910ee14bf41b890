"""The `pds4` section of a spec."""

from ..runtime.layout import Pds4, Pds4Context
from .nodes import Node
from .scope import Scope


def resolve_pds4(scope: Scope, root: Node) -> Pds4 | None:
    if (node := root.get("pds4")) is None or node.is_damaged:
        return None
    citation, product = node.get("citation") or Node(0, 0, {}), root.get("product") or node
    investigation, target = (node.get(key) for key in ("investigation", "target"))
    return Pds4(
        title=scope.prose(product, "title"),
        bundle=node.word("bundle", f"urn:nasa:pds:placeholder_{root.word('package').rstrip('_')}"),
        investigation=_context(investigation) if investigation else None,
        observing_system=tuple(map(_context, node.members("observing_system"))),
        target=_context(target) if target else None,
        collection=node.word("collection", "data"),
        version=node.word("version", "1.0"),
        processing_level=node.word("processing_level") or None,
        year=scope.count(citation, "year"),
        citation=scope.prose(citation, "description"),
        authors=tuple(each.text for each in citation.members("authors")),
    )


def _context(node: Node) -> Pds4Context:
    return Pds4Context(node.word("name") or "Unknown", node.word("type"), node.word("id") or None)
