"""Resolves the whole layout of one revision, from its tables to its marks."""

from dataclasses import replace

from ..runtime.layout import Keyword, Layout, Naming, TableLayout
from .dimensions import resolve_dimensions
from .identifiers import class_name
from .keywords import resolve_section
from .marks import add_marks
from .naming import resolve_name
from .nodes import Node
from .pds4 import resolve_pds4
from .plots import resolve_panels
from .references import References
from .rules import resolve_rules
from .scope import Scope
from .tables import resolve_table


def resolve_layout(scope: Scope, root: Node) -> Layout:
    """Resolve the parts in an order in which each refers only to those before it."""
    files = root.get_section("files")
    product = root.get_section("product")
    table_suffix = scope.get_text(files, "table") or ".TAB"
    is_attached = scope.get_text(product, "format") == "attached"

    table_nodes = _find_tables(scope, root)
    tables = _resolve_tables(scope, root, table_nodes, table_suffix)
    references = References(scope, root, tables)
    label = resolve_section(references, root, "label")
    catalog = _resolve_catalog(references, root)
    tables_with_rules = []
    for table, node in zip(tables, table_nodes.values(), strict=True):
        tables_with_rules.append(replace(table, rules=resolve_rules(references, node, table)))

    pattern, parts = resolve_name(references, root)
    label_suffix = scope.get_text(files, "label") or ".LBL"
    naming = Naming(
        pattern,
        parts,
        label=table_suffix if is_attached else label_suffix,
        catalog=_get_suffix(scope, files, "catalog") if catalog else None,
        data_set=_get_suffix(scope, files, "data_set"),
        thumbnail=_get_suffix(scope, files, "thumbnail"),
    )
    _check_catalog_has_fields_and_suffix(scope, root)
    _check_suffixes_differ(scope, files, naming, tables, is_attached)

    layout = Layout(
        revision=scope.revision,
        naming=naming,
        label=label,
        tables=tuple(tables_with_rules),
        catalog=catalog,
        has_more_keywords=scope.get_value(product, "more_keywords", default=False),
        pds4=resolve_pds4(scope, root),
        dimensions=resolve_dimensions(references, root),
    )
    layout = replace(layout, plot=resolve_panels(references, root, layout))
    return add_marks(references, root, layout)


def _find_tables(scope: Scope, root: Node) -> dict[Node, Node]:
    """Map the name's node to the table's node, for each table that this revision has."""
    return {key: node for key, node in root.get_pairs("tables") if scope.includes(node)}


def _resolve_tables(
    scope: Scope, root: Node, table_nodes: dict[Node, Node], suffix: str
) -> list[TableLayout]:
    declared = [key for key, _ in root.get_pairs("tables")]
    if not declared:
        return []
    main_key = declared[0]
    if main_key not in table_nodes:
        scope.problems.add(main_key, "the first table is the main one, and every revision has it")

    tables = []
    for key, node in table_nodes.items():
        tables.append(resolve_table(scope, key, node, suffix, is_main=key is main_key))

    names = {table.name for table in tables}
    classes = {class_name(table.attribute) for table in tables}
    if len(names) < len(tables) or len(classes) < len(tables):
        message = "two tables have the same name, or would in Python"
        scope.problems.add(root.value["tables"], message)
    return tables


def _get_suffix(scope: Scope, files: Node, key: str) -> str | None:
    return scope.get_text(files, key) or None


def _resolve_catalog(references: References, root: Node) -> tuple[Keyword, ...]:
    """Resolve the catalog's fields. A revision has none if it has taken the suffix away."""
    files = root.get_section("files")
    suffix_has_gone = files.get("catalog") and not _get_suffix(references.scope, files, "catalog")
    return () if suffix_has_gone else resolve_section(references, root, "catalog")


def _check_catalog_has_fields_and_suffix(scope: Scope, root: Node) -> None:
    files = root.get_section("files")
    has_fields = bool(root.get_pairs("catalog"))
    has_suffix = bool(files.get("catalog"))
    if has_fields != has_suffix and not root.is_damaged:
        message = 'a catalog needs both its fields, under "catalog", and its suffix, under "files"'
        scope.problems.add(files, message)


def _check_suffixes_differ(
    scope: Scope, files: Node, naming: Naming, tables: list[TableLayout], is_attached: bool
) -> None:
    table_suffixes = {table.file_suffix for table in tables}  # tables may share a file
    suffixes = [naming.catalog, naming.data_set, naming.thumbnail, *table_suffixes]
    if not is_attached:
        suffixes.append(naming.label)
    in_upper_case = [suffix.upper() for suffix in suffixes if suffix]
    if len(set(in_upper_case)) < len(in_upper_case):
        scope.problems.add(files, "two kinds of file have the same suffix")
