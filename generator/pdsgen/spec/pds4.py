"""Resolves a spec's `pds4` section, which has what a PDS4 label needs beyond the layout."""

from ..runtime.layout import Pds4, Pds4Context
from .nodes import Node
from .scope import Scope


def resolve_pds4(scope: Scope, root: Node) -> Pds4 | None:
    section = root.get("pds4")
    if section is None or section.is_damaged:
        return None
    package = root.get_text("package").rstrip("_")
    citation = section.get_section("citation")
    observing_system = [_read_context(node) for node in section.get_list("observing_system")]
    return Pds4(
        title=scope.get_prose(root.get_section("product"), "title"),
        bundle=section.get_text("bundle", default=f"urn:nasa:pds:placeholder_{package}"),
        investigation=_find_context(section, "investigation"),
        observing_system=tuple(observing_system),
        target=_find_context(section, "target"),
        collection=section.get_text("collection", default="data"),
        version=section.get_text("version", default="1.0"),
        processing_level=section.get_text("processing_level") or None,
        year=scope.get_integer(citation, "year"),
        citation=scope.get_prose(citation, "description"),
        authors=tuple(author.text for author in citation.get_list("authors")),
    )


def _find_context(section: Node, key: str) -> Pds4Context | None:
    node = section.get(key)
    return _read_context(node) if node else None


def _read_context(node: Node) -> Pds4Context:
    name = node.get_text("name") or "Unknown"
    identifier = node.get_text("id") or None
    return Pds4Context(name, node.get_text("type"), identifier)
