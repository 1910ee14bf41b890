"""The `pdsgen` command.

`group.py` lists the commands, and each has a file of its name. A command imports the parts of the
generator that it needs only when it runs, so that none waits for those of the others.

Most of a short run goes on starting and ending Python. `main` shortens both, and must do so before
NumPy is loaded, which is why this file imports nothing of pdsgen at its top.
"""

import gc
import os
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .group import commands
else:

    def __getattr__(name):
        if name == "commands":
            from .group import commands

            return commands
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


__all__ = ["commands", "main"]

_NEW_OBJECTS_BETWEEN_COLLECTIONS = 500_000
"""More than the imports make. By default, Python searches them for garbage some 100 times."""


def main() -> None:
    """Run the command line, and exit. Call `commands` instead from a program that goes on."""
    # NumPy would start a thread on each core for linear algebra, which pdsgen never does.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(_NEW_OBJECTS_BETWEEN_COLLECTIONS)

    from .group import commands

    try:
        commands(prog_name="pdsgen")
    finally:
        gc.freeze()  # spares Python a last search for garbage, as the process is about to end
