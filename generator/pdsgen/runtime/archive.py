"""The products under one folder: listing them, choosing among them, and reading them together."""

from __future__ import annotations

import copy
import errno
import os
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, Generic, NamedTuple, Self, TypeVar

import numpy as np

from .base import Finding, FormatError, Report, count_cores, require, run_all, times, warn
from .codec import Codec, read, validate
from .layout import (
    TIME,
    Column,
    Keyword,
    Layouts,
    convert_for_joining,
    convert_label,
    find_common_columns,
    find_layout,
    find_table_revisions,
    sort_newest_first,
)
from .product import BaseProduct

if TYPE_CHECKING:
    from concurrent.futures import Executor

    import pandas as pd

    from .reader import Listing

ProductT = TypeVar("ProductT", bound=BaseProduct)
LabelT = TypeVar("LabelT")

_FRAMES_AHEAD_PER_CORE = 4  # a finished frame takes memory until it is collected


class _TimeSpan(NamedTuple):
    start: np.datetime64
    stop: np.datetime64


@dataclass(frozen=True)
class Entry(Generic[ProductT, LabelT]):
    """One product of an archive."""

    path: Path
    name: str
    """The stem of its files."""
    revision: str
    label: LabelT = field(repr=False)
    _product: type[ProductT] = field(repr=False)
    _forced_revision: str | None = field(default=None, repr=False)
    """The revision that the user told the archive to assume, or None if it is detected."""

    def read(
        self, *, raw: bool = False, salvage: bool = False, columns: Iterable[str] | None = None
    ) -> ProductT:
        return read(self._product, self.path, self._forced_revision, raw, salvage, columns)

    def _find_time_span(self) -> _TimeSpan | None:
        """Return the times that the label gives. Without a stop time, the span is an instant."""
        start = self._find_label_time("START_TIME")
        stop = self._find_label_time("STOP_TIME")
        if start is None:
            return None
        return _TimeSpan(start, start if stop is None else stop)

    def _find_label_time(self, name: str) -> np.datetime64 | None:
        # The entry's own revision may have renamed the keyword, so all are searched, newest first.
        for keyword in reversed(_list_label_keywords(self._product._layouts)):
            if keyword.name == name:
                value = getattr(self.label, keyword.attribute)
                return value if isinstance(value, np.datetime64) else None
        return None

    def _overlaps(self, start: np.datetime64 | None, stop: np.datetime64 | None) -> bool:
        """Say whether the product has times within a span, either end of which may be open."""
        if start is None and stop is None:
            return True
        span = self._find_time_span()
        if span is None:
            return False
        lasts_until_start = start is None or span.stop >= start
        begins_by_stop = stop is None or span.start <= stop
        return bool(lasts_until_start and begins_by_stop)


