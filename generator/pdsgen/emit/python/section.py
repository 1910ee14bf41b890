"""Gathers the data for `label.py` and `catalog.py`, which share a template."""

from dataclasses import dataclass

from ...runtime.layout import Keyword
from ...spec.model import Spec
from .. import wording
from ..history import History, trace_keywords
from ..literals import Code
from .constants import Constants, find_imports
from .fields import find_needed_names, make_keyword_field
from .source import render_module


@dataclass(frozen=True)
class KeywordSummary:
    """A keyword's line in the docstring of its class."""

    attribute: str
    unit: str | None
    meaning: str


def emit_section(spec: Spec, section: str) -> str:
    histories = trace_keywords(spec, section)
    fields = [make_keyword_field(history, is_optional=True) for history in histories]

    constants = Constants()
    keyword_lists = {}
    for revision, keywords in share_keywords(spec, section, constants).items():
        keyword_lists[revision] = constants.share(keywords, f"since_{revision}")

    return render_module(
        "section.py",
        spec,
        section=section,
        imports=find_imports(constants),
        needed_names=find_needed_names(fields),
        summaries=[_summarise(history) for history in histories],
        fields=fields,
        constants=constants.defined,
        keyword_lists=keyword_lists,
    )


def share_keywords(spec: Spec, section: str, constants: Constants) -> dict[str, tuple[Code, ...]]:
    """Make constants of a section's keywords, and list those of each revision in its order."""
    references = {}
    for history in trace_keywords(spec, section):
        references[history.newest.attribute] = constants.share_versions(history)

    by_revision = {}
    for revision in spec.revisions:
        attributes = [keyword.attribute for keyword in revision.layout.sections[section]]
        by_revision[revision.id] = tuple(references[name][revision.id] for name in attributes)
    return by_revision


def _summarise(history: History[Keyword]) -> KeywordSummary:
    keyword = history.newest
    meaning = wording.join_sentences(keyword.description or keyword.name)
    return KeywordSummary(keyword.attribute, keyword.unit, meaning)
