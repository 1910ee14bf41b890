"""The parts of one generated Python module: its constants, fields and imports."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from .escape import WIDTH
from .history import History
from .literals import Code, Printer

_TYPING = ("Any", "Literal", "Self")


@dataclass(frozen=True)
class Field:
    attribute: str
    declaration: str
    doc: str


@dataclass
class Module:
    """The constants of one module, each stated once however many revisions share it."""

    runtime: str
    printer: Printer = field(default_factory=Printer)
    definitions: list[str] = field(default_factory=list)
    _names: dict[str, Code] = field(default_factory=dict)
    _annotations: list[str] = field(default_factory=list)

    def constant(self, value: Any, hint: str) -> Code:
        key = repr(value)
        if key not in self._names:
            name = "_" + re.sub(r"\W", "_", hint).upper()
            while Code(name) in self._names.values():
                name += "_"
            self._names[key] = Code(name)
            self.define(name, value)
        return self._names[key]

    def define(self, name: str, value: Any) -> None:
        self.definitions.append(f"{name} = {self.printer.source(value, 0, len(name) + 3)}")

    def versions(self, history: History[Any], prefix: str = "") -> dict[str, Code]:
        """A constant for each form that a thing takes, by revision."""
        varies = len({repr(each) for each in history.versions.values()}) > 1
        return {
            revision: self.constant(
                each, prefix + each.attribute + (f"_{revision}" if varies else "")
            )
            for revision, each in history.versions.items()
        }

    def annotate(self, annotation: str) -> str:
        self._annotations.append(re.sub(r'"[^"]*"', "", annotation))
        return annotation

    def field(self, attribute: str, annotation: str, doc: str, optional: bool) -> Field:
        declaration = f"{attribute}: {self.annotate(annotation)}" + (
            " | None = None" if optional else ""
        )
        return Field(attribute, declaration, doc)

    def uses(self, name: str) -> bool:
        return any(re.search(rf"\b{name}\b", each) for each in self._annotations)

    def context(self, *runtime: str) -> dict[str, Any]:
        used = " ".join(self._annotations)
        return {
            "definitions": self.definitions,
            "runtime": import_line(self.runtime, {*self.printer.runtime, *runtime}),
            "uses_numpy": self.printer.numpy or "np." in used,
            "typing": list(filter(self.uses, _TYPING)),
        }


def import_line(module: str, members: Iterable[str]) -> str:
    """In the order of import sorters: constants, classes, then functions."""
    ordered = sorted(
        members,
        key=lambda name: (
            not (name.isupper() and len(name) > 1),
            name[0].islower(),
            natural_order(name.lower()),
        ),
    )
    line = f"from {module} import {', '.join(ordered)}"
    # A trailing comma keeps sorters from joining the lines, whatever their line length.
    return (
        line
        if len(line) <= 88
        else "\n    ".join([f"from {module} import (", *(f"{n}," for n in ordered)]) + "\n)"
    )


def natural_order(name: str) -> list[Any]:
    return [int(part) if part.isdigit() else part for part in re.split(r"(\d+)", name)]


def fitted_call(opening: str, arguments: list[str], closing: str, indent: int) -> str:
    """A call on one line if it fits."""
    line = opening + ", ".join(arguments) + closing
    if indent + len(line) <= WIDTH:
        return line
    margin = " " * indent
    return "\n".join([opening, *(f"{margin}    {each}," for each in arguments), margin + closing])