class BaseArchive(Generic[ProductT, LabelT]):
    """The products under a folder, loose or in data sets, at any depth.

    A product whose label cannot be read is no entry: it is in `failures`, and a warning says so.
    Products that are plainly of another kind, such as a volume's index, are in `passed_over`.
    Work runs on `executor` if one is given, and otherwise in this process. With `revision`, every
    product is read as that revision.

    Where revisions differ in a unit, `select` and `to_pandas` use that of the newest revision that
    is under the folder.
    """

    _product: ClassVar[Any]
    """The generated product class."""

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
            error_number = errno.ENOTDIR if self.folder.exists() else errno.ENOENT
            raise OSError(error_number, "an archive must be a folder", str(folder))
        self._executor = executor
        self._forced_revision = revision
        self._codec = Codec(self._product)
        if revision is not None:
            find_layout(self._codec.layouts, revision)  # which refuses an unknown one

        paths = find_products(self._codec.layouts, self.folder)
        read_label = partial(self._codec.run, list_product, revision=revision)
        self._entries: list[Entry[ProductT, LabelT]] = []
        failures = []
        for outcome in run_all(read_label, paths.products, executor, "Reading labels"):
            if isinstance(outcome, Report):
                failures.append(outcome)
            else:
                self._entries.append(self._make_entry(outcome))

        self.passed_over = tuple(paths.foreign)
        self.failures = tuple(failures)
        # A selection keeps this set, so that its units are those of the whole archive.
        self._revisions = {entry.revision for entry in self._entries}
        warn((finding for report in failures for finding in report.findings), stacklevel=2)

    def _make_entry(self, listing: Listing) -> Entry[ProductT, LabelT]:
        label = self._product._classes["label"](**listing.label)
        return Entry(
            listing.path,
            listing.stem,
            listing.revision,
            label,
            self._product,
            self._forced_revision,
        )

    def __len__(self) -> int:
        return len(self._entries)

    def __iter__(self) -> Iterator[Entry[ProductT, LabelT]]:
        return iter(self._entries)

    def __getitem__(self, index: int) -> Entry[ProductT, LabelT]:
        return self._entries[index]

    def __repr__(self) -> str:
        text = f"Archive of {len(self)} products"
        if self.failures:
            text += f" and {len(self.failures)} unreadable"
        text += f" under {self.folder}"
        if self.passed_over:
            text += f", {len(self.passed_over)} of another kind passed over"
        return f"<{text}>"

    def select(
        self,
        start: object = None,
        stop: object = None,
        *,
        revision: str | Collection[str] | Callable[[str], object] | None = None,
        **label: Any,
    ) -> Self:
        """Return an archive of the entries that overlap a span of time and have some label values.

        Either end of the span may be None. Each further argument names an attribute of the label,
        and gives a value, a set or list of values, or a function that accepts or rejects a value.
        `revision` chooses in the same ways by the revision that each entry is read as.
        """
        all_keywords = _list_label_keywords(self._codec.layouts)
        keywords = {keyword.attribute: keyword for keyword in all_keywords}
        if unknown := sorted(label.keys() - keywords.keys()):
            raise ValueError(f"the label has no {', '.join(unknown)}; it has {', '.join(keywords)}")
        start_time = None if start is None else times.coerce(start)
        stop_time = None if stop is None else times.coerce(stop)

        entries = [entry for entry in self if entry._overlaps(start_time, stop_time)]
        if revision is not None:
            revisions = _choose_revisions(self._codec.layouts, revision)
            entries = [entry for entry in entries if entry.revision in revisions]
        for attribute, wanted in label.items():
            entries = [
                entry
                for entry in entries
                if _matches(
                    keywords[attribute], self._convert_label_value(entry, attribute), wanted
                )
            ]

        selection = copy.copy(self)
        selection._entries = entries
        selection.failures = ()
        selection.passed_over = ()
        return selection

    def _convert_label_value(self, entry: Entry[ProductT, LabelT], attribute: str) -> Any:
        """Return a value of an entry's label in the unit of the archive's newest revision."""
        layouts = self._codec.layouts
        newest = sort_newest_first(layouts, self._revisions)[0]
        values = {attribute: getattr(entry.label, attribute)}
        return convert_label(layouts[entry.revision], newest, values)[attribute]

    def overlaps(self) -> list[tuple[Entry[ProductT, LabelT], Entry[ProductT, LabelT]]]:
        """List the pairs of products whose times overlap, the earlier first. Copies count once."""
        distinct: dict[tuple[_TimeSpan, str], Entry[ProductT, LabelT]] = {}
        for entry in self:
            if span := entry._find_time_span():
                distinct.setdefault((span, entry.name.upper()), entry)

        # Go through the products in the order of their starts. Each overlaps just those earlier
        # ones that are still running: of 1-5, 2-3 and 4-6, the last overlaps only the first.
        pairs = []
        running: list[tuple[np.datetime64, Entry[ProductT, LabelT]]] = []
        for span, name in sorted(distinct):
            entry = distinct[span, name]
            running = [(stop, earlier) for stop, earlier in running if stop >= span.start]
            pairs += [(earlier, entry) for _, earlier in running]
            running.append((span.stop, entry))
        return pairs

    def validate(self) -> list[Report]:
        """Report on each product, those in `failures` too."""
        paths = [entry.path for entry in self]
        paths += [Path(report.path) for report in self.failures]
        work = partial(validate, self._product, revision=self._forced_revision)
        return list(run_all(work, sorted(paths), self._executor, "Validating"))

    def to_pandas(
        self, table: str | None = None, *, columns: Iterable[str] | None = None
    ) -> pd.DataFrame:
        """Return the rows of all entries as one DataFrame, whose first column is `product`.

        A product that cannot be read is left out, and a warning names it.
        """
        from .export import join_frames

        require("pandas")  # so that its lack is noticed before any work is done
        read_frame = partial(
            self._codec.run,
            _read_frame,
            revision=self._forced_revision,
            table=table,
            wanted=None if columns is None else list(columns),
            common_columns=self._find_common_columns(table),
        )
        paths = [entry.path for entry in self]
        ahead = _FRAMES_AHEAD_PER_CORE * count_cores()
        outcomes = run_all(read_frame, paths, self._executor, "Reading", ahead)

        frames: dict[str, pd.DataFrame] = {}
        findings: list[Finding] = []
        for name, outcome in zip(self._name_products(), outcomes, strict=True):
            findings += outcome.findings
            if outcome.frame is not None:
                frames[name] = outcome.frame
        warn(findings, stacklevel=2)
        joined = join_frames(frames)
        if layouts := sort_newest_first(self._codec.layouts, self._revisions):
            joined.attrs["revision"] = layouts[0].revision  # whose units and codes all values have
        return joined

    def _find_common_columns(self, table: str | None) -> dict[str, Column]:
        """Find the columns that hold a table's rows from every revision under the folder."""
        all_layouts = list(self._codec.layouts.values())
        if table is not None and not find_table_revisions(all_layouts, table):
            all_layouts[-1].table(table)  # which raises, and says what tables there are
        layouts = sort_newest_first(self._codec.layouts, self._revisions)
        if not layouts:
            return {}
        return find_common_columns(find_table_revisions(layouts, table))

    def _name_products(self) -> list[str]:
        """Give each product's name, or its path where two have the same name."""
        counts = Counter(entry.name for entry in self)
        names = []
        for entry in self:
            if counts[entry.name] == 1:
                names.append(entry.name)
            else:
                names.append(entry.path.relative_to(self.folder).as_posix())
        return names


