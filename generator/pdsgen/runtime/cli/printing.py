"""Prints what several commands have to say. Findings and notes go to standard error."""

from collections.abc import Iterable, Sequence
from pathlib import Path

import click

from ..base import Finding, escape_unprintable, filter_by_severity


def print_path(path: Path) -> None:
    click.echo(escape_unprintable(str(path)))


def describe_finding(finding: Finding) -> str:
    return f"{finding.severity}: {finding}"


def print_errors_and_warnings(findings: Iterable[Finding]) -> None:
    for finding in filter_by_severity(findings, "error", "warning"):
        click.echo(describe_finding(finding), err=True)


def print_formula_note(count: int) -> None:
    if count:
        click.echo(
            f"note: {count} text value(s) got a leading apostrophe, so that a spreadsheet will not "
            "run them as formulas; --no-formula-guard writes them as they are",
            err=True,
        )


def print_omitted_tables_note(names: Sequence[str]) -> None:
    if names:
        listed = join_words(names, "and")
        note = f"note: the export leaves out {listed}; choose a table with --table NAME"
        click.echo(escape_unprintable(note), err=True)


def join_words(words: Sequence[str], conjunction: str) -> str:
    """Join words as a sentence would: "CSV, JSON or Parquet"."""
    *leading, last = words
    if not leading:
        return last
    return f"{', '.join(leading)} {conjunction} {last}"


def align_columns(rows: Sequence[Sequence[object]]) -> str:
    """Lay out rows as lines of text, with each column as wide as its longest value."""
    text_rows = [list(map(_show_value, row)) for row in rows]
    widths = [max(map(len, column)) for column in zip(*text_rows, strict=True)]
    lines = []
    for row in text_rows:
        padded = [text.ljust(width) for text, width in zip(row, widths, strict=True)]
        lines.append("  ".join(padded).rstrip())
    return "\n".join(lines)


def _show_value(value: object) -> str:
    return "" if value is None else escape_unprintable(str(value))
