"""The arguments and options that several commands share."""

import click

from ..terminal import PATH

paths_argument = click.argument("paths", metavar="PATH...", nargs=-1, required=True, type=PATH)
overwrite_option = click.option("--overwrite", is_flag=True, help="Replace files that exist.")
salvage_option = click.option(
    "--salvage",
    is_flag=True,
    help="Read the whole rows of a damaged table, and leave bad cells missing.",
)
guard_option = click.option(
    "--formula-guard/--no-formula-guard",
    "guard_formulas",
    default=True,
    help="In CSV, put an apostrophe before text that begins like a formula.  [default: do]",
)
jobs_option = click.option(
    "-j", "--jobs", type=click.IntRange(min=1), help="Processes to use.  [default: all cores]"
)
text_or_json_option = click.option(
    "--format", "format_name", type=click.Choice(["text", "json"]), default="text"
)


def check_revision(
    context: click.Context, option: click.Parameter, revision: str | None
) -> str | None:
    layouts = context.obj.layouts
    if revision is not None and revision not in layouts:
        raise click.BadParameter(f"the revisions are {', '.join(layouts)}")
    return revision


_REVISION_HELP = "Read products as this revision, instead of detecting it."
revision_option = click.option(
    "--revision", "--from-revision", "revision", callback=check_revision, help=_REVISION_HELP
)
from_revision_option = click.option("--from-revision", callback=check_revision, help=_REVISION_HELP)
