"""The `validate` command."""

import json
from collections import Counter
from dataclasses import replace
from difflib import get_close_matches
from functools import partial
from pathlib import Path

import click

from ..archive import run_all
from ..base import CODE_MEANINGS, Report, filter_by_severity
from ..product import Codec
from ..reader import validate_product
from .common import jobs_option, paths_argument, pool, products_in, revision_option


def _check_codes(ctx: click.Context, param: click.Parameter, values: tuple[str, ...]) -> set[str]:
    codes = {code.strip() for value in values for code in value.split(",")}
    for code in sorted(codes - CODE_MEANINGS.keys()):
        close = get_close_matches(code, CODE_MEANINGS, 1)
        hint = f'did you mean "{close[0]}"?' if close else f"there are {', '.join(CODE_MEANINGS)}"
        raise click.BadParameter(f"no code {code!r}; {hint}")
    return codes


@click.command()
@paths_argument
@click.option("--format", "form", type=click.Choice(["text", "json"]), default="text")
@click.option("--strict", is_flag=True, help="Fail on warnings too.")
@click.option(
    "--ignore",
    metavar="CODE",
    multiple=True,
    callback=_check_codes,
    help="Ignore findings with this code.",
)
@click.option("--notes", is_flag=True, help="Print notes too. JSON always has them.")
@revision_option
@jobs_option
@click.pass_obj
def validate(
    codec: Codec,
    paths: tuple[Path, ...],
    form: str,
    strict: bool,
    ignore: set[str],
    notes: bool,
    revision: str | None,
    jobs: int | None,
) -> None:
    """Check products. A folder stands for all the products under it.

    \b
    Example:
      {command} validate downloads --strict --ignore catalog-missing
    """

    def passes(report: Report) -> bool:
        return report.ok and not (strict and filter_by_severity(report.findings, "warning"))

    found, reports = products_in(codec, paths), []
    with pool(jobs, len(found)) as executor:
        work = partial(codec.run, validate_product, revision=revision)
        for report in run_all(work, found, executor, "Validating"):
            kept = tuple(each for each in report.findings if each.code not in ignore)
            reports.append(replace(report, findings=kept))
    failed = sum(not passes(report) for report in reports)
    if form == "json":
        products = [
            {
                "path": report.path,
                "revision": report.revision,
                "ok": passes(report),
                "findings": [each.to_json() for each in report.findings],
            }
            for report in reports
        ]
        click.echo(json.dumps({"ok": not failed, "products": products}, indent=2))
    else:
        findings = [each for report in reports for each in report.findings]
        for each in findings:
            if notes or each.severity != "note":
                click.echo(f"{each.severity}: {each}")
        counts = Counter[str](each.severity for each in findings)
        tally = ", ".join(f"{counts[kind]} {kind}(s)" for kind in ("error", "warning", "note"))
        hint = "; --notes shows the notes" if counts["note"] and not notes else ""
        click.echo(f"{len(reports) - failed} of {len(reports)} product(s) pass: {tally}{hint}")
    if failed:
        raise click.exceptions.Exit(1)
