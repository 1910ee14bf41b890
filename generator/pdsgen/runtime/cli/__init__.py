"""The command line of every generated package."""

import copy
from collections.abc import Sequence

import click

from ..base import __version__
from ..product import BaseProduct, Codec
from ..rows import describe_decoder
from ..terminal import SETTINGS, Commands
from .convert import convert
from .export import export
from .index import index
from .look import info, plot
from .validate import validate

__all__ = ["main"]


def main(
    product: type[BaseProduct], command: str, example: str, args: Sequence[str] | None = None
) -> None:
    """Run a package's commands. `example` is the name of a label, for the help to show."""
    # glibc returns freed memory to the system beyond twice the largest block that it has freed. A
    # command owns its process, so it frees a large one, which halves the time for each product.
    bytes(6_000_000)
    codec = Codec(product)
    version_option = click.Option(
        ["--version"],
        is_flag=True,
        is_eager=True,
        expose_value=False,
        callback=_show_version,
        help="Show the version and how rows are decoded, and exit.",
    )
    group = Commands(
        command,
        params=[version_option],
        help=f"{codec.title}: read, check and convert.",
        context_settings=SETTINGS,
    )
    for each in map(copy.copy, (info, validate, export, plot, convert, index)):
        each.help = str(each.help).format(command=command, label=example)
        group.add_command(each)
    group.main(args, prog_name=command, obj=codec)


def _show_version(context: click.Context, option: click.Parameter, is_wanted: bool) -> None:
    if is_wanted:
        click.echo(_describe_version(str(context.info_name)))
        click.echo(describe_decoder())
        context.exit()


def _describe_version(command: str) -> str:
    """Only a packaged codec has a version of its own. Pip knows it by the name of its command."""
    from importlib import metadata  # slow to load, and no command needs it

    try:
        return f"{command}, version {metadata.version(command)}, from pdsgen {__version__}"
    except metadata.PackageNotFoundError:
        return f"{command}, from pdsgen {__version__}"
