"""Shares the parts of a large table among threads. The kernel and NumPy release the GIL."""

import sys
import threading
from collections.abc import Callable, Sequence
from typing import TypeVar

from ...base import cores

Part = TypeVar("Part")
Result = TypeVar("Result")

PART_BYTES = 500_000
"""A part of this size stays in the processor's cache while its columns are decoded."""

_FEWEST_PARTS = 3  # with fewer, starting the threads costs more than they save
_MOST_THREADS = 8  # with more, they wait for memory


def row_parts(count: int, row_bytes: int) -> list[slice]:
    """Cut so many rows into parts of about `PART_BYTES`."""
    step = PART_BYTES // max(row_bytes, 1) + 1
    return [slice(start, min(start + step, count)) for start in range(0, count, step)]


def in_threads(work: Callable[[Part], Result], parts: Sequence[Part]) -> list[Result]:
    """Do the work on each part, and return the results in order. The work must bear repeating."""
    if len(parts) >= _FEWEST_PARTS and cores() > 1 and not _is_caller_parallel():
        from concurrent.futures import ThreadPoolExecutor  # which is slow to import

        try:
            with ThreadPoolExecutor(min(cores(), _MOST_THREADS)) as pool:
                return list(pool.map(work, parts))
        except RuntimeError:
            pass  # no thread can start, as when Python is exiting; any other cause recurs below
    return [work(part) for part in parts]


def _is_caller_parallel() -> bool:
    """Say whether this is a worker thread or process, whose siblings use the other cores."""
    multiprocessing = sys.modules.get("multiprocessing")
    if multiprocessing and multiprocessing.parent_process():
        return True
    return threading.current_thread() is not threading.main_thread()
