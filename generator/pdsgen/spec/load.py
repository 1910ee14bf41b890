"""A spec file to its resolved model, or to all of its mistakes at once."""

from collections.abc import Callable, Iterator
from pathlib import Path

from ..runtime.base import limits
from ..runtime.layout import Layout, names
from .errata import resolve_errata
from .examples import name_example, row_example
from .identifiers import objection
from .layouts import resolve_layout
from .model import About, Example, Holdings, Revision, Spec
from .nodes import Node, parse_yaml
from .problems import Problems
from .samples import make_sample
from .scope import Memory, Scope
from .shape import check_shape


def load_spec(path: Path) -> Spec:
    """Raises SpecError, with every mistake that one run can find."""
    with path.open("rb") as stream:
        return parse_spec(stream.read(limits.SPEC_BYTES + 1), path)


def parse_spec(data: bytes, path: Path) -> Spec:
    problems = Problems(str(path))
    root = parse_yaml(data, problems)
    check_shape(root, problems)
    if root.invalid or not root.get("language"):
        raise problems.error()
    if (package := root.get("package")) and (cause := objection(package.text, "package")):
        problems.add(package, f'the package name "{package.text}" {cause}')

    declared, memory = _revisions(root, problems), Memory()
    scopes = [Scope(each, list(declared), problems, memory) for each in declared]
    layouts = {scope.revision: resolve_layout(scope, root) for scope in scopes}
    _check_arguments(root, list(layouts.values()), problems)
    name_examples, row_examples = (
        tuple(_examples(root, kind, layouts, scopes[-1])) for kind in ("names", "rows")
    )
    holdings = _holdings(root, list(layouts.values()), problems)
    if problems.found:
        raise problems.error()

    revisions = []
    for scope in scopes:
        node, layout = declared[scope.revision], layouts[scope.revision]
        try:
            sample = make_sample(layout, scope.examples, row_examples)
        except ValueError as error:
            raise problems.fatal(
                node, f"no product can be made in revision {scope.revision}: {error}"
            ) from None
        revisions.append(
            Revision(
                id=scope.revision,
                date=scope.prose(node, "date"),
                summary=scope.prose(node, "summary"),
                reconstructed=scope.value(node, "reconstructed", False),
                about=_about(scope, root.value["product"]),
                layout=layout,
                own_ranges=frozenset(scope.own_ranges),
                reasons=scope.reasons,
                sample=sample,
            )
        )
    if problems.found:
        raise problems.error()
    errata = tuple(dict.fromkeys(resolve_errata(root, revisions)))
    distribution = root.get("distribution") or Node(1, 1)
    return Spec(
        path.name,
        root.word("package"),
        tuple(revisions),
        errata,
        name_examples,
        row_examples,
        holdings,
        distribution.word("version"),
        distribution.word("license"),
    )


def _revisions(root: Node, problems: Problems) -> dict[str, Node]:
    declared: dict[str, Node] = {}
    for node in root.members("revisions"):
        if at := node.get("id"):
            if at.text.lower() in map(str.lower, declared) or at.text.startswith(("-", "+", ".")):
                problems.add(
                    at,
                    f"the revision {at.text} is repeated, or does not begin with a letter or digit",
                )
            declared[at.text] = node
    return declared or {"1": Node(root.line, root.column, {})}


def _about(scope: Scope, node: Node) -> About:
    words = {
        key: scope.prose(node, key)
        for key in ("title", "name", "id", "level", "data_type", "source")
    }
    return About(
        **words,
        format=scope.text(node, "format") or "detached",
        description=scope.text(node, "description"),
        notes=tuple(
            (key.text, text)
            for key, _ in node.items("notes")
            if (text := scope.text(node.value["notes"], key.text))
        ),
    )


def _check_arguments(root: Node, layouts: list[Layout], problems: Problems) -> None:
    """Tables and free values are all arguments of `Product.create`, so they share one namespace."""
    owners = {table.attribute: "tables" for layout in layouts for table in layout.tables}
    for layout in layouts:
        for section, members in layout.sections.items():
            for keyword in members:
                other = (
                    owners.setdefault(keyword.attribute, section) if keyword.is_free else section
                )
                if other != section and not problems.found:
                    node = root.get(section) or root
                    problems.add(
                        node.keys.get(keyword.name, node),
                        f'"{keyword.attribute}" is in both {other} and {section}; relate them with '
                        '"equals", or give one another "attribute"',
                    )


def _examples(
    root: Node, kind: str, layouts: dict[str, Layout], newest: Scope
) -> Iterator[Example]:
    examples, problems = root.get("examples"), newest.problems
    source = root.get("tables" if kind == "rows" else "name")
    # A mistake in the layout would make every example wrong as well.
    is_sound = not (kind == "rows" and source is None) and not (
        source and _has_problem(root, source, problems)
    )
    for node in examples.members(kind) if examples else []:
        at = node.get("revision")
        if (at is None or newest.index(at) is not None) and is_sound and not node.is_damaged:
            check = row_example if kind == "rows" else name_example
            fitting = (r for r in reversed(layouts) if _fits(check, node, layouts[r]))
            revision = at.text if at else next(fitting, newest.revision)
            if example := check(node, layouts[revision], problems):
                yield example


def _fits(check: Callable[[Node, Layout, Problems], object], node: Node, layout: Layout) -> bool:
    check(node, layout, trial := Problems(""))
    return not trial.found


def _has_problem(root: Node, section: Node, problems: Problems) -> bool:
    end = min((key.line for key in root.keys.values() if key.line > section.line), default=10**9)
    return section.is_damaged or any(section.line <= line < end for line, *_ in problems.found)


def _holdings(root: Node, layouts: list[Layout], problems: Problems) -> Holdings | None:
    node = root.get("archive")
    if node is None or node.is_damaged:
        return None
    pairs = [pair.as_list() for pair in node.members("pairs")]
    source = root.get("name")
    for at in (
        name
        for pair in pairs
        for name in pair
        if not (source and _has_problem(root, source, problems))
    ):
        if not any(names.parse_stem(layout.naming, at.text) for layout in layouts):
            problems.add(at, f"{at.text} is not a name in any revision")
    counts = tuple((key.text, int(value.value)) for key, value in node.items("counts"))
    return Holdings(
        " ".join(node.word("description").split()),
        counts,
        tuple((a.text, b.text) for a, b in pairs),
    )
