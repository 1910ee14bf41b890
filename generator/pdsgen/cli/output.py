"""How `generate` and `package` end: they write their folder, or with --check only compare it."""

from __future__ import annotations

import shlex
from typing import TYPE_CHECKING

import click

from ..runtime.base import escape_unprintable

if TYPE_CHECKING:
    from ..emit.plan import Plan

_MOST_DIFF_LINES = 200

check_option = click.option(
    "--check",
    is_flag=True,
    help="Write nothing. Show the files that are out of date, and exit 1 if there are any.",
)


def write_folder(plan: Plan) -> None:
    plan.apply()
    written = [name for name in plan.writes if name != plan.manifest_name]
    counts = f"{plan.file_count} files, {len(written)} written, {len(plan.removals)} removed"
    click.echo(f"{plan.folder}: {counts}")


def check_folder(plan: Plan, repair_command: list[str]) -> None:
    """Show how the folder is out of date, if it is, and fail with the command that repairs it."""
    if not plan.changed_names:
        click.echo(f"{plan.folder} is up to date")
        return
    lines = list(plan.describe_differences())
    for line in lines[:_MOST_DIFF_LINES]:
        click.echo(escape_unprintable(line))
    if len(lines) > _MOST_DIFF_LINES:
        click.echo(f"... and {len(lines) - _MOST_DIFF_LINES} more lines")
    raise ValueError(
        f"{plan.folder} is stale in {len(plan.changed_names)} file(s); "
        f"run: {shlex.join(repair_command)}"
    )
