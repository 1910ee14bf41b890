"""Reads the statements of a label or a catalog as the keywords that the spec gives it."""

import os
from collections.abc import Collection, Iterable, Mapping
from typing import Any

from ..base import Finding, fold_findings, frozen, make_finding, quote, shorten
from ..layout import Keyword, Values
from ..odl import Block, Statement
from .keywords import find_fault, is_erratum, read_value
from .pointers import read_pointer
from .statements import make_finding_at

_NAMES_SHOWN = 12
"""The most keywords that one finding lists."""


@frozen
class Section:
    """A label or a catalog that has been read."""

    file: str
    values: Values
    """Has an entry for each keyword of the spec, which is None where there is no valid value."""
    statements: Mapping[str, Statement]
    findings: list[Finding]


def read_section(
    keywords: Iterable[Keyword],
    statements: Mapping[str, Statement],
    file: str,
    also_known: Collection[str] = (),
    may_have_more: bool = False,
) -> Section:
    """Read each keyword's value, and report those that are wrong, absent or not in the spec.

    `also_known` names further statements that need no finding. With `may_have_more`, the spec
    admits that it does not list every keyword.
    """
    values: Values = {}
    findings: list[Finding] = []
    absent = []
    known = set(also_known)
    for keyword in keywords:
        known.add(keyword.key)
        statement = statements.get(keyword.key)
        if statement is not None:
            values[keyword.attribute], value_findings = _read_statement(keyword, statement)
            findings += value_findings
            continue
        values[keyword.attribute] = None
        is_pointer = keyword.name.startswith("^")
        if not keyword.optional and not is_pointer:
            absent.append(keyword.key if keyword.within else keyword.name)

    if absent:
        detail = f"there is no {_join_names(absent)}"
        findings.append(make_finding("keyword-missing", file, detail, count=len(absent)))
    unknown = [statement for key, statement in statements.items() if key not in known]
    if unknown:
        detail = f"the spec has no {_join_names([statement.name for statement in unknown])}"
        code = "keyword-unlisted" if may_have_more else "keyword-unknown"
        findings.append(make_finding(code, file, detail, line=unknown[0].line, count=len(unknown)))
    return Section(file, values, statements, findings)


def _join_names(names: list[str]) -> str:
    shown = ", ".join(map(shorten, names[:_NAMES_SHOWN]))
    if len(names) > _NAMES_SHOWN:
        return f"{shown} and {len(names) - _NAMES_SHOWN} more"
    return shown


def _read_statement(keyword: Keyword, statement: Statement) -> tuple[Any, list[Finding]]:
    """Return the statement's value, or None if it has no valid one, and the findings on it."""
    if not statement.raw:
        return None, []  # the parser has reported the empty value
    if keyword.equals and keyword.equals.kind == "pointer":
        return _read_pointer_file(statement), []

    name = keyword.name
    try:
        value, is_leap_second = read_value(keyword, statement.raw)
    except ValueError as error:
        finding = make_finding_at(
            statement, "bad-value", column=name, found=quote(statement.text), expected=str(error)
        )
        return None, [finding]

    findings = []
    if is_leap_second:
        detail = f"a leap second, read as {value}"
        findings.append(make_finding_at(statement, "leap-second", detail, column=name))
    if keyword.label_says and is_erratum(keyword, value):
        detail = f"the value {quote(value)} is a known defect"
        findings.append(make_finding_at(statement, "erratum", detail, column=name))
    fault = None if value is None else find_fault(keyword, value)
    if fault:
        finding = make_finding_at(
            statement, fault.code, column=name, found=quote(value), expected=fault.expected
        )
        findings.append(finding)
    return value, findings


def _read_pointer_file(statement: Statement) -> str | None:
    """Return the name of the file that a pointer leads to, which may be the label's own."""
    pointer = read_pointer(statement)
    if pointer is None:
        return None
    return pointer.file or os.path.basename(statement.file)


def report_repeats(blocks: Iterable[Block]) -> list[Finding]:
    """Find the keywords that stand twice in one block. Only pointers to format files may."""
    findings = []
    for block in blocks:
        if len(block.items) == len(block.statements):
            continue  # it holds only statements, each with a name of its own
        for member in block.items:
            if not isinstance(member, Statement) or member.name.endswith("STRUCTURE"):
                continue
            first = block.statements[member.name]
            if member is not first:
                findings.append(_report_repeat(member, first))
    return fold_findings(findings)


def _report_repeat(repeat: Statement, first: Statement) -> Finding:
    if repeat.raw == first.raw:
        return make_finding_at(repeat, "keyword-repeated", f"as on line {first.line}")
    expected = f"{quote(first.text)} as on line {first.line}, which counts"
    return make_finding_at(repeat, "keyword-conflict", found=quote(repeat.text), expected=expected)
