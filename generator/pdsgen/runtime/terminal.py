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

EXPECTED_ERRORS = (ValueError, OSError, MissingExtraError, BrokenExecutor)
"""What a user's mistake or a bad file raises."""
HELP_SETTINGS = {"help_option_names": ["-h", "--help"], "max_content_width": 100}
"""How click shows the help."""


class _UserPath(click.Path):
    def convert(self, value: Any, param: Any, ctx: Any) -> Path:
        # A shell leaves the tilde alone in --out=~/folder, and Windows leaves it everywhere.
        return Path(os.path.expanduser(value))


PATH = _UserPath()
"""The type of an argument or option that names a file or folder."""


def explain(error: BaseException) -> str:
    """Word an error for the user, with nothing in it that a terminal would act on."""
    if isinstance(error, OSError) and error.filename:
        return escape_unprintable(f"{error.filename}: {error.strerror}")
    lines = str(error).split("\n")
    return "\n".join(map(escape_unprintable, lines))


class Commands(click.Group):
    """A group of commands that turns an expected error into a message and exit status 1.

    For wrong usage, click itself exits with 2.
    """

    def list_commands(self, ctx: click.Context) -> list[str]:
        """List the commands in the order that they were added, where click would sort them."""
        return list(self.commands)

    def invoke(self, ctx: click.Context) -> Any:
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(errors="backslashreplace")
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", FormatWarning)  # commands print findings themselves
                result = super().invoke(ctx)
            sys.stdout.flush()
        except EXPECTED_ERRORS as error:
            _report_failure(error)
            ctx.exit(1)
        return result


def _report_failure(error: BaseException) -> None:
    # Whatever writes a file adds its name to any system error. So one without a name must have
    # come from writing to standard output.
    if isinstance(error, OSError) and error.errno and not error.filename:
        cause = "closed by its reader" if error.errno == errno.EPIPE else error.strerror
        message = f"standard output: {cause}; the command did not finish"
        _discard_standard_output()
    else:
        message = explain(error)
    with suppress(OSError):
        click.echo(message, err=True)


def _discard_standard_output() -> None:
    """Point standard output at the null device, or Python's flush on exit would fail again."""
    with suppress(OSError):
        null_device = os.open(os.devnull, os.O_WRONLY)
        os.dup2(null_device, sys.stdout.fileno())
