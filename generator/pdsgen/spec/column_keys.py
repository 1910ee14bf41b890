"""A column's plain keys, each declared once for the loader, the importer, the diff and the docs.

A key is plain if it sets the field of `Column` that has its name, and moves no byte of the row. The
other keys decide a column's place or its cell together, so `columns.py` resolves them together.

To add a plain key, write a class here and list it in `PLAIN_KEYS`. docs/architecture.md has the
whole recipe.
"""

from abc import ABC, abstractmethod
from dataclasses import replace
from typing import Any, ClassVar

from ..runtime.layout import FILL_ROLES, INTEGER, TEXT, TIME, Column, Pairs, differs_in_meaning
from .code_changes import resolve_recode
from .effects import API, READ, SAFE, VALIDATE, WRITE, Effects
from .nodes import Node
from .scope import Scope
from .values import read_as, stored_exactly


class PlainKey(ABC):
    name: ClassVar[str]
    """The key in a spec, and the field of `Column` that it sets."""
    title: ClassVar[str]
    """What the diff and the docs call it."""
    describes_change: ClassVar[bool] = False
    """Whether it tells of one revision's change, so that other revisions have nothing to tell."""

    def value_in(self, column: Column) -> Any:
        return getattr(column, self.name)

    @abstractmethod
    def load(self, scope: Scope, node: Node, column: Column, previous: Column | None) -> Any:
        """Read the key's value, and report any mistake.

        The column has the plain keys that are listed before this one. `previous` is the column in
        the revision before, if it had one.
        """

    def dump(self, column: Column) -> Any:
        """Give the value as an imported spec writes it, or None to leave the key out."""
        return self.value_in(column) or None

    @abstractmethod
    def judge_change(self, old: Column, new: Column) -> Effects:
        """Say what it does to users that the value has changed."""

    def show(self, value: Any) -> str:
        """Show a value in the diff's report."""
        return "none" if value is None else str(value)

    def describe(self, column: Column) -> str:
        """Say what the docs tell of the value, or nothing."""
        return ""


class _Adjoins(PlainKey):
    name = "adjoins"
    title = "adjoins another field"

    def load(self, scope: Scope, node: Node, column: Column, previous: Column | None) -> Any:
        return scope.get_value(node, self.name, default=False)

    def judge_change(self, old: Column, new: Column) -> Effects:
        return (VALIDATE,) if old.adjoins else (SAFE,)

    def show(self, value: Any) -> str:
        return "yes" if value else "no"


class _ImpossibleTimes(PlainKey):
    name = "impossible_times"
    title = "impossible times"

    def load(self, scope: Scope, node: Node, column: Column, previous: Column | None) -> Any:
        given = scope.get(node, self.name)
        if given and column.cell.kind != TIME:
            scope.problems.add(given, f'"{self.name}" of {column.name} goes only with a time')
        return scope.get_text(node, self.name) or None

    def judge_change(self, old: Column, new: Column) -> Effects:
        return (READ,) if old.impossible_times else (SAFE,)

    def describe(self, column: Column) -> str:
        outcomes = {"carry": "run on into the next minute or day", "missing": "are missing"}
        return outcomes[column.impossible_times] if column.impossible_times else ""


