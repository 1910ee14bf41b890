"""`pdsgen diff` compares two specs, or two revisions."""

from __future__ import annotations

from typing import TYPE_CHECKING

import click

from .specs import find_revision, load_specs, parse_spec_argument

if TYPE_CHECKING:
    from ..diff.compare import Comparison
    from ..spec.model import Revision, Spec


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

    old_side = parse_spec_argument(old)
    new_side = parse_spec_argument(new)
    old_spec, new_spec = load_specs([old_side.path, new_side.path])
    if old_side.revision_id is None and new_side.revision_id is None:
        comparisons = compare_specs(old_spec, new_spec)
    else:
        old_revision = find_revision(old_spec, old_side.revision_id)
        new_revision = find_revision(new_spec, new_side.revision_id)
        comparisons = [_compare_two_revisions(old_revision, new_revision, new_spec)]

    write_report = diff_report.FORMATS[report_format]
    click.echo(write_report(comparisons))
    if diff_report.is_breaking(comparisons):
        raise click.exceptions.Exit(1)


def _compare_two_revisions(old: Revision, new: Revision, new_spec: Spec) -> Comparison:
    from ..diff.compare import Comparison, add_forecasts, compare_revisions, compare_successive

    ids_in_new_spec = [revision.id for revision in new_spec.revisions]
    one_codec_reads_both = old.id != new.id and old.id in ids_in_new_spec
    if one_codec_reads_both:
        # That codec converts from the old revision as its own spec has it.
        return add_forecasts(compare_successive(old, new), new_spec.revision(old.id), new)
    return Comparison(f"Revision {old.id} → {new.id}", compare_revisions(old, new))
