"""The command line of every generated package."""

from __future__ import annotations

import copy
from collections.abc import Sequence

from ..product import BaseProduct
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
    group = Commands(
        command, help=f"{product._title}: read, check and convert.", context_settings=SETTINGS
    )
    for each in map(copy.copy, (info, validate, export, plot, convert, index)):
        each.help = str(each.help).format(command=command, label=example)
        group.add_command(each)
    group.main(args, prog_name=command, obj=product)
