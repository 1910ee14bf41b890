"""Many products: those under one folder, and working through them on any executor."""

from __future__ import annotations

import copy
import errno
import os
import sys
from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, Generic, Self, TypeVar

import numpy as np

from .base import Finding, FormatError, Report, count_cores, require, times, warn
from .layout import (
    Column,
    Layouts,
    convert_label,
    convert_table_data,
    find_common_columns,
    find_layout,
    find_table_revisions,
    sort_newest_first,
)
from .product import BaseProduct, Codec, read, validate

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

    import pandas as pd

P = TypeVar("P", bound=BaseProduct)
L = TypeVar("L")
T = TypeVar("T")
R = TypeVar("R")


@dataclass(frozen=True)
class Entry(Generic[P, L]):
    """One product of an archive."""

    path: Path
    name: str
    """The stem of its files."""
    revision: str
    label: L = field(repr=False)
    _product: type[P] = field(repr=False)
    _forced: str | None = field(default=None, repr=False)

    def read(
        self, *, raw: bool = False, salvage: bool = False, columns: Iterable[str] | None = None
    ) -> P:
        return read(self._product, self.path, self._forced, raw, salvage, columns)

    @property
    def _span(self) -> tuple[np.datetime64, np.datetime64] | None:
        layouts = self._product._layouts.values()  # all of them, as the keywords may be renamed
        attributes = {k.name: k.attribute for each in layouts for k in each.label}
        start, stop = (
            getattr(self.label, attributes.get(name, ""), None)
            for name in ("START_TIME", "STOP_TIME")
        )
        if not isinstance(start, np.datetime64):
            return None
        return start, stop if isinstance(stop, np.datetime64) else start


def _frame_of(
    layouts: Layouts,
    revision: str | None,
    table: str | None,
    wanted: list[str] | None,
    columns: Mapping[str, Column],
    path: Path,
) -> tuple[Any, tuple[Finding, ...]]:
    from .export import to_pandas
    from .reader import read_product

    try:
        product = read_product(layouts, path, revision, columns=wanted)
    except FormatError as error:
        return None, error.findings
    if table is not None and table not in product.tables:
        return None, product.findings  # its revision has no such table, so it has no such rows
    try:
        return to_pandas(convert_table_data(product.table(table), columns)), product.findings
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None


