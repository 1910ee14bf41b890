"""`pdsgen diff` compares two specs, or two revisions."""

from __future__ import annotations

import os
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import click

from .specs import load_specs

if TYPE_CHECKING:
    from ..diff.compare import Comparison
    from ..spec.model import Revision, Spec


class _Side(NamedTuple):
    """What an argument of the form SPEC or SPEC@REVISION names."""

    path: Path
    revision_id: str | None


@click.command()
@click.argument("old")
@click.argument("new")
@click.option(
    "--format", "report_format", type=click.Choice(["text", "markdown", "json"]), default="text"
)
def diff(old: str, new: str, report_format: str) -> None:
    """Say what changed, and exit 1 if a change breaks files or programs.

    Each side is SPEC or SPEC@REVISION. Two specs are compared in every revision that they share,
    and each added revision with the one before it. Between two revisions, it also says what
    reaches programs that make products, and what convert refuses. That sets no exit status.

    \b
    Example:
      pdsgen diff my_product.yaml@1.0 my_product.yaml@1.1
    """
    from ..diff.compare import compare_specs
    from ..emit import diff_report

    old_side = _parse_side(old)
    new_side = _parse_side(new)
    old_spec, new_spec = load_specs([old_side.path, new_side.path])
    if old_side.revision_id is None and new_side.revision_id is None:
        comparisons = compare_specs(old_spec, new_spec)
    else:
        old_revision = _find_revision(old_spec, old_side.revision_id)
        new_revision = _find_revision(new_spec, new_side.revision_id)
        comparisons = [_compare_two_revisions(old_revision, new_revision, new_spec)]

    write_report = diff_report.FORMATS[report_format]
    click.echo(write_report(comparisons))
    if diff_report.is_breaking(comparisons):
        raise click.exceptions.Exit(1)


def _parse_side(argument: str) -> _Side:
    argument = os.path.expanduser(argument)
    path, _, revision_id = argument.rpartition("@")
    # An @ may also be part of the name of a folder, or of the file.
    is_only_a_path = not path or "/" in revision_id or Path(argument).exists()
    if is_only_a_path:
        return _Side(Path(argument), revision_id=None)
    return _Side(Path(path), revision_id)


def _find_revision(spec: Spec, revision_id: str | None) -> Revision:
    if revision_id is None:
        return spec.newest
    revisions = {revision.id: revision for revision in spec.revisions}
    if revision_id not in revisions:
        raise click.UsageError(
            f"{spec.file_name} has no revision {revision_id!r}; it has {', '.join(revisions)}"
        )
    return revisions[revision_id]


def _compare_two_revisions(old: Revision, new: Revision, new_spec: Spec) -> Comparison:
    from ..diff.compare import Comparison, add_forecasts, compare_revisions, compare_successive

    ids_in_new_spec = [revision.id for revision in new_spec.revisions]
    one_codec_reads_both = old.id != new.id and old.id in ids_in_new_spec
    if one_codec_reads_both:
        # That codec converts from the old revision as its own spec has it.
        return add_forecasts(compare_successive(old, new), new_spec.revision(old.id), new)
    return Comparison(f"Revision {old.id} → {new.id}", compare_revisions(old, new))
