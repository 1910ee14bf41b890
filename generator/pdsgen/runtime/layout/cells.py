"""The plain path: one cell at a time, by its format's grammar. It defines what is right."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any, Literal

import numpy as np

from ..base import guess_charset, times

Kind = Literal["integer", "real", "time", "text"]
Exponent = Literal["c", "c-upper", "fortran"]

_NUMERIC = re.compile(r"(A)([1-9]\d{0,5})|(I)([1-9]\d?)(?:\.(\d\d?))?|([FED])([1-9]\d?)\.(\d\d?)")
_CLOCK = re.compile(r"YYYY-(?:MM-DD|DDD)(?:THH:MM(?::SS(?:\.(s{1,9}))?)?)?Z?")
_ZERO = re.compile(rb" *[-+]?0+(?:\.0*)?")
_LOOSE_REAL = rb" *([-+]?(?:\d+\.?\d*|\.\d+))(?:[eEdD]([-+]?\d+)|([-+]\d{3}))? *"


@dataclass(frozen=True)
class Cell:
    """How one value is spelled in a fixed number of bytes."""

    format: str
    kind: Kind
    width: int
    decimals: int = 0
    """Digits after the point; for an integer, the fewest digits written."""
    loose: bool = False
    """Whether any spelling of the kind is read, rather than the format's alone."""
    quoted: bool = False
    exponent: Exponent = "c"

    @classmethod
    def of(cls, format: str, width: int | None = None, **options: Any) -> Cell:
        """Read a format such as F8.2. Raises ValueError if it is none."""
        kind: Kind
        if clock := _CLOCK.fullmatch(format):
            kind, size, decimals = "time", len(format), len(clock[1] or "")
        elif numeric := _NUMERIC.fullmatch(format):
            letter, digits, *rest = filter(None, numeric.groups())
            kind = "text" if letter == "A" else "integer" if letter == "I" else "real"
            size, decimals = int(digits), int(rest[0]) if rest else 0
            if size < decimals + {"F": 1, "E": 6, "D": 6}.get(letter, 0):
                raise ValueError(f"{format} has no room for {decimals} decimals")
            if letter in "ED" and not decimals:
                raise ValueError(f"{format} needs at least one decimal")
        else:
            raise ValueError(
                f'"{format}" is not a format; write A8, I6, F8.2, E10.3, D23.16 or a time such '
                "as YYYY-MM-DDTHH:MM:SS.sss or YYYY-DDD"
            )
        size += 2 if options.get("quoted") else 0
        if width is not None and width < size:
            raise ValueError(f"{format} needs {size} bytes, more than the width of {width}")
        return cls(format, kind, width or size, decimals, **options)

    def __hash__(self) -> int:
        return hash(self.format)  # which is quick, and tells nearly all cells apart

    @property
    def letter(self) -> str:
        return self.format[0]

    @property
    def room(self) -> int:
        """The bytes left for the value within its quotes."""
        return self.width - 2 * self.quoted

    @cached_property
    def unit(self) -> str:
        """The NumPy unit that holds a time in this format."""
        return times.unit_for(self.decimals) if "T" in self.format else "D"

    @cached_property
    def dtype(self) -> np.dtype[Any]:
        names = {"integer": "i8", "real": "f8", "time": f"M8[{self.unit}]", "text": f"U{self.room}"}
        return np.dtype(names[self.kind])

    @property
    def expectation(self) -> str:
        """What a cell should hold, in a message's words."""
        if self.kind == "text":
            return "quoted text" if self.quoted else "printable text"
        if self.kind == "time":
            return "a PDS time" if self.loose else f"a time as {self.format}"
        if self.loose:
            return "an integer" if self.kind == "integer" else "a number"
        return f"{'a' if self.letter == 'D' else 'an'} {self.format} {self.kind}"

    @cached_property
    def _grammar(self) -> re.Pattern[bytes]:
        if self.kind == "text":
            return re.compile(rb"[^\x00-\x08\n-\x1f\x7f]*")
        if self.kind == "time":
            exact = re.sub("[YMDHSs]", r"\\d", self.format.replace(".", r"\."))
            return re.compile(rb" *(%s) *" % (rb"[\dTZ:.-]+" if self.loose else exact.encode()))
        if self.kind == "integer":
            return re.compile(rb" *[-+]?\d+" + (b" *" if self.loose else b""))
        if self.loose:
            return re.compile(_LOOSE_REAL)
        if self.letter == "F":
            # C leaves the point out of %6.0f, where Fortran writes it.
            digits = rb"\d*\.\d{%d}" % self.decimals if self.decimals else rb"\d+\.?"
            return re.compile(rb" *([-+]?%s)()()" % digits)
        # Fortran gives up the letter to make room for an exponent's third digit.
        letters = b"eE" if self.letter == "E" else b"dDeE"
        pattern = rb" *([-+]?\d?\.\d{%d})(?:[%s]([-+]\d{2,3})|([-+]\d{3}))"
        return re.compile(pattern % (self.decimals, letters))

    def decode(self, cell: bytes) -> Any:
        """Return the value, or an `Instant` for a time. Raises ValueError, with any cause."""
        if self.quoted:
            cell = cell.strip(b" ")
            if len(cell) < 2 or not cell[0] == cell[-1] == ord('"'):
                raise ValueError("")
            cell = cell[1:-1]
        match = self._grammar.fullmatch(cell)
        if not match:
            if self.kind == "real" and _ZERO.fullmatch(cell):
                return float(cell)  # the one number that means the same wherever its point is
            raise ValueError(self._cause(cell))
        if self.kind == "text":
            return cell.strip(b" \t").decode(guess_charset(cell))
        if self.kind == "time":
            return times.parse(match[1].decode(), self.unit)
        if self.kind == "integer":
            if not -(2**63) < int(cell) < 2**63:
                raise ValueError("too large for 64 bits")
            return int(cell)
        value = float(match[1] + b"e" + (match[2] or match[3] or b"0"))
        if math.isinf(value):
            raise ValueError("too large for a double")
        return value

    def follows_format(self, cell: bytes) -> bool:
        """Whether it is spelled so that other digits in the same places would be read too."""
        return bool(self._grammar.fullmatch(cell))

    def _cause(self, cell: bytes) -> str:
        if not cell.strip():
            return "the cell is blank"
        if self.kind == "real" and cell.strip(b" +-").isdigit():
            return "without a decimal point the value is ambiguous"
        return ""

    def encode(self, value: Any) -> bytes:
        """Spell a value in the full width. Raises ValueError, saying why it does not fit."""
        text = self.spell(value)
        if len(text) > self.room:
            raise ValueError(f"needs {len(text)} bytes, and {self.format} has {self.room}")
        return self.justify(text)

    def justify(self, text: str) -> bytes:
        text = text.ljust(self.room) if self.kind == "text" else text.rjust(self.room)
        return (f'"{text}"' if self.quoted else text).encode("ascii")

    def spell(self, value: Any) -> str:
        """Spell a value without padding."""
        if self.kind == "text":
            if not (value.isascii() and value.isprintable()):
                raise ValueError("is not printable ASCII")
            if value != value.strip():
                raise ValueError("begins or ends with a blank, which a read would drop")
            return str(value)
        if self.kind == "time":
            return self._spell_time(value)
        if self.kind == "integer":
            return "-" * int(value < 0) + str(abs(int(value))).zfill(self.decimals)
        if not math.isfinite(value):
            raise ValueError("is not a finite number")
        text = self._spell_real(float(value), self.decimals)
        if self.loose:
            text = self._loosened(float(value), text)
        if self.letter != "F" and abs(value) > 1e307:
            try:
                self.decode(self.justify(text))
            except ValueError:
                raise ValueError("rounds to more than a double can hold") from None
        return text

    def _loosened(self, value: float, text: str) -> str:
        """Where any spelling is read, keep every digit that there is room for."""
        exact = repr(value)
        lossy = len(text) > self.room or self.decode(self.justify(text)) != value
        if lossy and len(exact) <= self.room:
            return exact
        for decimals in reversed(range(self.decimals if self.letter == "F" else 0)):
            if len(text) > self.room:
                text = self._spell_real(value, decimals)
        return text

    def _spell_real(self, value: float, decimals: int) -> str:
        if self.letter == "F":
            text = f"{value:#.{decimals}f}"
        elif self.exponent == "fortran":
            mantissa, power = f"{abs(value):.{decimals - 1}e}".split("e")
            exponent = f"{int(power) + 1 if value else 0:+03d}"
            letter = self.letter if len(exponent) == 3 else ""
            sign = "-" if math.copysign(1, value) < 0 else ""
            text = f"{sign}0.{mantissa.replace('.', '')}{letter}{exponent}"
        else:
            text = f"{value:.{decimals}e}"
            text = text.replace("e", self.letter) if self.exponent == "c-upper" else text
        if len(text) > self.room and decimals:
            text = re.sub(r"^(-?)0\.", r"\1.", text)  # as Fortran does where room is short
        return text

    def _spell_time(self, value: np.datetime64) -> str:
        day = value.astype("M8[D]")
        if not np.datetime64("0001-01-01") <= day <= np.datetime64("9999-12-31"):
            raise ValueError("is not within the years 1 to 9999")
        text = str(day)
        if "DDD" in self.format:
            text = f"{text[:4]}-{int((day - day.astype('M8[Y]')).astype(int)) + 1:03d}"
        if "T" in self.format:
            seconds, nanoseconds = divmod(int((value - day).astype("m8[ns]").astype(int)), 10**9)
            clock = f"{seconds // 3600:02d}:{seconds // 60 % 60:02d}:{seconds % 60:02d}"
            text += f"T{clock}.{nanoseconds:09d}"
        zone = "Z" * self.format.endswith("Z")
        return text[: len(self.format) - len(zone)] + zone


cell_of = cache(Cell.of)
