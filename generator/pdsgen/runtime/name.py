"""What every generated class for file names can do."""

import os
from dataclasses import dataclass
from functools import cache
from typing import Any, ClassVar, Self

from .layout import Keyword, Naming, names


def _as_held_by(part: Keyword, time: Any) -> Any:
    """A time, cut to the precision of one part of a name."""
    return names.read_part(part, names.spell_part(part, time))


@dataclass(frozen=True)
class BaseName:
    """The parts of a file name. `str(name)` is the stem that a product's files share."""

    __slots__ = ("_rule",)  # which keeps it out of `vars`

    _namings: ClassVar[tuple[Naming, ...]]
    """The rules of all revisions, newest first."""

    def __post_init__(self) -> None:
        # A time keeps what the finest of the revisions' names can hold.
        values = vars(self)
        for attribute, parts in self._time_parts().items():
            if values[attribute] is not None:
                values[attribute] = max(_as_held_by(part, values[attribute]) for part in parts)

    @classmethod
    @cache
    def _time_parts(cls) -> dict[str, list[Keyword]]:
        """By attribute, the distinct forms that each time has in the revisions' names."""
        forms: dict[str, list[Keyword]] = {}
        for naming in cls._namings:
            for part in naming.parts:
                if part.type == "time" and part not in forms.setdefault(part.attribute, []):
                    forms[part.attribute].append(part)
        return forms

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
