"""What the command lines share: exit statuses, and errors that never show a traceback."""

import errno
import io
import os
import sys
import warnings
from concurrent.futures import BrokenExecutor
from contextlib import suppress
from pathlib import Path
from typing import Any

import click

from .base import FormatWarning, MissingExtraError, escape_unprintable

EXPECTED = (ValueError, OSError, MissingExtraError, BrokenExecutor)
"""What a user's mistake or a bad file raises."""
SETTINGS = {"help_option_names": ["-h", "--help"], "max_content_width": 100}


class _UserPath(click.Path):
    def convert(self, value: Any, param: Any, ctx: Any) -> Path:
        # A shell leaves the tilde alone in --out=~/folder, and Windows leaves it everywhere.
        return Path(os.path.expanduser(value))


PATH = _UserPath()


def explain(error: BaseException) -> str:
    if isinstance(error, OSError) and error.filename:
        return escape_unprintable(f"{error.filename}: {error.strerror}")
    return "\n".join(map(escape_unprintable, str(error).split("\n")))


class Commands(click.Group):
    """Exits with 1 and a message where the answer is no; click gives 2 for wrong usage."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def invoke(self, ctx: click.Context) -> Any:
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(errors="backslashreplace")
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", FormatWarning)  # commands print findings themselves
                result = super().invoke(ctx)
            sys.stdout.flush()
        except EXPECTED as error:
            message = explain(error)
            if isinstance(error, OSError) and error.errno and not error.filename:
                # Files are named where they are written, so what failed is the output.
                cause = "closed by its reader" if error.errno == errno.EPIPE else error.strerror
                message = f"standard output: {cause}; the command did not finish"
                with suppress(OSError):  # Python flushes as it exits, which must not fail again
                    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            with suppress(OSError):
                click.echo(message, err=True)
            ctx.exit(1)
        return result
