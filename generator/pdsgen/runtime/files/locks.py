"""Locks a file, on Windows and elsewhere.

The system frees a lock when its holder dies, so a dead writer blocks nobody.
"""

import errno
import os
import sys
from contextlib import suppress
from pathlib import Path

if sys.platform == "win32":
    import msvcrt

    def wait_for_lock(descriptor: int) -> None:
        while True:
            with suppress(OSError):  # it gives up after ten seconds
                msvcrt.locking(descriptor, msvcrt.LK_LOCK, 1)  # the first byte stands for all
                return

    def release_and_remove_lock(descriptor: int, path: Path) -> None:
        os.close(descriptor)
        with suppress(OSError):  # the next writer has it open
            path.unlink()

else:
    import fcntl

    def wait_for_lock(descriptor: int) -> None:
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX)
        except OSError as error:
            # Some clusters mount their disks without locks, and people must still write there.
            if error.errno not in (errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP):
                raise

    def release_and_remove_lock(descriptor: int, path: Path) -> None:
        path.unlink(missing_ok=True)
        os.close(descriptor)
