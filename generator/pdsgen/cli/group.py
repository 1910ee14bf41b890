"""Gathers the commands under the name `pdsgen`, with the options that belong to none of them."""

import click

from ..runtime.base import __version__
from ..runtime.terminal import HELP_SETTINGS, Commands
from .diff import diff
from .document import document
from .generate import generate
from .import_ import import_
from .package import package
from .read import read
from .site import site


def _show_version(context: click.Context, option: click.Parameter, is_wanted: bool) -> None:
    if not is_wanted:
        return
    from ..runtime.rows import describe_decoder

    click.echo(f"pdsgen, version {__version__}")
    click.echo(describe_decoder())
    context.exit()


@click.group(
    cls=Commands,
    commands=[read, generate, package, diff, import_, site, document],
    context_settings=HELP_SETTINGS,
)
@click.option(
    "--version",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_show_version,
    help="Show the version and how rows are decoded, and exit.",
)
def commands() -> None:
    """Codecs, JSON Schema, tests and docs for PDS3 table products, from one YAML spec."""
