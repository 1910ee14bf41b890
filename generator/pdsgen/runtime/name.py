"""What every generated class for file names can do."""

import os
from dataclasses import dataclass
from functools import cache
from typing import Any, ClassVar, Self

from .layout import TIME, Keyword, Naming, names


@dataclass(frozen=True)
class BaseName:
    """The parts of a file name. `str(name)` is the stem that a product's files share."""

    __slots__ = ("_preferred_naming",)  # a slot is not in `vars`, which must hold only the parts

    _namings: ClassVar[tuple[Naming, ...]]
    """The naming rules of all revisions, newest first."""

    def __post_init__(self) -> None:
        """Cut each time to what the finest of the revisions' names can hold.

        Cutting only moves a time back, so the latest result is the finest: 12:34:56 gives 12:00 in
        a name with hours and 12:34 in a name with minutes, and 12:34 is kept.
        """
        values = vars(self)  # through which a frozen instance can be changed
        for attribute, parts in self._gather_time_parts().items():
            time = values[attribute]
            if time is not None:
                values[attribute] = max(_cut_to_precision(time, part) for part in parts)

    @classmethod
    @cache
    def _gather_time_parts(cls) -> dict[str, list[Keyword]]:
        """Gather the distinct forms that each time has in the revisions' names, by attribute."""
        time_parts: dict[str, list[Keyword]] = {}
        for naming in cls._namings:
            for part in naming.parts:
                if part.type != TIME:
                    continue
                forms = time_parts.setdefault(part.attribute, [])
                if part not in forms:
                    forms.append(part)
        return time_parts

    @classmethod
    def parse(cls, name: str | os.PathLike[str]) -> Self:
        """Read a stem, a file name or a path. Raises ValueError if it follows no revision."""
        text = os.path.basename(name)
        without_suffix, _ = os.path.splitext(text)
        for naming in cls._namings:
            for stem in (without_suffix, text):
                values = names.parse_stem(naming, stem)
                if values is not None:
                    parsed = cls(**values)
                    parsed._prefer_naming(naming)
                    return parsed
        distinct_rules = dict.fromkeys(names.describe(naming) for naming in cls._namings)
        raise ValueError(f"{text!r} is not a product name; expected {' or '.join(distinct_rules)}")

    def __str__(self) -> str:
        values = vars(self)
        given = {attribute for attribute, value in values.items() if value is not None}
        namings = self._namings
        if preferred := self._get_preferred_naming():
            namings = (preferred, *namings)
        for naming in namings:
            if {part.attribute for part in naming.parts} == given:
                return names.build_stem(naming, values)
        raise ValueError(f"no revision has a name made of {', '.join(sorted(given))}")

    def _prefer_naming(self, naming: Naming | None) -> None:
        """Have `str` spell this name by one revision's rule, rather than the newest that fits."""
        object.__setattr__(self, "_preferred_naming", naming)

    def _get_preferred_naming(self) -> Naming | None:
        return getattr(self, "_preferred_naming", None)

    # Without these two methods, `pickle` and `copy` could not set the slot of a frozen instance.

    def __getstate__(self) -> tuple[dict[str, Any], Naming | None]:
        return dict(vars(self)), self._get_preferred_naming()

    def __setstate__(self, state: tuple[dict[str, Any], Naming | None]) -> None:
        values, naming = state
        vars(self).update(values)
        self._prefer_naming(naming)


def _cut_to_precision(time: Any, part: Keyword) -> Any:
    """Return the time as it reads back from one part of a name."""
    return names.read_part(part, names.spell_part(part, time))
