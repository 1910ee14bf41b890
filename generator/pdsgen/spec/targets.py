"""Following a spec's references to its tables, columns and keywords, by any of their names."""

from dataclasses import dataclass, field

from ..runtime.label import RELATIONS
from ..runtime.layout import Column, Keyword, Relation, TableLayout
from .nodes import Node
from .scope import Scope


@dataclass
class Targets:
    """What a relation may refer to in one revision."""

    scope: Scope
    tables: dict[str, TableLayout]
    declared: dict[str, dict[str, str | None]]
    """For each table, every name that a column ever has, with its name in this revision."""
    label: dict[str, Keyword] = field(default_factory=dict)
    """By each name that a reference may use."""
    declared_label: list[str] = field(default_factory=list)

    def _absent(self, at: Node, kind: str, name: str, declared: list[str], quiet: bool) -> None:
        if name not in declared:
            self.scope.unknown(at, kind, name, declared)
        elif not quiet and not self.scope.problems.found:
            self.scope.problems.add(at, f"revision {self.scope.revision} has no {kind} {name}")

    def table(self, at: Node, name: str, quiet: bool = False) -> TableLayout | None:
        if name not in self.tables:
            self._absent(at, "table", name, list(self.declared), quiet)
        return self.tables.get(name)

    def column(self, at: Node, quiet: bool = False) -> tuple[TableLayout, Column] | None:
        """Follow COLUMN or TABLE/COLUMN."""
        owner, _, name = at.text.partition("/")
        if owner not in self.declared or not name:
            owner, name = next(iter(self.declared), ""), at.text
        table, known = self.tables.get(owner), self.declared.get(owner, {name: None})
        if table is None or known.get(name) not in table.by_name:
            self._absent(at, "column", name, list(known), quiet)
            return None
        name = str(known[name])
        if table.by_name[name].items:
            self.scope.problems.add(at, f"{name} has several items; one cell is needed here")
            return None
        return table, table.by_name[name]

    def keyword(self, at: Node, quiet: bool = False) -> Keyword | None:
        name = at.text.upper()
        if name not in self.label:
            self._absent(at, "keyword", name, self.declared_label, quiet)
        return self.label.get(name)

    def relation(self, node: Node) -> tuple[Relation | None, str | None]:
        """The relation under `equals`, and the type of its value."""
        if not (pairs := self.scope.pairs(node, "equals")):
            return None, None
        (key, at), *_ = pairs
        if key.text in ("first", "last"):
            found = self.column(at)
            return (
                (Relation(key.text, found[1].name, found[0].name), found[1].kind)
                if found
                else (None, None)
            )
        if key.text == "label":
            source = self.keyword(at)
            if (
                source
                and source.equals
                and (source.equals.kind == "label" or RELATIONS[source.equals.kind].of_files)
            ):
                self.scope.problems.add(
                    at, f"{source.name} is itself derived; name what it derives from"
                )
            return (Relation("label", source.key), source.type) if source else (None, None)
        table = self.table(at, at.text.upper())
        return Relation(key.text, table.name) if table else None, RELATIONS[key.text].type

    def unit_of(self, relation: Relation) -> str | None:
        if relation.table:
            return self.tables[relation.table].by_name[relation.target].unit
        sources = (each for each in self.label.values() if each.key == relation.target)
        return next(sources).unit if relation.kind == "label" else None
