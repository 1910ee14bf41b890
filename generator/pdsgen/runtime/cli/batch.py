"""Works through many products, in several processes where that helps."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import click

from ..base import Finding, FormatError, Report, count_cores, escape_unprintable, run_all
from ..codec import Codec
from ..reader import Contents, Listing, list_product, read_product
from ..terminal import EXPECTED_ERRORS, explain
from .printing import print_errors_and_warnings

Result = TypeVar("Result")


def open_pool(jobs: int | None, task_count: int) -> AbstractContextManager[Executor | None]:
    """Give a pool of worker processes, or None if this process may as well do the work."""
    workers = min(jobs or count_cores(), task_count)
    if workers > 1:
        return ProcessPoolExecutor(workers)
    return nullcontext()


def read_listings(
    codec: Codec, paths: Sequence[Path], jobs: int | None, revision: str | None
) -> list[Listing | Report]:
    """Read the products' labels alone. One that cannot be read gives a report of why."""
    work = partial(codec.run, list_product, revision=revision)
    with open_pool(jobs, len(paths)) as executor:
        return list(run_all(work, paths, executor, "Reading labels"))


@dataclass
class Batch:
    """Reads products and works on each. One that fails is reported, and does not stop the rest."""

    codec: Codec
    paths: Sequence[Path]
    jobs: int | None
    revision: str | None
    """The revision to read them as, or None to detect it."""
    salvage: bool = False
    failure_count: int = 0

    def run(
        self, title: str, work: Callable[[Contents, Path], Result]
    ) -> Iterator[tuple[Path, Result]]:
        """Yield the path and the result of each product that succeeds, in order.

        `work` may go to a worker process, so it must be picklable. `title` is the progress bar's.
        """
        task = partial(_read_and_work, self.codec, self.revision, self.salvage, work)
        jobs = self.jobs or count_cores()
        with open_pool(jobs, len(self.paths)) as executor:
            # Results may be large, so only one task waits beyond those that the workers have.
            for outcome in run_all(task, self.paths, executor, title, ahead=jobs + 1):
                print_errors_and_warnings(outcome.findings)
                if outcome.has_failed:
                    self.record_failure(outcome.message)
                else:
                    yield outcome.path, outcome.result

    def record_failure(self, message: str | None) -> None:
        self.failure_count += 1
        if message:
            click.echo(message, err=True)

    def exit_if_any_failed(self) -> None:
        if not self.failure_count:
            return
        if len(self.paths) > 1:
            click.echo(f"{self.failure_count} of {len(self.paths)} products failed", err=True)
        raise click.exceptions.Exit(1)


@dataclass(frozen=True)
class _Outcome:
    """What a worker sends back about one product."""

    path: Path
    result: Any = None
    findings: tuple[Finding, ...] = ()
    has_failed: bool = False
    message: str | None = None
    """Why it failed, if the findings do not say."""


def _read_and_work(
    codec: Codec,
    revision: str | None,
    salvage: bool,
    work: Callable[[Contents, Path], Any],
    path: Path,
) -> _Outcome:
    try:
        product = read_product(codec.layouts, path, revision, salvage=salvage)
        return _Outcome(path, result=work(product, path), findings=product.findings)
    except FormatError as error:
        return _Outcome(path, has_failed=True, findings=error.findings)
    except EXPECTED_ERRORS as error:
        message = f"error: {escape_unprintable(str(path))}: {explain(error)}"
        return _Outcome(path, has_failed=True, message=message)
