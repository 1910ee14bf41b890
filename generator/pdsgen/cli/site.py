"""`pdsgen site` builds a static site from generated docs."""

from pathlib import Path

import click

from ..runtime.base import escape_unprintable
from ..runtime.terminal import PATH


@click.command()
@click.argument("out", type=PATH, default="generated")
@click.option(
    "-o", "--output", type=PATH, default="site", show_default=True, help="The site's folder."
)
@click.option(
    "--source", type=PATH, help="Also keep the site's Markdown and mkdocs.yml in this folder."
)
@click.option("--title", default="Data products", show_default=True, help="The site's name.")
def site(out: Path, output: Path, source: Path | None, title: str) -> None:
    """Build a static site from the docs in an output folder.

    \b
    Example:
      pdsgen site generated -o site
    """
    from ..site.build import build_site

    for warning in build_site(out, output, title, source=source):
        click.echo(escape_unprintable(f"warning: {warning}"), err=True)
    click.echo(escape_unprintable(f"Built {output}; serve it from any static host"))