def _list_label_keywords(layouts: Layouts) -> list[Keyword]:
    """List the keywords of every revision's label, from the oldest revision to the newest."""
    keywords: list[Keyword] = []
    for layout in layouts.values():
        keywords += layout.label
    return keywords


def _choose_revisions(layouts: Layouts, wanted: Any) -> list[str]:
    """List the revisions that `select` was asked for. Raises ValueError for an unknown one."""
    if callable(wanted):
        return [revision for revision in layouts if wanted(revision)]
    is_several = isinstance(wanted, Collection) and not isinstance(wanted, str)
    revisions = list(wanted) if is_several else [wanted]
    try:
        return [find_layout(layouts, revision).revision for revision in revisions]
    except ValueError as error:
        for keyword in _list_label_keywords(layouts):
            if keyword.name.upper() == "REVISION":
                advice = f"to select by the label's {keyword.name}, use {keyword.attribute}="
                raise ValueError(f"{error}; {advice}") from None
        raise


def _matches(keyword: Keyword, value: Any, wanted: Any) -> bool:
    """Say whether a value is `wanted`, is in that set or list, or is accepted by that function."""
    if callable(wanted):
        return value is not None and bool(wanted(value))
    choices = list(wanted) if isinstance(wanted, set | frozenset | list) else [wanted]
    if keyword.type == TIME:
        choices = [None if choice is None else times.coerce(choice) for choice in choices]
    return value in choices


class _FrameOutcome(NamedTuple):
    frame: pd.DataFrame | None
    """None if the product cannot be read, or if its revision has no such table."""
    findings: tuple[Finding, ...]


def _read_frame(
    layouts: Layouts,
    path: Path,
    *,
    revision: str | None,
    table: str | None,
    wanted: list[str] | None,
    common_columns: Mapping[str, Column],
) -> _FrameOutcome:
    """Read one product's table in the units of the common columns. This may run in a worker."""
    from .export import to_pandas
    from .reader import read_product

    try:
        product = read_product(layouts, path, revision, columns=wanted)
    except FormatError as error:
        return _FrameOutcome(None, error.findings)
    if table is not None and table not in product.tables:
        return _FrameOutcome(None, product.findings)
    try:
        frame = to_pandas(convert_for_joining(product.table(table), common_columns))
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None
    return _FrameOutcome(frame, product.findings)
