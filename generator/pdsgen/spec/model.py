"""The resolved spec, which is the only input of every output and of the diff."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from ..runtime.base import frozen
from ..runtime.layout import Layout
from ..runtime.reader import Contents


class Member(NamedTuple):
    """Identifies a column of a table, or a keyword of a section."""

    owner: str
    """A table's name, or a section: "label", "name" or "catalog"."""
    name: str
    """The member's name or its attribute. It is empty to stand for the table itself."""


@frozen
class About:
    """What the product is, in one revision."""

    title: str
    name: str
    id: str
    level: str
    data_type: str
    format: str
    """Whether the label is "attached" or "detached"."""
    description: str
    source: str
    notes: tuple[tuple[str, str], ...]
    """What a user of the data should know, as pairs of a heading and its text."""


@frozen
class TitlePage:
    """Who issues one revision's format description. Whatever the spec does not give is empty."""

    number: str
    authors: tuple[str, ...]
    organisation: str


@frozen
class Erratum:
    title: str
    document: str
    """What the format description, or a label, says in error."""
    decision: str
    """What the codec does about it."""
    reason: str


@frozen
class Example:
    """A file name or a row that the spec types out, with the values that it stands for."""

    revision: str
    text: str
    values: Mapping[str, Any]
    """The values, by attribute."""
    table: str | None = None
    """The table that a row belongs to."""


@frozen
class Sample:
    """A small synthetic product that keeps every rule, for the docs and the tests."""

    arguments: Mapping[str, Any]
    """What `Product.create` takes besides the tables."""
    columns: Mapping[str, Mapping[str, list[Any]]]
    """The values of each column, by table name and then by attribute."""
    values: Mapping[str, Mapping[str, Any] | None]
    """All values of the label, the name and the catalog, by section and then by attribute."""
    stem: str
    files: Mapping[str, bytes]
    """The content of each file, by its name. The label comes first."""
    rows: Mapping[str, list[str]]
    """The rows of each table, without line ends and with one character for each byte."""
    contents: Contents


@frozen
class Revision:
    id: str
    date: str
    summary: str
    reconstructed: bool
    """Whether its layout was worked out from other sources, for want of a description."""
    about: About
    title_page: TitlePage
    layout: Layout
    errata: tuple[Erratum, ...]
    physical_ranges: frozenset[Member]
    """The members, by name, whose range follows from physics and not from the description."""
    reasons: Mapping[Member, str]
    """By attribute, the reason for each erratum."""
    sample: Sample


@frozen
class Holdings:
    """What the real archive is known to hold."""

    description: str
    counts: tuple[tuple[str, int], ...]
    """Each thing that was counted, with its number."""
    pairs: tuple[tuple[str, str], ...]
    """The names of products that cover the same time."""


@frozen
class Spec:
    file_name: str
    package: str
    revisions: tuple[Revision, ...]
    """The revisions, oldest first."""
    name_examples: tuple[Example, ...]
    row_examples: tuple[Example, ...]
    holdings: Holdings | None
    version: str
    """The version of its package, or empty if the spec gives none."""
    license: str
    """The licence of its package, or empty if the spec gives none."""
    warnings: tuple[str, ...] = ()
    """What its author should check, each with its file, line and column."""
    is_standalone: bool = False
    """Whether its codec is to have a copy of the runtime, and so need no pdsgen."""

    @property
    def runtime(self) -> str:
        """The module from which its codec imports the runtime."""
        return f"{self.package}._runtime" if self.is_standalone else "pdsgen.runtime"

    @property
    def command(self) -> str:
        """The name of its codec's command."""
        return self.package.replace("_", "-").rstrip("-")

    @property
    def newest(self) -> Revision:
        return self.revisions[-1]

    def revision(self, id: str) -> Revision:
        by_id = {revision.id: revision for revision in self.revisions}
        return by_id[id]

    @property
    def errata(self) -> dict[Erratum, list[str]]:
        """Each erratum, with the ids of the revisions that have it. The newest one's come first."""
        errata: dict[Erratum, list[str]] = {}
        for revision in reversed(self.revisions):
            for erratum in revision.errata:
                errata.setdefault(erratum, []).insert(0, revision.id)
        return errata

    def narrow_to(self, revision: Revision) -> "Spec":
        """Return the spec as if this were its only revision."""
        names = [example for example in self.name_examples if example.revision == revision.id]
        rows = [example for example in self.row_examples if example.revision == revision.id]
        return replace(
            self,
            revisions=(revision,),
            name_examples=tuple(names),
            row_examples=tuple(rows),
            holdings=self.holdings if revision is self.newest else None,  # as they are today's
        )
