"""Gives names to the values of a generated module, so that each is stated once.

Most revisions leave most columns and keywords as they were. So each distinct value becomes a
private constant, such as `_LATITUDE`, and every revision that has the value refers to that.
"""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..history import History
from ..literals import Code, find_classes


@dataclass(frozen=True)
class Constant:
    name: str
    value: Any


@dataclass(frozen=True)
class Imports:
    """What a module must import in order to state its values."""

    runtime_classes: list[str]
    needs_numpy: bool


class Constants:
    """The private constants of one module, in the order in which it must define them."""

    def __init__(self) -> None:
        self.defined: list[Constant] = []
        # Values are told apart by their repr, because equality takes 1 and 1.0 for the same.
        self._names_by_repr: dict[str, str] = {}

    def share(self, value: Any, hint: str) -> Code:
        """Refer to the constant that has a value. If there is none, name one after the hint."""
        return self._share(value, repr(value), hint)

    def share_versions(self, history: History[Any], prefix: str = "") -> dict[str, Code]:
        """Refer, for each revision, to the constant that has its version of a column or keyword.

        A member that never changes is `_LATITUDE`. One that does is `_LATITUDE_1_0`, then
        `_LATITUDE_2_1`, after the first revision of each version.
        """
        reprs = {revision: repr(member) for revision, member in history.versions.items()}
        has_changed = len(set(reprs.values())) > 1
        references = {}
        for revision, member in history.versions.items():
            hint = prefix + member.attribute
            if has_changed:
                hint += f"_{revision}"
            references[revision] = self._share(member, reprs[revision], hint)
        return references

    def _share(self, value: Any, value_repr: str, hint: str) -> Code:
        if value_repr not in self._names_by_repr:
            name = self._choose_name(hint)
            self._names_by_repr[value_repr] = name
            self.defined.append(Constant(name, value))
        return Code(self._names_by_repr[value_repr])

    def _choose_name(self, hint: str) -> str:
        name = "_" + re.sub(r"\W", "_", hint).upper()
        while name in self._names_by_repr.values():
            name += "_"
        return name


def find_imports(constants: Constants, *other_values: Any) -> Imports:
    """Find the imports that a module needs for its constants, and for any other values."""
    values = [constant.value for constant in constants.defined]
    classes = find_classes([*values, *other_values])
    runtime_classes = sorted(cls.__name__ for cls in classes if cls is not np.datetime64)
    return Imports(runtime_classes, needs_numpy=np.datetime64 in classes)
