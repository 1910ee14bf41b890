"""How one part of a file name is spelled: as a code, a time, a number or text."""

import math
import numbers
import re
from abc import ABC, abstractmethod
from datetime import date
from functools import cache
from typing import Any

from ..base import times
from .formats import spelled_cell
from .keywords import Keyword
from .kinds import INTEGER, TIME

_FREE_TEXT = r"[A-Za-z0-9_][A-Za-z0-9_.+ ()-]*"
_TIME_COMPONENT = re.compile("YYYY|DDD|MM|DD|hh|mm|ss")


class PartSpelling(ABC):
    """Goes between the value of one part and its letters in the name."""

    def __init__(self, part: Keyword) -> None:
        self.part = part

    @abstractmethod
    def build_pattern(self) -> str:
        """Return a regular expression for the letters."""

    @abstractmethod
    def read(self, letters: str) -> Any:
        """Return the value of letters that match the pattern. Raises ValueError if it has none."""

    @abstractmethod
    def spell(self, value: Any) -> str:
        """Return the letters for a value. The caller checks them against the pattern."""

    def describe(self) -> str:
        """Show the part as messages and docs do."""
        return self.part.name


class _CodeSpelling(PartSpelling):
    """The part is one of a few codes, each of which stands for a value."""

    def build_pattern(self) -> str:
        return "|".join(re.escape(code) for code, _ in self.part.codes)

    def read(self, letters: str) -> Any:
        for code, meaning in self.part.codes:
            if code.upper() == letters.upper():
                return meaning
        raise ValueError("is none of the codes")

    def spell(self, value: Any) -> str:
        for code, meaning in self.part.codes:
            if meaning == value:
                return str(code)
        return ""  # which matches no code, so the caller refuses the value

    def describe(self) -> str:
        return "|".join(code for code, _ in self.part.codes)


class _TimeSpelling(PartSpelling):
    """The part is a time, in a format such as YYYYMMDDhhmm."""

    @property
    def _format(self) -> str:
        return str(self.part.format)

    def build_pattern(self) -> str:
        return _build_time_pattern(self._format)

    def read(self, letters: str) -> Any:
        digits = {"MM": "01", "DD": "01", "hh": "00", "mm": "00", "ss": "00"}
        for component, place in _locate_time_components(self._format).items():
            digits[component] = letters[place]
        if "DDD" in digits:
            text = "{YYYY}-{DDD}T{hh}:{mm}:{ss}".format_map(digits)
        else:
            text = "{YYYY}-{MM}-{DD}T{hh}:{mm}:{ss}".format_map(digits)
        return times.parse(text).value

    def spell(self, value: Any) -> str:
        moment = times.coerce(value).astype("M8[s]").item()
        if moment is None:
            raise ValueError("is not a time")
        new_year = date(moment.year, 1, 1)
        return _build_time_template(self._format).format(
            YYYY=moment.year,
            MM=moment.month,
            DD=moment.day,
            DDD=moment.toordinal() - new_year.toordinal() + 1,
            hh=moment.hour,
            mm=moment.minute,
            ss=moment.second,
        )

    def describe(self) -> str:
        return self._format


class _IntegerSpelling(PartSpelling):
    """The part is digits. If it has a format, zeros pad it to the width of that."""

    def build_pattern(self) -> str:
        if not self.part.format:
            return r"\d+"
        return _repeat(r"\d", spelled_cell(self.part.format).width)

    def read(self, letters: str) -> int:
        return int(letters)

    def spell(self, value: Any) -> str:
        if not self.part.format:
            return str(value)
        return str(value).zfill(spelled_cell(self.part.format).width)


class _MeasureSpelling(PartSpelling):
    """The part is digits, of which some are decimals or before which a letter gives the sign.

    With one decimal, and the signs N and S, -12.5 is S125.
    """

    @property
    def _width(self) -> int:
        return spelled_cell(str(self.part.format)).width

    def build_pattern(self) -> str:
        digits = _repeat(r"\d", self._width)
        return f"[{''.join(self.part.signs)}]{digits}" if self.part.signs else digits

    def read(self, letters: str) -> float:
        size: float = int(letters[-self._width :])
        if self.part.decimals:
            size /= 10**self.part.decimals
        if not self.part.signs:
            return size
        _, minus = self.part.signs
        return -size if letters[0].upper() == minus.upper() else size

    def spell(self, value: Any) -> str:
        if not isinstance(value, numbers.Real) or not math.isfinite(value):
            raise ValueError("is not a number")
        number = float(value)
        if not self.part.decimals and not number.is_integer():
            raise ValueError("is not an integer")
        digits = str(round(abs(number) * 10**self.part.decimals)).zfill(self._width)
        if not self.part.signs:
            return f"-{digits}" if number < 0 else digits  # The caller refuses a minus.
        plus, minus = self.part.signs
        is_negative = math.copysign(1, number) < 0  # So is -0.0, which S000 is read as.
        return (minus if is_negative else plus) + digits

    def describe(self) -> str:
        if self.part.signs:
            return f"{'|'.join(self.part.signs)} {self.part.name}"
        return self.part.name


class _TextSpelling(PartSpelling):
    """The part is its own value. If it has a format, it has just the width of that."""

    def build_pattern(self) -> str:
        if not self.part.format:
            return _FREE_TEXT
        return _repeat("[A-Za-z0-9_]", spelled_cell(self.part.format).width)

    def read(self, letters: str) -> str:
        return letters

    def spell(self, value: Any) -> str:
        return str(value)


_SPELLING_BY_KIND: dict[str, type[PartSpelling]] = {TIME: _TimeSpelling, INTEGER: _IntegerSpelling}


def choose_spelling(part: Keyword) -> PartSpelling:
    if part.codes:
        return _CodeSpelling(part)
    if part.decimals or part.signs:
        return _MeasureSpelling(part)
    spelling_class = _SPELLING_BY_KIND.get(part.type, _TextSpelling)
    return spelling_class(part)


def _repeat(pattern: str, count: int) -> str:
    return pattern + "{" + str(count) + "}"


@cache
def _build_time_pattern(format: str) -> str:
    r"""Turn a format such as YYYYMM into a regular expression: \d{4}\d{2}."""
    return _TIME_COMPONENT.sub(lambda match: _repeat(r"\d", len(match.group())), format)


@cache
def _locate_time_components(format: str) -> dict[str, slice]:
    """Find where each component stands in a time: in YYYYMMDD, MM is at 4:6."""
    matches = _TIME_COMPONENT.finditer(format)
    return {match.group(): slice(match.start(), match.end()) for match in matches}


@cache
def _build_time_template(format: str) -> str:
    """Turn a format such as YYYYMM into what `str.format` takes: {YYYY:04}{MM:02}."""
    escaped = format.replace("{", "{{").replace("}", "}}")
    return _TIME_COMPONENT.sub(_build_placeholder, escaped)


def _build_placeholder(match: re.Match[str]) -> str:
    component = match.group()
    return "{" + f"{component}:0{len(component)}" + "}"
