"""What a read notices, as data, and the exception and the warning that carry it."""

import warnings
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any

from .codes import Severity, severity_of

FIRST_ROWS = 5


@dataclass(frozen=True)
class Finding:
    """One thing noticed in one file. Lines, rows and bytes count from 1."""

    code: str
    file: str
    message: str
    line: int | None = None
    row: int | None = None
    column: str | None = None
    """The name of the column or keyword."""
    byte_range: tuple[int, int] | None = None
    found: str | None = None
    expected: str | None = None
    count: int = 1
    """How many times the fault occurs."""
    rows: tuple[int, ...] = ()
    """The first few rows in which it occurs."""

    @property
    def severity(self) -> Severity:
        return severity_of(self.code)

    @property
    def location(self) -> str:
        """The file and the place in it, as a message begins."""
        file = escape_unprintable(self.file) + (f":{self.line}" if self.line else "")
        place = ", ".join(filter(None, [f"row {self.row}" if self.row else "", self.column]))
        if self.byte_range:
            first, last = self.byte_range
            place += f" (byte {first})" if first == last else f" (bytes {first}-{last})"
        return f"{file}: {place}" if place else file

    def to_json(self) -> dict[str, Any]:
        return {"severity": self.severity, **asdict(self)}

    def __str__(self) -> str:
        return f"{self.location}: {self.message} [{self.code}]"


@dataclass(frozen=True)
class Report:
    """All that validation found in one product."""

    path: str
    revision: str | None
    findings: tuple[Finding, ...]

    @property
    def ok(self) -> bool:
        """Whether there is no error, so that the values can be trusted."""
        return not filter_by_severity(self.findings, "error")


class FormatError(ValueError):
    """The values in a file cannot be trusted. `findings` says where and why."""

    def __init__(self, *findings: Finding) -> None:
        super().__init__(*findings)
        self.findings = findings

    def __str__(self) -> str:
        return "\n".join(map(str, self.findings))


class FormatWarning(UserWarning):
    """A product departs from its spec, but its values were read."""


def make_finding(code: str, file: str, detail: str = "", **fields: Any) -> Finding:
    """Build a finding, whose message is what was found and expected, and then the detail."""
    for key in ("column", "found", "expected"):
        if fields.get(key) is not None:
            fields[key] = escape_unprintable(shorten(str(fields[key]), 200))
    message = escape_unprintable(detail)
    if "found" in fields or "expected" in fields:
        contrast = [f"{key} {fields[key]}" for key in ("found", "expected") if key in fields]
        message = ", ".join(contrast) + (f"; {message}" if message else "")
    return Finding(code, file, message, **fields)


def make_refusal(code: str, file: str, detail: str = "", **fields: Any) -> FormatError:
    return FormatError(make_finding(code, file, detail, **fields))


class Tally:
    """Counts the faults that repeat from row to row, so that one cause gives one finding."""

    def __init__(self) -> None:
        self._findings: dict[object, Finding] = {}

    def add(self, first: Finding, rows: Sequence[int], count: int, kind: object = None) -> None:
        """Record `count` faults like `first`; `rows` holds at least the first few of them."""
        key = kind or (first.code, first.column)
        known = self._findings.get(key) or replace(first, count=0, row=rows[0])
        listed = (*known.rows, *rows[:FIRST_ROWS])[:FIRST_ROWS]
        self._findings[key] = replace(known, count=known.count + count, rows=listed)

    def findings(self) -> list[Finding]:
        return [_with_count(each) for each in self._findings.values()]


def _with_count(each: Finding) -> Finding:
    if each.count == 1:
        return each
    rows = ", ".join(map(str, each.rows)) + (", ..." if each.count > len(each.rows) else "")
    return replace(each, message=f"{each.message}; in {each.count} rows ({rows})")


def fold_findings(findings: Iterable[Finding], most: int = 10) -> list[Finding]:
    """Keep the first few findings of each code in each file, and count the rest in the last."""
    kept: list[Finding] = []
    groups: dict[tuple[str, str], list[Finding]] = {}
    for each in findings:
        group = groups.setdefault((each.code, each.file), [])
        group.append(each)
        if len(group) <= most:
            kept.append(each)
    for group in groups.values():
        if (more := len(group) - most) > 0:
            last = group[most - 1]
            message = f"{last.message}; and {more} more like it"
            kept[kept.index(last)] = replace(last, count=last.count + more, message=message)
    return kept


def filter_by_severity(findings: Iterable[Finding], *severities: Severity) -> list[Finding]:
    return [each for each in findings if each.severity in severities]


def warn(findings: Iterable[Finding], stacklevel: int) -> None:
    """Raise one Python warning for all the findings above a note."""
    if grave := filter_by_severity(findings, "error", "warning"):
        warnings.warn("\n".join(map(str, grave)), FormatWarning, stacklevel=stacklevel + 1)


def escape_unprintable(text: str) -> str:
    """Escape what a terminal would act on."""
    if text.isprintable():
        return text
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def shorten(text: str, length: int = 60) -> str:
    return text if len(text) <= length else text[: length - 3] + "..."


def quote(value: object) -> str:
    """Show a value from a file in a message."""
    if isinstance(value, bytes):
        value = value[:100].decode("ascii", "backslashreplace")
    return f'"{shorten(value, 100)}"' if isinstance(value, str) else str(value)
