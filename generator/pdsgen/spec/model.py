"""The resolved spec: the only input of every output, and of the diff."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ..runtime.layout import Layout
from ..runtime.reader import Contents


@dataclass(frozen=True)
class About:
    """What the product is, in one revision."""

    title: str
    name: str
    id: str
    level: str
    data_type: str
    format: str
    description: str
    source: str
    notes: tuple[tuple[str, str], ...]
    """What a user of the data should know, by heading."""


@dataclass(frozen=True)
class Erratum:
    title: str
    document: str
    decision: str
    reason: str


@dataclass(frozen=True)
class Example:
    """A name or a row, with its values by attribute."""

    revision: str
    text: str
    values: Mapping[str, Any]
    table: str | None = None


@dataclass(frozen=True)
class Sample:
    """A small synthetic product that keeps every rule, for the docs and the tests."""

    arguments: Mapping[str, Any]
    """What `Product.create` takes besides the tables."""
    columns: Mapping[str, Mapping[str, list[Any]]]
    """By table name and column attribute."""
    values: Mapping[str, Mapping[str, Any] | None]
    """The whole label, name and catalog."""
    stem: str
    files: Mapping[str, bytes]
    """The label first."""
    rows: Mapping[str, list[str]]
    contents: Contents


@dataclass(frozen=True)
class Revision:
    id: str
    date: str
    summary: str
    reconstructed: bool
    about: About
    layout: Layout
    own_ranges: frozenset[tuple[str, str]]
    """The section or table, and the name, of each range that the document does not give."""
    reasons: Mapping[tuple[str, str], str]
    """Why each erratum is one, by section or table and by attribute."""
    sample: Sample


@dataclass(frozen=True)
class Holdings:
    description: str
    counts: tuple[tuple[str, int], ...]
    pairs: tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class Spec:
    file_name: str
    package: str
    revisions: tuple[Revision, ...]
    """Oldest first."""
    errata: tuple[Erratum, ...]
    name_examples: tuple[Example, ...]
    row_examples: tuple[Example, ...]
    holdings: Holdings | None
    version: str
    license: str
    """The version and the licence of its package, each empty if the spec gives none."""
    is_standalone: bool = False
    """Whether its codec is to have a copy of the runtime, and so need no pdsgen."""

    @property
    def runtime(self) -> str:
        return f"{self.package}._runtime" if self.is_standalone else "pdsgen.runtime"

    @property
    def newest(self) -> Revision:
        return self.revisions[-1]

    def revision(self, id: str) -> Revision:
        return next(each for each in self.revisions if each.id == id)

    @property
    def command(self) -> str:
        return self.package.replace("_", "-").rstrip("-")
