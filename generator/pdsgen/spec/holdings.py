"""Resolves a spec's `archive` section, which tells what the real archive holds."""

from ..runtime.layout import Layout, names
from .model import Holdings
from .nodes import Node
from .problems import Problems


def resolve_holdings(root: Node, layouts: list[Layout], problems: Problems) -> Holdings | None:
    archive = root.get("archive")
    if archive is None or archive.is_damaged:
        return None
    can_check_names = not problems.has_any_in(root, root.get("name"))
    pairs = []
    for pair in archive.get_list("pairs"):
        first, second = pair.as_list()
        pairs.append((first.text, second.text))
        if can_check_names:
            _check_name(first, layouts, problems)
            _check_name(second, layouts, problems)
    counts = [(thing.text, int(count.value)) for thing, count in archive.get_pairs("counts")]
    return Holdings(archive.get_prose("description"), tuple(counts), tuple(pairs))


def _check_name(name: Node, layouts: list[Layout], problems: Problems) -> None:
    if not any(names.parse_stem(layout.naming, name.text) for layout in layouts):
        problems.add(name, f"{name.text} is not a name in any revision")
