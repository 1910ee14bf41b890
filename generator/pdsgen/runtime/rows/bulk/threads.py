"""Shares the parts of a large table among threads. The kernel and NumPy release the GIL."""

import sys
import threading
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import TypeVar

from ...base import count_cores

Part = TypeVar("Part")
Result = TypeVar("Result")

PART_BYTES = 500_000
"""A part of this size stays in the processor's cache while its columns are decoded."""

_FEWEST_PARTS = 4  # with fewer, starting the threads costs more than they save
_MOST_THREADS = 8  # with more, they wait for memory


def cut_into_parts(count: int, row_bytes: int) -> list[slice]:
    """Cut so many rows into parts of about `PART_BYTES`."""
    step = PART_BYTES // max(row_bytes, 1) + 1
    return [slice(start, min(start + step, count)) for start in range(0, count, step)]


def map_in_threads(work: Callable[[Part], Result], parts: Sequence[Part]) -> list[Result]:
    """Do the work on each part, and return the results in order."""
    if len(parts) < _FEWEST_PARTS or _is_caller_parallel():
        return [work(part) for part in parts]

    waiting = deque(enumerate(parts))
    results: dict[int, Result] = {}
    errors: list[BaseException] = []

    def take_parts() -> None:
        while not errors:
            try:
                index, part = waiting.popleft()
            except IndexError:
                return
            try:
                results[index] = work(part)
            except BaseException as error:  # noqa: BLE001 - the caller's thread raises it
                errors.append(error)

    # This thread works too, so that nothing waits while the others start.
    thread_count = min(count_cores(), _MOST_THREADS, len(parts))
    others = _start_threads(take_parts, thread_count - 1)
    take_parts()
    for other in others:
        other.join()
    if errors:
        raise errors[0]
    return [results[index] for index in range(len(parts))]


def _start_threads(work: Callable[[], None], count: int) -> list[threading.Thread]:
    """Start as many of these threads as the system allows. It allows none while Python exits."""
    threads = []
    with suppress(RuntimeError):
        for _ in range(count):
            thread = threading.Thread(target=work)
            thread.start()
            threads.append(thread)
    return threads


def _is_caller_parallel() -> bool:
    """Say whether this is a worker thread or process, whose siblings use the other cores."""
    multiprocessing = sys.modules.get("multiprocessing")
    if multiprocessing and multiprocessing.parent_process():
        return True
    return threading.current_thread() is not threading.main_thread()
