"""Follows a spec's references to its tables, columns and keywords, by any of their names."""

from collections.abc import Iterable
from typing import NamedTuple

from ..runtime.label import RELATIONS
from ..runtime.layout import Column, ColumnPath, Keyword, Relation, TableLayout
from .nodes import Node
from .scope import Scope


class TableColumn(NamedTuple):
    table: TableLayout
    column: Column

    @property
    def path(self) -> ColumnPath:
        return self.table.name, self.column.name


class Derivation(NamedTuple):
    """What `equals` says of a keyword. Both parts are None if it says nothing."""

    relation: Relation | None = None
    value_type: str | None = None


class References:
    """What a relation, a rule or a panel may refer to in one revision.

    A name that no revision has is always a mistake. A name that only this revision lacks is one
    too, unless the caller says that it may be absent.
    """

    def __init__(self, scope: Scope, root: Node, tables: Iterable[TableLayout]) -> None:
        self.scope = scope
        self.tables = {table.name: table for table in tables}
        self.column_names: dict[str, dict[str, str | None]] = {}
        """For each table of any revision, a map from every name of a column to its name now.

        A renamed column gives {"ALT": "HEIGHT", "HEIGHT": "HEIGHT"}. An absent one maps to None.
        """
        for key, node in root.get_pairs("tables"):
            self.column_names[key.text.upper()] = _map_column_names(scope, node)
        self.keyword_names = _list_keyword_names(scope, root)
        """Each name that a label keyword has in any revision."""
        self.keywords: dict[str, Keyword] = {}
        """The label keywords that are resolved so far, by each name that a reference may use."""

    def add_keyword(self, key: Node, node: Node, keyword: Keyword) -> None:
        """Let later references find a keyword. Its key wins over another keyword's later name."""
        for name in self.scope.list_names(node):
            if name:
                self.keywords.setdefault(name.upper(), keyword)
        self.keywords[key.text.upper()] = keyword

    def find_table(
        self, place: Node, name: str, *, may_be_absent: bool = False
    ) -> TableLayout | None:
        if name not in self.tables:
            self._report_absence(place, "table", name, list(self.column_names), may_be_absent)
        return self.tables.get(name)

    def find_column(self, reference: Node, *, may_be_absent: bool = False) -> TableColumn | None:
        """Follow TABLE/COLUMN, or COLUMN in the main table, to a column of single cells."""
        found = self.find_column_or_array(reference, may_be_absent=may_be_absent)
        if found and found.column.items:
            message = f"{found.column.name} has several items; one cell is needed here"
            self.scope.problems.add(reference, message)
            return None
        return found

    def find_column_or_array(
        self, reference: Node, *, may_be_absent: bool = False
    ) -> TableColumn | None:
        """Follow TABLE/COLUMN, or COLUMN in the main table, to a column with or without items."""
        table_name, name = self._split_column_reference(reference.text)
        table = self.tables.get(table_name)
        # If not even the table is known, that has been reported, and the column need not be.
        names_now = self.column_names.get(table_name, {name: None})
        name_now = names_now.get(name)
        if table is None or name_now is None or name_now not in table.by_name:
            self._report_absence(reference, "column", name, list(names_now), may_be_absent)
            return None
        return TableColumn(table, table.by_name[name_now])

    def _split_column_reference(self, reference: str) -> tuple[str, str]:
        table_name, _, name = reference.partition("/")
        if table_name in self.column_names and name:
            return table_name, name
        table_names = list(self.column_names)
        main_table = table_names[0] if table_names else ""
        return main_table, reference

    def find_keyword(self, reference: Node, *, may_be_absent: bool = False) -> Keyword | None:
        name = reference.text.upper()
        if name not in self.keywords:
            self._report_absence(reference, "keyword", name, self.keyword_names, may_be_absent)
        return self.keywords.get(name)

    def _report_absence(
        self, place: Node, noun: str, name: str, declared: list[str], may_be_absent: bool
    ) -> None:
        problems = self.scope.problems
        if name not in declared:
            problems.add_unknown(place, noun, name, declared)
        elif not may_be_absent:
            problems.add_if_first(place, f"revision {self.scope.revision} has no {noun} {name}")

    def resolve_derivation(self, node: Node) -> Derivation:
        """Resolve a keyword's `equals`, such as `{first: TIME}` or `{label: START_TIME}`."""
        pairs = self.scope.get_pairs(node, "equals")
        if not pairs:
            return Derivation()
        key, target = pairs[0]  # the language allows only one
        relation_name = key.text
        if relation_name in ("first", "last"):
            return self._derive_from_column(relation_name, target)
        if relation_name == "label":
            return self._derive_from_keyword(target)
        return self._derive_from_table(relation_name, target)

    def _derive_from_column(self, relation_name: str, target: Node) -> Derivation:
        source = self.find_column(target)
        if source is None:
            return Derivation()
        relation = Relation(relation_name, source.column.name, source.table.name)
        return Derivation(relation, source.column.kind)

    def _derive_from_keyword(self, target: Node) -> Derivation:
        source = self.find_keyword(target)
        if source is None:
            return Derivation()
        if source.equals and not _can_be_copied(source.equals):
            message = f"{source.name} is itself derived; name what it derives from"
            self.scope.problems.add(target, message)
        return Derivation(Relation("label", source.key), source.type)

    def _derive_from_table(self, relation_name: str, target: Node) -> Derivation:
        table = self.find_table(target, target.text.upper())
        relation = Relation(relation_name, table.name) if table else None
        return Derivation(relation, RELATIONS[relation_name].type)

    def find_source_keyword(self, relation: Relation) -> Keyword | None:
        """Find the label keyword that a relation copies, if it copies one."""
        if relation.kind != "label":
            return None
        for keyword in self.keywords.values():
            if keyword.key == relation.target:
                return keyword
        return None

    def find_source_unit(self, relation: Relation) -> str | None:
        """Find the unit of the column or keyword that a relation takes its value from."""
        if relation.table:
            return self.tables[relation.table].by_name[relation.target].unit
        source = self.find_source_keyword(relation)
        return source.unit if source else None


def _can_be_copied(relation: Relation) -> bool:
    """Say whether a keyword with this relation gets its value before other keywords copy it."""
    return relation.kind != "label" and not RELATIONS[relation.kind].of_files


def _map_column_names(scope: Scope, table: Node) -> dict[str, str | None]:
    names_now: dict[str, str | None] = {}
    for column in table.get_list("columns"):
        for name in scope.list_names(column):
            if scope.includes(column):
                names_now[name] = scope.get_prose(column, "name")
            else:
                names_now.setdefault(name, None)
    return names_now


def _list_keyword_names(scope: Scope, root: Node) -> list[str]:
    names = list(root.get_section("label").value)
    for _, node in root.get_pairs("label"):
        names += [name for name in scope.list_names(node) if name]
    return [name.upper() for name in names]
