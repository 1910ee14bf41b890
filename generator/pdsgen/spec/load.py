"""Loads a spec file, and gives either its resolved model or all of its mistakes at once."""

from pathlib import Path

from ..runtime.base import limits
from ..runtime.layout import Layout
from .errata import list_errata
from .examples import resolve_name_examples, resolve_row_examples
from .history import History
from .holdings import resolve_holdings
from .identifiers import find_objection
from .layouts import resolve_layout
from .model import About, Example, Revision, Spec, TitlePage
from .nodes import ONLY_REVISION, Node
from .problems import Problems
from .samples import make_sample
from .scope import Scope
from .shape import check_shape
from .yaml_parser import parse_yaml


def load_spec(path: Path) -> Spec:
    """Load a spec. Raises SpecError, with every mistake that one run can find."""
    with path.open("rb") as stream:
        data = stream.read(limits.SPEC_BYTES + 1)  # one more byte shows that it is too large
    return parse_spec(data, path)


def parse_spec(data: bytes, path: Path) -> Spec:
    """Do as `load_spec` does, with bytes that need not be in a file yet."""
    problems = Problems(str(path))
    root = parse_yaml(data, problems)
    check_shape(root, problems)
    if root.invalid or not root.get("language"):
        raise problems.as_error()
    _check_package_name(root, problems)

    revision_nodes = _find_revisions(root, problems)
    history = History()
    scopes = [Scope(id, list(revision_nodes), problems, history) for id in revision_nodes]
    layouts = [resolve_layout(scope, root) for scope in scopes]
    _check_arguments_of_create(root, layouts, problems)
    name_examples = resolve_name_examples(scopes[-1], root, layouts)
    row_examples = resolve_row_examples(scopes[-1], root, layouts)
    holdings = resolve_holdings(root, layouts, problems)
    problems.raise_if_any()

    # Each revision has a sample product, which can be made only of a sound layout.
    revisions = []
    for scope, layout in zip(scopes, layouts, strict=True):
        node = revision_nodes[scope.revision]
        revisions.append(_make_revision(scope, root, node, layout, row_examples))
    problems.raise_if_any()

    distribution = root.get_section("distribution")
    return Spec(
        file_name=path.name,
        package=root.get_text("package"),
        revisions=tuple(revisions),
        name_examples=name_examples,
        row_examples=row_examples,
        holdings=holdings,
        version=distribution.get_text("version"),
        license=distribution.get_text("license"),
        warnings=problems.describe(problems.warnings),
    )


def _check_package_name(root: Node, problems: Problems) -> None:
    package = root.get("package")
    if package is None:
        return
    if objection := find_objection(package.text, "package"):
        problems.add(package, f'the package name "{package.text}" {objection}')


def _find_revisions(root: Node, problems: Problems) -> dict[str, Node]:
    """Find the node of each revision, by its id."""
    revisions: dict[str, Node] = {}
    for node in root.get_list("revisions"):
        id = node.get("id")
        if id is None:
            continue
        is_repeated = any(id.text.lower() == earlier.lower() for earlier in revisions)
        if is_repeated or id.text.startswith(("-", "+", ".")):
            message = (
                f"the revision {id.text} is repeated, or does not begin with a letter or digit"
            )
            problems.add(id, message)
        revisions[id.text] = node
    return revisions or {ONLY_REVISION: Node(root.line, root.column, {})}


def _check_arguments_of_create(root: Node, layouts: list[Layout], problems: Problems) -> None:
    """Report an attribute that would name two arguments of `Product.create`.

    That method takes each table, and each keyword of any section whose value is free.
    """
    section_of = {}
    for layout in layouts:
        for table in layout.tables:
            section_of[table.attribute] = "tables"
    for layout in layouts:
        for section, keywords in layout.sections.items():
            free_keywords = [keyword for keyword in keywords if keyword.is_free]
            for keyword in free_keywords:
                first_section = section_of.setdefault(keyword.attribute, section)
                if first_section == section:
                    continue
                section_node = root.get_section(section)
                problems.add_if_first(
                    section_node.keys.get(keyword.name, section_node),
                    f'"{keyword.attribute}" is in both {first_section} and {section}; '
                    'relate them with "equals", or give one another "attribute"',
                )


def _make_revision(
    scope: Scope, root: Node, node: Node, layout: Layout, row_examples: tuple[Example, ...]
) -> Revision:
    try:
        sample = make_sample(layout, scope.examples, row_examples)
    except ValueError as error:
        message = f"no product can be made in revision {scope.revision}: {error}"
        raise scope.problems.fatal(node, message) from None
    return Revision(
        id=scope.revision,
        date=scope.get_prose(node, "date"),
        summary=scope.get_prose(node, "summary"),
        reconstructed=scope.get_value(node, "reconstructed", default=False),
        about=_resolve_about(scope, root.get_section("product")),
        title_page=_resolve_title_page(scope, root.get_section("document")),
        layout=layout,
        errata=list_errata(scope, root, layout),
        physical_ranges=frozenset(scope.physical_ranges),
        reasons=scope.reasons,
        sample=sample,
    )


def _resolve_title_page(scope: Scope, document: Node) -> TitlePage:
    return TitlePage(
        number=scope.get_prose(document, "number"),
        authors=tuple(author.text for author in scope.get_list(document, "authors")),
        organisation=scope.get_prose(document, "organisation"),
    )


def _resolve_about(scope: Scope, product: Node) -> About:
    notes = []
    for heading, _ in product.get_pairs("notes"):
        if text := scope.get_text(product.get_section("notes"), heading.text):
            notes.append((heading.text, text))
    return About(
        title=scope.get_prose(product, "title"),
        name=scope.get_prose(product, "name"),
        id=scope.get_prose(product, "id"),
        level=scope.get_prose(product, "level"),
        data_type=scope.get_prose(product, "data_type"),
        format=scope.get_text(product, "format") or "detached",
        description=scope.get_text(product, "description"),
        source=scope.get_prose(product, "source"),
        notes=tuple(notes),
    )
