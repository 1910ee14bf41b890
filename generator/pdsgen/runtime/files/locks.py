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

    # Each try takes ten seconds. Windows can report a lasting fault as it does a lock that is
    # held, so the wait must have an end.
    _LONGEST_WAIT_MINUTES = 10
    _TRIES_PER_MINUTE = 6

    def wait_for_lock(descriptor: int) -> None:
        for _ in range(_LONGEST_WAIT_MINUTES * _TRIES_PER_MINUTE):
            try:
                msvcrt.locking(descriptor, msvcrt.LK_LOCK, 1)  # the first byte stands for all
                return
            except OSError as error:
                if error.errno != errno.EDEADLK:  # this one says that the try ran out of time
                    raise
        cause = (
            f"no lock was given in {_LONGEST_WAIT_MINUTES} minutes; "
            "another writer holds it, or the drive has no locks"
        )
        raise TimeoutError(errno.ETIMEDOUT, cause)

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