class BaseArchive(Generic[P, L]):
    """The products under a folder, loose or in data sets, at any depth.

    A product whose label cannot be read is no entry: it is in `failures`, and a warning says so.
    Products that are plainly of another kind, such as a volume's index, are in `passed_over`.
    Work runs on `executor` if one is given, and otherwise in this process. With `revision`, every
    product is read as that revision.

    Where revisions differ in a unit, `select` and `to_pandas` use that of the newest revision that
    is under the folder.
    """

    _product: ClassVar[Any]

    def __init__(
        self,
        folder: str | os.PathLike[str],
        *,
        executor: Executor | None = None,
        revision: str | None = None,
    ) -> None:
        from .reader import find_products, list_product

        self.folder = Path(os.path.expanduser(folder))
        if not self.folder.is_dir():
            number = errno.ENOTDIR if self.folder.exists() else errno.ENOENT
            raise OSError(number, "an archive must be a folder", str(folder))
        self._executor, self._forced = executor, revision
        codec, label = Codec(self._product), self._product._classes["label"]
        if revision is not None:
            find_layout(codec.layouts, revision)
        paths = find_products(codec.layouts, self.folder)
        self.passed_over = tuple(paths.foreign)
        work = partial(codec.run, list_product, revision=revision)
        found = list(run_all(work, paths.products, executor, "Reading labels"))
        self._entries: list[Entry[P, L]] = [
            Entry(each.path, each.stem, each.revision, label(**each.label), self._product, revision)
            for each in found
            if not isinstance(each, Report)
        ]
        self._revisions = {entry.revision for entry in self._entries}
        self.failures = tuple(each for each in found if isinstance(each, Report))
        warn((each for report in self.failures for each in report.findings), stacklevel=2)

    def __len__(self) -> int:
        return len(self._entries)

    def __iter__(self) -> Iterator[Entry[P, L]]:
        return iter(self._entries)

    def __getitem__(self, index: int) -> Entry[P, L]:
        return self._entries[index]

    def __repr__(self) -> str:
        unreadable = f" and {len(self.failures)} unreadable" if self.failures else ""
        others = f", {len(self.passed_over)} of another kind passed over" * bool(self.passed_over)
        return f"<Archive of {len(self)} products{unreadable} under {self.folder}{others}>"

    def select(self, start: object = None, stop: object = None, **label: Any) -> Self:
        """The entries that overlap a span of time, either end of which may be None, and match.

        Each label attribute is given a value, a set or list of values, or a function of the value.
        """
        known = {k.attribute: k for each in self._product._layouts.values() for k in each.label}
        if unknown := sorted(label.keys() - known.keys()):
            raise ValueError(f"the label has no {', '.join(unknown)}; it has {', '.join(known)}")
        first, last = (None if each is None else times.coerce(each) for each in (start, stop))

        def within(entry: Entry[P, L]) -> bool:
            if first is None and last is None:
                return True
            span = entry._span
            return bool(
                span and (first is None or span[1] >= first) and (last is None or span[0] <= last)
            )

        def matches(entry: Entry[P, L], attribute: str, wanted: Any) -> bool:
            layouts, own = self._product._layouts, {attribute: getattr(entry.label, attribute)}
            newest = sort_newest_first(layouts, self._revisions)[0]
            value = convert_label(layouts[entry.revision], newest, own)[attribute]
            if callable(wanted):
                return value is not None and bool(wanted(value))
            choices = wanted if isinstance(wanted, set | frozenset | list) else [wanted]
            is_time = known[attribute].type == "time"
            return value in [times.coerce(c) if is_time and c is not None else c for c in choices]

        selection = copy.copy(self)
        selection.failures = selection.passed_over = ()
        selection._entries = [
            entry
            for entry in self
            if within(entry) and all(matches(entry, *pair) for pair in label.items())
        ]
        return selection

    def overlaps(self) -> list[tuple[Entry[P, L], Entry[P, L]]]:
        """The pairs of products whose times overlap, the earlier first. Copies count once."""
        distinct = {(e.name.upper(), span): e for e in reversed(self._entries) if (span := e._span)}
        pairs = []
        running: list[tuple[np.datetime64, Entry[P, L]]] = []
        for (_, (start, stop)), entry in sorted(distinct.items(), key=lambda each: each[0][::-1]):
            running = [each for each in running if each[0] >= start]
            pairs += [(earlier, entry) for _, earlier in running]
            running.append((stop, entry))
        return pairs

    def validate(self) -> list[Report]:
        """A report on each product, those in `failures` too."""
        paths = sorted([entry.path for entry in self] + [Path(each.path) for each in self.failures])
        work = partial(validate, self._product, revision=self._forced)
        return list(run_all(work, paths, self._executor, "Validating"))

    def to_pandas(
        self, table: str | None = None, *, columns: Iterable[str] | None = None
    ) -> pd.DataFrame:
        """The rows of all the entries, after a `product` column. A warning names any left out."""
        pandas = require("pandas")
        wanted = None if columns is None else list(columns)
        codec = Codec(self._product)
        if table is not None and not find_table_revisions([*codec.layouts.values()], table):
            [*codec.layouts.values()][-1].table(table)  # which says what tables there are
        layouts = sort_newest_first(codec.layouts, self._revisions)
        common = find_common_columns(find_table_revisions(layouts, table)) if layouts else {}
        work = partial(codec.run, _frame_of, self._forced, table, wanted, common)
        results = run_all(
            work, [entry.path for entry in self], self._executor, "Reading", 4 * count_cores()
        )
        frames: dict[str, pd.DataFrame] = {}
        findings: list[Finding] = []
        for name, (frame, found) in zip(
            _product_names(self._entries, self.folder), results, strict=True
        ):
            findings += found
            if frame is not None:
                frames[name] = frame
        warn(findings, stacklevel=2)
        gathered: pd.DataFrame = (
            pandas.concat(frames.values(), ignore_index=True) if frames else pandas.DataFrame()
        )
        codes = np.repeat(np.arange(len(frames)), [len(frame) for frame in frames.values()])
        gathered.insert(0, "product", pandas.Categorical.from_codes(codes, list(frames)))
        return gathered


def _product_names(entries: list[Entry[Any, Any]], folder: Path) -> list[str]:
    """Each product's name, or its path where two have the same."""
    counts = Counter(entry.name for entry in entries)
    return [
        entry.name if counts[entry.name] == 1 else entry.path.relative_to(folder).as_posix()
        for entry in entries
    ]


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
    from tqdm import tqdm  # which is slow to import

    return iter(tqdm(results, title, total=len(items), leave=False, unit=" products", delay=0.2))


def _submit(
    work: Callable[[T], R], items: Sequence[T], executor: Executor, ahead: int | None
) -> Iterator[R]:
    from concurrent.futures import BrokenExecutor

    pending: deque[Future[R]] = deque()
    done = 0
    try:
        for item in items:
            pending.append(executor.submit(work, item))
            while pending and (
                len(pending) >= (ahead or 1024) or done + len(pending) == len(items)
            ):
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
