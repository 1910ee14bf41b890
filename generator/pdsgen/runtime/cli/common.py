"""Options and loops that several commands share."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import click

from ..archive import run_all
from ..base import Finding, FormatError, Report, count_cores, escape_unprintable, filter_by_severity
from ..product import Codec
from ..reader import Listing, find_products, list_product, read_product
from ..terminal import EXPECTED, PATH, explain

paths_argument = click.argument("paths", metavar="PATH...", nargs=-1, required=True, type=PATH)
overwrite_option = click.option("--overwrite", is_flag=True, help="Replace files that exist.")
salvage_option = click.option(
    "--salvage",
    is_flag=True,
    help="Read the whole rows of a damaged table, and leave bad cells missing.",
)
guard_option = click.option(
    "--formula-guard/--no-formula-guard",
    "guard",
    default=True,
    help="In CSV, put an apostrophe before text that begins like a formula.  [default: do]",
)
jobs_option = click.option(
    "-j", "--jobs", type=click.IntRange(min=1), help="Processes to use.  [default: all cores]"
)


def check_revision(ctx: click.Context, param: click.Parameter, value: str | None) -> str | None:
    if value is not None and value not in ctx.obj.layouts:
        raise click.BadParameter(f"the revisions are {', '.join(ctx.obj.layouts)}")
    return value


_READ_AS = "Read products as this revision, instead of detecting it."
revision_option = click.option(
    "--revision", "--from-revision", "revision", callback=check_revision, help=_READ_AS
)
from_revision_option = click.option("--from-revision", callback=check_revision, help=_READ_AS)


def products_in(codec: Codec, paths: Iterable[Path]) -> list[Path]:
    """Each file as it is given, and each folder's products."""
    found = []
    for path in paths:
        if not os.path.isdir(path):
            found.append(path)
            continue
        within = find_products(codec.layouts, path)
        if others := [each.relative_to(path).as_posix() for each in within.foreign]:
            listed = ", ".join(others[:3]) + ", ..." * (len(others) > 3)
            note = f"note: {path}: passed over {len(others)} product(s) of another kind: {listed}"
            click.echo(escape_unprintable(note), err=True)
        if not within.products:
            raise ValueError(f"{path}: there is no product under this folder")
        found += within.products
    return list(dict.fromkeys(found))


def pool(jobs: int | None, tasks: int) -> AbstractContextManager[Executor | None]:
    workers = min(jobs or count_cores(), tasks)
    return ProcessPoolExecutor(workers) if workers > 1 else nullcontext()


def list_all(
    codec: Codec, paths: Sequence[Path], jobs: int | None, revision: str | None
) -> list[Listing | Report]:
    with pool(jobs, len(paths)) as executor:
        work = partial(codec.run, list_product, revision=revision)
        return list(run_all(work, paths, executor, "Reading labels"))


def tell_of_guards(count: int) -> None:
    if count:
        click.echo(
            f"note: {count} text value(s) got a leading apostrophe, so that a spreadsheet will not "
            "run them as formulas; --no-formula-guard writes them as they are",
            err=True,
        )


def tell(findings: Iterable[Finding]) -> None:
    for each in filter_by_severity(findings, "error", "warning"):
        click.echo(f"{each.severity}: {each}", err=True)


@dataclass(frozen=True)
class Outcome:
    path: Path
    result: Any = None
    findings: tuple[Finding, ...] = ()
    failure: str | None = None


def _attempt(
    codec: Codec, work: Callable[[Any, Path], Any], options: dict[str, Any], path: Path
) -> Outcome:
    try:
        product = read_product(codec.layouts, path, **options)
        return Outcome(path, work(product, path), product.findings)
    except FormatError as error:
        return Outcome(path, None, error.findings, "")
    except EXPECTED as error:
        return Outcome(path, failure=f"error: {escape_unprintable(str(path))}: {explain(error)}")


class Batch:
    """Reads products and works on each. One that fails is reported, and does not stop the rest."""

    def __init__(
        self, codec: Codec, paths: Sequence[Path], jobs: int | None, **options: Any
    ) -> None:
        self.codec, self.paths, self.jobs, self.options = (
            codec,
            paths,
            jobs or count_cores(),
            options,
        )
        self.failed = 0

    def run(self, title: str, work: Callable[[Any, Path], Any]) -> Iterator[Outcome]:
        task = partial(_attempt, self.codec, work, self.options)
        with pool(self.jobs, len(self.paths)) as executor:
            for outcome in run_all(task, self.paths, executor, title, ahead=self.jobs + 1):
                tell(outcome.findings)
                if outcome.failure is None:
                    yield outcome
                else:
                    self.fail(outcome.failure)

    def fail(self, message: str) -> None:
        self.failed += 1
        if message:
            click.echo(message, err=True)

    def finish(self) -> None:
        if self.failed and len(self.paths) > 1:
            click.echo(f"{self.failed} of {len(self.paths)} products failed", err=True)
        if self.failed:
            raise click.exceptions.Exit(1)


def place_under(output: Path, path: Path, roots: Sequence[Path]) -> Path:
    """The folder for a product's output, which mirrors where it lies under a given folder."""
    root = next((each for each in roots if each in path.parents), path.parent)
    return output / path.parent.relative_to(root)


def aligned(rows: Sequence[Sequence[object]]) -> str:
    cells = [
        [escape_unprintable("" if cell is None else str(cell)) for cell in row] for row in rows
    ]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in cells)
