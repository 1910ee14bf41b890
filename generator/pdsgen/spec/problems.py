"""A spec's mistakes, gathered so that one run reports them all."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from difflib import get_close_matches
from typing import Protocol

from ..runtime.base import escape_unprintable


class Position(Protocol):
    @property
    def line(self) -> int: ...
    @property
    def column(self) -> int: ...


class SpecError(ValueError):
    """A spec has mistakes. Each line of the message is one, with its file, line and column."""


@dataclass
class Problems:
    file: str
    found: set[tuple[int, int, str]] = field(default_factory=set)

    def add(self, at: Position, message: str) -> None:
        self.found.add((at.line, at.column, message))

    def error(self) -> SpecError:
        lines = (
            f"{self.file}:{line}:{column}: {text}" for line, column, text in sorted(self.found)
        )
        return SpecError("\n".join(map(escape_unprintable, lines)))

    def fatal(self, at: Position, message: str) -> SpecError:
        self.add(at, message)
        return self.error()


def closest(word: str, choices: Iterable[str]) -> str | None:
    by_lower = {choice.lower(): choice for choice in choices}
    swapped = [choice for choice in by_lower if sorted(choice) == sorted(word.lower())]
    close = get_close_matches(word.lower(), swapped or by_lower, 1)  # "unti" is unit, not until
    return by_lower[close[0]] if close else None


def suggestion(word: str, choices: Iterable[str]) -> str:
    choices = list(choices)
    if close := closest(word, choices):
        return f'; did you mean "{close}"?'
    return f"; expected one of {', '.join(choices)}" if 0 < len(choices) <= 30 else ""
