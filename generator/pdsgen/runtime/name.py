"""What every generated class for file names can do."""

import os
from dataclasses import dataclass
from typing import ClassVar, Self

from .layout import Naming, names


@dataclass(frozen=True)
class BaseName:
    """The parts of a file name. `str(name)` is the stem that a product's files share."""

    _namings: ClassVar[tuple[Naming, ...]]
    """The rules of all revisions, newest first."""

    def __post_init__(self) -> None:
        parts = {part.attribute: part for naming in self._namings for part in naming.parts}
        for attribute, value in vars(self).items():
            if value is not None and parts[attribute].type == "time":
                part = parts[attribute]
                vars(self)[attribute] = names.read_part(part, names.spell_part(part, value))

    @classmethod
    def parse(cls, name: str | os.PathLike[str]) -> Self:
        """Read a stem, a file name or a path. Raises ValueError if it follows no revision."""
        text = os.path.basename(name)
        for naming in cls._namings:
            for stem in (os.path.splitext(text)[0], text):
                if (values := names.parse_stem(naming, stem)) is not None:
                    return cls(**values)
        expected = " or ".join(dict.fromkeys(map(names.describe, cls._namings)))
        raise ValueError(f"{text!r} is not a product name; expected {expected}")

    def __str__(self) -> str:
        given = {attribute for attribute, value in vars(self).items() if value is not None}
        for naming in self._namings:
            if {part.attribute for part in naming.parts} == given:
                return names.build_stem(naming, vars(self))
        raise ValueError(f"no revision has a name made of {', '.join(sorted(given))}")