class _Codes(PlainKey):
    name = "codes"
    title = "codes"

    def load(self, scope: Scope, node: Node, column: Column, previous: Column | None) -> Any:
        names: dict[Any, str] = {}
        for code_node, name_node in scope.get_pairs(node, self.name):
            try:
                code = self._read_code(code_node, column)
                is_repeated = code in names or name_node.text in names.values()
                if code in column.fills or is_repeated:
                    raise ValueError("is a fill, or it or its name is repeated")
                names[code] = name_node.text
            except ValueError as error:
                scope.problems.add(code_node, f"the code {code_node.text} of {column.name} {error}")
        return tuple(names.items())

    def _read_code(self, node: Node, column: Column) -> Any:
        if column.kind not in (INTEGER, TEXT):
            raise ValueError("needs a column of integers or text")
        return stored_exactly(column.cell, read_as(node, column.kind))

    def dump(self, column: Column) -> Any:
        return dict(column.codes) or None

    def judge_change(self, old: Column, new: Column) -> Effects:
        with_old_codes = replace(
            new, codes=old.codes, recode=old.recode, earlier_recodes=old.earlier_recodes
        )
        if differs_in_meaning(with_old_codes, new):
            return READ, API
        if not new.codes:
            return (SAFE,)
        # A column without codes may hold any value.
        allows_as_much = bool(old.codes) and set(old.codes) <= set(new.codes)
        return (SAFE,) if allows_as_much else (VALIDATE,)

    def show(self, value: Any) -> str:
        return ", ".join(f"{code} = {name}" for code, name in value) or "none"

    def describe(self, column: Column) -> str:
        return self.show(column.codes) if column.codes else ""


class _FillRoles(PlainKey):
    name = "fill_roles"
    title = "roles of the fills"

    def load(self, scope: Scope, node: Node, column: Column, previous: Column | None) -> Any:
        given = scope.get(node, self.name)
        if given is None:
            return ()
        roles = []
        for role in given.as_list():
            if role.text not in FILL_ROLES:
                scope.problems.add_unknown(role, "role", role.text, FILL_ROLES)
            roles.append(role.text)
        if len(roles) != len(column.fills) or len(set(roles)) < len(roles):
            message = f"{column.name} needs one role for each of its fills, and no role twice"
            scope.problems.add(given, message)
        return tuple(roles)

    def dump(self, column: Column) -> Any:
        return list(column.fill_roles) or None

    def judge_change(self, old: Column, new: Column) -> Effects:
        return (WRITE,)

    def show(self, value: Any) -> str:
        return ", ".join(value) or "the usual ones"

    def describe(self, column: Column) -> str:
        return ", ".join(column.fill_roles).replace("_", " ")


class _Recode(PlainKey):
    name = "recode"
    title = "recoded"
    describes_change = True

    def value_in(self, column: Column) -> Any:
        return column.recode_steps

    def load(self, scope: Scope, node: Node, column: Column, previous: Column | None) -> Any:
        return resolve_recode(scope, node, column, previous)

    def judge_change(self, old: Column, new: Column) -> Effects:
        keeps_earlier_steps = new.recode_steps[: len(old.recode_steps)] == old.recode_steps
        return (SAFE,) if keeps_earlier_steps else (API,)

    def show(self, value: Any) -> str:
        return "; then ".join(self._show_step(step) for step in value) or "none"

    def describe(self, column: Column) -> str:
        return self._show_step(column.recode)

    def _show_step(self, step: Pairs) -> str:
        return ", ".join(f"{old_name} became {new_name}" for old_name, new_name in step)


class _CarryOver(PlainKey):
    """`change_keys.py` reads it before the other plain keys, as the conversion follows from it."""

    name = "carry_over"
    title = "carried over"
    describes_change = True

    def load(self, scope: Scope, node: Node, column: Column, previous: Column | None) -> Any:
        if column.carry_over and not column.kind.is_number:
            message = f'"{self.name}" of {column.name} goes only with a number'
            scope.problems.add(node.value[self.name], message)
        return column.carry_over

    def judge_change(self, old: Column, new: Column) -> Effects:
        # Any other value that follows from it shows as the unit factor.
        return (SAFE,) if new.carry_over else ()

    def show(self, value: Any) -> str:
        return value.replace("_", " ") if value else "not stated"

    def describe(self, column: Column) -> str:
        if not column.carry_over:
            return ""
        return f"the {self.show(column.carry_over)} of the revision before"


PLAIN_KEYS: tuple[PlainKey, ...] = (
    _Adjoins(),
    _ImpossibleTimes(),
    _Codes(),
    _Recode(),
    _FillRoles(),
    _CarryOver(),
)
