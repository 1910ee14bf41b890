"""The command line of every generated package."""

import copy
from collections.abc import Sequence

from ..product import BaseProduct, Codec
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
    group = Commands(
        command, help=f"{codec.title}: read, check and convert.", context_settings=SETTINGS
    )
    for each in map(copy.copy, (info, validate, export, plot, convert, index)):
        each.help = str(each.help).format(command=command, label=example)
        group.add_command(each)
    group.main(args, prog_name=command, obj=codec)
