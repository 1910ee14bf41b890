"""What a read notices, as data, and the exception and the warning that carry it."""

import warnings
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from typing import Any

from .codes import Severity, severity_of
from .frozen_classes import ComparedByFields
from .quoting import escape_unprintable, shorten

_LONGEST_FIELD = 200
"""A finding keeps no more characters than this of a name or a value."""


@dataclass(frozen=True, eq=False, repr=False)
class Finding(ComparedByFields):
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
        file = escape_unprintable(self.file)
        if self.line:
            file += f":{self.line}"
        place = self._describe_place()
        return f"{file}: {place}" if place else file

    def _describe_place(self) -> str:
        """Say where in a table it is, as in: row 7, ALTITUDE (bytes 73-78)."""
        parts = []
        if self.row:
            parts.append(f"row {self.row}")
        if self.column:
            parts.append(self.column)
        place = ", ".join(parts)
        if self.byte_range:
            first, last = self.byte_range
            place += f" (byte {first})" if first == last else f" (bytes {first}-{last})"
        return place

    def to_json(self) -> dict[str, Any]:
        return {"severity": self.severity, **asdict(self)}

    def __str__(self) -> str:
        return f"{self.location}: {self.message} [{self.code}]"


@dataclass(frozen=True, eq=False, repr=False)
class Report(ComparedByFields):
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
    """Build a finding, whose message is what was found and expected, and then the detail.

    For example: found 12, expected 13; is the file cut short?
    """
    for name in ("column", "found", "expected"):
        if fields.get(name) is not None:
            text = shorten(str(fields[name]), _LONGEST_FIELD)
            fields[name] = escape_unprintable(text)
    comparison = [f"{name} {fields[name]}" for name in ("found", "expected") if name in fields]
    clauses = [", ".join(comparison), escape_unprintable(detail)]
    message = "; ".join(clause for clause in clauses if clause)
    return Finding(code, file, message, **fields)


def make_refusal(code: str, file: str, detail: str = "", **fields: Any) -> FormatError:
    """Build the error for one finding. It takes what `make_finding` takes."""
    return FormatError(make_finding(code, file, detail, **fields))


def filter_by_severity(findings: Iterable[Finding], *severities: Severity) -> list[Finding]:
    return [finding for finding in findings if finding.severity in severities]


def warn(findings: Iterable[Finding], stacklevel: int) -> None:
    """Raise one Python warning for all the findings above a note."""
    serious_findings = filter_by_severity(findings, "error", "warning")
    if serious_findings:
        message = "\n".join(map(str, serious_findings))
        warnings.warn(message, FormatWarning, stacklevel=stacklevel + 1)
