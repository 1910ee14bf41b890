"""Which errors end a read, and what `salvage` does about the others."""

from collections.abc import Iterable
from dataclasses import replace

from ..base import SALVAGEABLE, Finding, FormatError, filter_by_severity
from ..rows import is_long_field

_SALVAGE_OUTCOMES = {
    "row-count": "every whole row is kept",
    "row-length": "such a row is dropped",
    "bad-cell": "such a cell is left missing",
    "bad-gap": "the cells on either side are left missing",
}


def refuse_errors(findings: Iterable[Finding], salvage: bool) -> None:
    """Raise FormatError if there are errors, unless `salvage` is on and can get past them all."""
    errors = filter_by_severity(findings, "error")
    if not errors:
        return
    if salvage and all(_get_salvage_code(error) in SALVAGEABLE for error in errors):
        return
    raise FormatError(*errors)


def add_salvage_outcomes(findings: Iterable[Finding]) -> list[Finding]:
    """Make each error's message say what salvage did about it."""
    explained = []
    for finding in findings:
        if outcome := _SALVAGE_OUTCOMES.get(_get_salvage_code(finding)):
            finding = replace(finding, message=f"{finding.message}; {outcome}")
        explained.append(finding)
    return explained


def _get_salvage_code(finding: Finding) -> str:
    """A field past its limit is salvaged as a bad cell is. No other limit can be got past."""
    return "bad-cell" if is_long_field(finding) else finding.code
