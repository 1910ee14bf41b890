"""One revision's whole format description: a page of the site, and the source of its PDF.

Most of its sections are the other pages, rendered for a spec that has only this revision. So it has
their words, and can say nothing of a later revision.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...diff.changes import Change
from ...diff.compare import compare_successive
from ...spec.model import Revision, Spec
from ..rendering import render
from .file_pages import list_files
from .pages import choose_pages, render_page
from .pictures import render_pictures
from .revisions_page import MarkEntry, has_history, list_marks
from .tables import summarise_tables

DESCRIPTION_PAGE = "index.md"

_PAGES_AS_SECTIONS = ("naming", "label", "columns", "catalog", "rules", "errata")


@dataclass
class LogEntry:
    revision: Revision
    changes: Sequence[Change]
    """What differs from the revision before it."""


def emit_description(spec: Spec, revision: Revision) -> dict[str, str]:
    """Return the page and its pictures, by the names of their files."""
    narrowed = spec.narrow_to(revision)
    sections = {
        page.name: render_page(narrowed, page, in_description=True)
        for page in choose_pages(narrowed)
        if page.name in _PAGES_AS_SECTIONS
    }
    page = render(
        "docs/description.md",
        narrowed,
        in_description=True,
        revision=revision,
        source=_find_source(spec, revision),
        change_log=_gather_change_log(spec, revision),
        marks=_list_marks_so_far(spec, revision),
        files=list_files(revision.layout),
        tables=summarise_tables(narrowed),
        sections=sections,
    )
    return {DESCRIPTION_PAGE: page, **render_pictures(narrowed)}


def _list_marks_so_far(spec: Spec, revision: Revision) -> list[MarkEntry]:
    """List a revision's marks, without the conditions that only shut out later revisions."""
    layout = revision.layout
    if revision is spec.newest:
        return list_marks(layout)
    marks = []
    for mark in layout.marks:
        says_what_products_have = bool(mark.one_of) or mark.start is not None
        if says_what_products_have:
            marks.append(replace(mark, none_of=(), before=None))
    return list_marks(replace(layout, marks=tuple(marks)))


def _find_source(spec: Spec, revision: Revision) -> str:
    """Return the revision's source, unless that is the document of a later revision."""
    source = revision.about.source
    is_of_later_revision = revision is not spec.newest and source == spec.newest.about.source
    if revision.reconstructed and is_of_later_revision:
        return ""
    return source


def _gather_change_log(spec: Spec, last: Revision) -> list[LogEntry]:
    """List the revisions up to this one, oldest first, if there is anything to tell of them."""
    entries: list[LogEntry] = []
    for revision in spec.revisions:
        changes = compare_successive(entries[-1].revision, revision) if entries else ()
        entries.append(LogEntry(revision, changes))
        if revision is last:
            break
    revisions_so_far = [entry.revision for entry in entries]
    return entries if has_history(revisions_so_far) else []
