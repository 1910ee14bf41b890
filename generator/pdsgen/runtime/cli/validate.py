"""The `validate` command."""

import json
from collections import Counter
from dataclasses import replace
from difflib import get_close_matches
from functools import partial
from pathlib import Path
from typing import Any

import click

from ..base import CODE_MEANINGS, Report, filter_by_severity, run_all
from ..codec import Codec
from ..reader import validate_product
from .batch import open_pool
from .options import jobs_option, paths_argument, revision_option, text_or_json_option
from .paths import find_product_paths
from .printing import describe_finding


def _parse_codes(
    context: click.Context, option: click.Parameter, values: tuple[str, ...]
) -> set[str]:
    """Gather the codes of every --ignore, each of which may list several with commas."""
    codes: set[str] = set()
    for value in values:
        codes.update(code.strip() for code in value.split(","))
    for code in sorted(codes):
        if code not in CODE_MEANINGS:
            raise click.BadParameter(f"no code {code!r}; {_suggest_code(code)}")
    return codes


def _suggest_code(unknown_code: str) -> str:
    if close_codes := get_close_matches(unknown_code, CODE_MEANINGS, n=1):
        return f'did you mean "{close_codes[0]}"?'
    return f"there are {', '.join(CODE_MEANINGS)}"


@click.command()
@paths_argument
@text_or_json_option
@click.option("--strict", is_flag=True, help="Fail on warnings too.")
@click.option(
    "--ignore",
    "ignored_codes",
    metavar="CODE",
    multiple=True,
    callback=_parse_codes,
    help="Ignore findings with this code.",
)
@click.option("--notes", "show_notes", is_flag=True, help="Print notes too. JSON always has them.")
@revision_option
@jobs_option
@click.pass_obj
def validate(
    codec: Codec,
    paths: tuple[Path, ...],
    format_name: str,
    strict: bool,
    ignored_codes: set[str],
    show_notes: bool,
    revision: str | None,
    jobs: int | None,
) -> None:
    """Check products. A folder stands for all the products under it.

    \b
    Example:
      {command} validate downloads --strict --ignore catalog-missing
    """
    product_paths = find_product_paths(codec, paths)
    work = partial(codec.run, validate_product, revision=revision)
    with open_pool(jobs, len(product_paths)) as executor:
        full_reports = run_all(work, product_paths, executor, "Validating")
        reports = [_drop_findings(report, ignored_codes) for report in full_reports]

    if format_name == "json":
        _print_json(reports, strict)
    else:
        _print_text(reports, strict, show_notes)
    if not all(_passes(report, strict) for report in reports):
        raise click.exceptions.Exit(1)


def _drop_findings(report: Report, codes: set[str]) -> Report:
    kept = tuple(finding for finding in report.findings if finding.code not in codes)
    return replace(report, findings=kept)


def _passes(report: Report, strict: bool) -> bool:
    if strict and filter_by_severity(report.findings, "warning"):
        return False
    return report.ok


def _print_json(reports: list[Report], strict: bool) -> None:
    summary = {
        "ok": all(_passes(report, strict) for report in reports),
        "products": [_report_to_json(report, strict) for report in reports],
    }
    click.echo(json.dumps(summary, indent=2))


def _report_to_json(report: Report, strict: bool) -> dict[str, Any]:
    return {
        "path": report.path,
        "revision": report.revision,
        "ok": _passes(report, strict),
        "findings": [finding.to_json() for finding in report.findings],
    }


def _print_text(reports: list[Report], strict: bool, show_notes: bool) -> None:
    counts: Counter[str] = Counter()
    for report in reports:
        for finding in report.findings:
            counts[finding.severity] += 1
            if show_notes or finding.severity != "note":
                click.echo(describe_finding(finding))

    passing = [report for report in reports if _passes(report, strict)]
    tally = f"{counts['error']} error(s), {counts['warning']} warning(s), {counts['note']} note(s)"
    if counts["note"] and not show_notes:
        tally += "; --notes shows the notes"
    click.echo(f"{len(passing)} of {len(reports)} product(s) pass: {tally}")
