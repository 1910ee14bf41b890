"""A spec's mistakes, gathered so that one run reports them all."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from ..runtime.base import escape_unprintable
from .nodes import Node

_MOST_CHOICES_TO_LIST = 30


class SpecError(ValueError):
    """A spec has mistakes. Each line of the message is one, with its file, line and column."""


class Place(NamedTuple):
    """A place in the file at which there is no node."""

    line: int
    column: int


class Mistake(NamedTuple):
    line: int
    column: int
    message: str


@dataclass
class Problems:
    """The mistakes found in one file. One that several revisions share is reported once."""

    file: str
    mistakes: set[Mistake] = field(default_factory=set)
    warnings: set[Mistake] = field(default_factory=set)
    """What may be a mistake, but does not stop the spec from loading."""

    def warn(self, place: Node, message: str) -> None:
        self.warnings.add(Mistake(place.line, place.column, message))

    def add(self, place: Node | Place, message: str) -> None:
        self.mistakes.add(Mistake(place.line, place.column, message))

    def add_if_first(self, place: Node, message: str) -> None:
        """Add a mistake only if none is known yet, since an earlier one may have caused it."""
        if not self.mistakes:
            self.add(place, message)

    def add_unknown(self, place: Node, noun: str, name: str, known: Iterable[str]) -> None:
        self.add(place, f'unknown {noun} "{name}"{suggest(name, known)}')

    def fatal(self, place: Node | Place, message: str) -> SpecError:
        """Add a mistake after which loading cannot go on, and return the error to raise."""
        self.add(place, message)
        return self.as_error()

    def raise_if_any(self) -> None:
        if self.mistakes:
            raise self.as_error()

    def as_error(self) -> SpecError:
        return SpecError("\n".join(self.describe(self.mistakes)))

    def describe(self, mistakes: set[Mistake]) -> tuple[str, ...]:
        """Return a line for each, in the order of the file."""
        lines = []
        for line, column, message in sorted(mistakes):
            lines.append(escape_unprintable(f"{self.file}:{line}:{column}: {message}"))
        return tuple(lines)

    def has_any_in(self, root: Node, section: Node | None) -> bool:
        """Say whether a mistake was found in one of the spec's top sections."""
        if section is None:
            return False
        if section.is_damaged:
            return True
        later_section_lines = [key.line for key in root.keys.values() if key.line > section.line]
        end_line = min(later_section_lines, default=math.inf)
        return any(section.line <= mistake.line < end_line for mistake in self.mistakes)


def find_closest(word: str, choices: Iterable[str]) -> str | None:
    """Find the choice that a misspelt word most likely stands for."""
    from difflib import get_close_matches  # which a spec without mistakes need not wait for

    word = word.lower()
    by_lower_case = {choice.lower(): choice for choice in choices}
    # Swapped letters are the likeliest slip: "unti" is unit, and not until.
    anagrams = [choice for choice in by_lower_case if sorted(choice) == sorted(word)]
    matches = get_close_matches(word, anagrams or by_lower_case, n=1)
    return by_lower_case[matches[0]] if matches else None


def suggest(word: str, choices: Iterable[str]) -> str:
    """Return the end of a message about a word that is none of the choices."""
    choices = list(choices)
    if closest := find_closest(word, choices):
        return f'; did you mean "{closest}"?'
    if 0 < len(choices) <= _MOST_CHOICES_TO_LIST:
        return f"; expected one of {', '.join(choices)}"
    return ""
