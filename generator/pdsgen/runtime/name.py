"""What every generated class for file names can do."""

import os
from dataclasses import dataclass
from typing import Any, ClassVar, Self

from .layout import Naming, names


@dataclass(frozen=True)
class BaseName:
    """The parts of a file name. `str(name)` is the stem that a product's files share."""

    __slots__ = ("_rule",)  # which keeps it out of `vars`

    _namings: ClassVar[tuple[Naming, ...]]
    """The rules of all revisions, newest first."""

    def __post_init__(self) -> None:
        # A time keeps what the finest of the revisions' names can hold.
        cut: dict[str, list[Any]] = {}
        for part in (part for naming in self._namings for part in naming.parts):
            if (value := vars(self)[part.attribute]) is not None and part.type == "time":
                spelled = names.spell_part(part, value)
                cut.setdefault(part.attribute, []).append(names.read_part(part, spelled))
        vars(self).update({attribute: max(values) for attribute, values in cut.items()})

    def _under(self, naming: Naming) -> Self:
        """Have `str` spell this name by one revision's rule, rather than the newest that fits."""
        object.__setattr__(self, "_rule", naming)
        return self

    def __getstate__(self) -> tuple[Any, Any]:
        return dict(vars(self)), getattr(self, "_rule", None)

    def __setstate__(self, state: tuple[Any, Any]) -> None:
        vars(self).update(state[0])
        self._under(state[1])

    @classmethod
    def parse(cls, name: str | os.PathLike[str]) -> Self:
        """Read a stem, a file name or a path. Raises ValueError if it follows no revision."""
        text = os.path.basename(name)
        for naming in cls._namings:
            for stem in (os.path.splitext(text)[0], text):
                if (values := names.parse_stem(naming, stem)) is not None:
                    return cls(**values)._under(naming)
        expected = " or ".join(dict.fromkeys(map(names.describe, cls._namings)))
        raise ValueError(f"{text!r} is not a product name; expected {expected}")

    def __str__(self) -> str:
        given = {attribute for attribute, value in vars(self).items() if value is not None}
        for naming in filter(None, (getattr(self, "_rule", None), *self._namings)):
            if {part.attribute for part in naming.parts} == given:
                return names.build_stem(naming, vars(self))
        raise ValueError(f"no revision has a name made of {', '.join(sorted(given))}")
