"""The command line of every generated package.

Each command has a module of its name, and `main` gathers them. A command is given the package as a
`Codec`, and its help may use {command} and {label} for the package's command and an example label.

The commands share `options.py`, `paths.py`, which finds the products that arguments stand for,
`batch.py`, which works through them in several processes, and `printing.py`.

`pdsgen read` calls `summarise_product` and `export_product`, in packaged codecs of any release too.
So their arguments must stay.
"""

import copy
from collections.abc import Sequence

import click

from ..base import __version__
from ..codec import Codec
from ..product import BaseProduct
from ..rows import describe_decoder
from ..terminal import HELP_SETTINGS, Commands
from .convert import convert
from .export import export, export_product
from .index import index
from .info import info, summarise_product
from .plot import plot
from .validate import validate

__all__ = ["export_product", "main", "summarise_product"]

_COMMANDS = (info, validate, export, plot, convert, index)
_LARGE_BLOCK_BYTES = 6_000_000


def main(
    product: type[BaseProduct], command: str, example: str, args: Sequence[str] | None = None
) -> None:
    """Run a package's commands. `example` is the name of a label, for the help to show."""
    _keep_freed_memory()
    codec = Codec(product)
    group = Commands(
        command,
        params=[_create_version_option()],
        help=f"{codec.title}: read, check and convert.",
        context_settings=HELP_SETTINGS,
    )
    for template in _COMMANDS:
        subcommand = copy.copy(template)  # another package may need the placeholders too
        subcommand.help = str(template.help).format(command=command, label=example)
        group.add_command(subcommand)
    group.main(args, prog_name=command, obj=codec)


def _keep_freed_memory() -> None:
    """Allocate and free one large block, which halves the time for each product.

    glibc keeps freed memory for reuse, but only up to twice the largest block that it has freed.
    It returns the rest to the system, and is slow to get it back. This block raises that limit,
    which a command may do because it owns its process.
    """
    bytes(_LARGE_BLOCK_BYTES)


def _create_version_option() -> click.Option:
    return click.Option(
        ["--version"],
        is_flag=True,
        is_eager=True,
        expose_value=False,
        callback=_show_version,
        help="Show the version and how rows are decoded, and exit.",
    )


def _show_version(context: click.Context, option: click.Parameter, is_wanted: bool) -> None:
    if is_wanted:
        click.echo(_describe_version(str(context.info_name)))
        click.echo(describe_decoder())
        context.exit()


def _describe_version(command: str) -> str:
    """Give pdsgen's version, and that of a packaged codec, which pip knows by its command."""
    from importlib import metadata  # slow to load, and no command needs it

    try:
        return f"{command}, version {metadata.version(command)}, from pdsgen {__version__}"
    except metadata.PackageNotFoundError:
        return f"{command}, from pdsgen {__version__}"
