"""Work on many products: in order, on any executor, with few results in memory at once."""

from __future__ import annotations

import os
import sys
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

T = TypeVar("T")
R = TypeVar("R")


def cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


def run_all(
    work: Callable[[T], R],
    items: Sequence[T],
    executor: Executor | None,
    title: str,
    ahead: int | None = None,
) -> Iterator[R]:
    """`ahead` bounds the tasks in flight; leave it out where results are small."""
    results = map(work, items) if executor is None else _submit(work, items, executor, ahead)
    if len(items) < 2 or not (sys.stderr and sys.stderr.isatty()):
        return results
    from tqdm import tqdm

    return iter(tqdm(results, title, total=len(items), leave=False, unit=" products", delay=0.2))


def _submit(
    work: Callable[[T], R], items: Sequence[T], executor: Executor, ahead: int | None
) -> Iterator[R]:
    pending: deque[Future[R]] = deque()
    try:
        for item in items:
            pending.append(executor.submit(work, item))
            if len(pending) >= (ahead or 1024):
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        for future in pending:
            future.cancel()
