"""The data of the page that says what changed in each revision."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...diff.changes import Change
from ...diff.compare import add_forecasts, compare_successive
from ...diff.forecast import Forecast
from ...runtime.layout import Layout
from ...spec.model import Revision, Spec
from .schema_links import SchemaLink, list_schema_links


@dataclass
class MarkEntry:
    """A mark by which a revision's products are known."""

    keyword: str
    condition: str
    """What the keyword's value is in those products, in words."""


@dataclass
class RevisionSection:
    revision: Revision
    marks: list[MarkEntry]
    changes: Sequence[Change]
    """What differs from the revision before it."""
    forecasts: Sequence[Forecast]
    """How the programs and the products of the revision before it fare in it."""
    schema_links: list[SchemaLink]


@dataclass
class RevisionsPage:
    sections: list[RevisionSection]
    """The sections, oldest first."""


def gather_revisions_page(spec: Spec) -> RevisionsPage:
    sections = []
    previous = None
    for revision in spec.revisions:
        changes: Sequence[Change] = ()
        forecasts: Sequence[Forecast] = ()
        if previous:
            comparison = add_forecasts(compare_successive(previous, revision), previous, revision)
            changes = comparison.changes
            forecasts = comparison.forecasts
        section = RevisionSection(
            revision=revision,
            marks=list_marks(revision.layout),
            changes=changes,
            forecasts=forecasts,
            schema_links=list_schema_links(spec, revision),
        )
        sections.append(section)
        previous = revision
    return RevisionsPage(sections)


def has_history(revisions: Sequence[Revision]) -> bool:
    """Say whether there are several revisions, or the only one has more to tell than its id."""
    first = revisions[0]
    return len(revisions) > 1 or bool(first.date or first.summary or first.reconstructed)


def list_marks(layout: Layout) -> list[MarkEntry]:
    return [MarkEntry(layout.marked_keyword(mark).name, str(mark)) for mark in layout.marks]
