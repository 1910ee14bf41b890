"""Does one piece of work for each of many products, in this process or on an executor."""

from __future__ import annotations

import sys
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

ItemT = TypeVar("ItemT")
ResultT = TypeVar("ResultT")

_DEFAULT_TASKS_AHEAD = 1024  # enough to keep a cluster busy, without a future for every product
_PROGRESS_DELAY_SECONDS = 0.2  # so that quick work shows no progress bar


def run_all(
    work: Callable[[ItemT], ResultT],
    items: Sequence[ItemT],
    executor: Executor | None,
    title: str,
    ahead: int | None = None,
) -> Iterator[ResultT]:
    """Yield the result of the work on each item, in order, with a progress bar on a terminal.

    `ahead` is the most tasks that may be submitted and not yet collected. Give a small number if
    the results take much memory.
    """
    results: Iterator[ResultT]
    if executor is None:
        results = map(work, items)
    else:
        results = _run_on_executor(work, items, executor, ahead or _DEFAULT_TASKS_AHEAD)

    is_terminal = sys.stderr is not None and sys.stderr.isatty()
    if len(items) <= 1 or not is_terminal:
        return results
    from tqdm import tqdm  # which is slow to import

    bar = tqdm(
        results,
        title,
        total=len(items),
        leave=False,
        unit=" products",
        delay=_PROGRESS_DELAY_SECONDS,
    )
    return iter(bar)


def _run_on_executor(
    work: Callable[[ItemT], ResultT], items: Sequence[ItemT], executor: Executor, ahead: int
) -> Iterator[ResultT]:
    from concurrent.futures import BrokenExecutor

    pending: deque[Future[ResultT]] = deque()
    done = 0
    try:
        for item in items:
            pending.append(executor.submit(work, item))
            if len(pending) >= ahead:
                yield pending.popleft().result()
                done += 1
        while pending:
            yield pending.popleft().result()
            done += 1
    except BrokenExecutor as error:
        raise type(error)(
            f"{items[done]}: a worker died, perhaps for lack of memory, before this product was "
            f"done; {len(items) - done} of {len(items)} product(s) may be left to do"
        ) from error
    finally:
        for future in pending:
            future.cancel()
