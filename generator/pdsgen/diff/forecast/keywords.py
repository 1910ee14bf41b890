"""Foretells what becomes of a keyword whose value a program chooses, in either revision."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from ...runtime.base import quote
from ...runtime.layout import (
    NO_CHANGE,
    Keyword,
    Layout,
    RevisionMark,
    convert_number,
    find_conversion,
)
from ...runtime.reader import Contents
from ...spec.model import Member
from . import outcomes
from .outcomes import Forecast, list_refusals
from .probes import propose_keyword_values
from .trial_product import TrialProduct


@dataclass(frozen=True)
class Demands:
    """All that one revision asks of a keyword's value."""

    keyword: Keyword | None
    """It is None if the revision lacks the keyword."""
    marks: tuple[RevisionMark, ...] = ()
    copies: tuple[Keyword, ...] = ()
    """The keywords and the parts of the name that must hold its value too."""

    @property
    def is_free(self) -> bool:
        return self.keyword is not None and self.keyword.is_free


class KeywordPair(NamedTuple):
    subject: Member
    attribute: str
    old: Demands
    new: Demands


class _Case(NamedTuple):
    """A valid product of the old revision."""

    argument: Any
    """What the program gave for the keyword. None means that it gave nothing."""
    product: Contents


def pair_changed_demands(old: Layout, new: Layout) -> Iterator[KeywordPair]:
    """Yield each keyword that programs can give, and of which two revisions ask other things."""
    for section, new_keywords in new.sections.items():
        keywords = (*old.sections[section], *new_keywords)  # The new name wins.
        names = {keyword.attribute: keyword.name for keyword in keywords}
        for attribute, name in names.items():
            before = _gather_demands(old, section, attribute)
            after = _gather_demands(new, section, attribute)
            is_free = before.is_free or after.is_free
            if is_free and before != after and not _is_only_respelled(before, after):
                yield KeywordPair(Member(section, name), attribute, before, after)


def _is_only_respelled(before: Demands, after: Demands) -> bool:
    """Say whether the same values are merely written otherwise or elsewhere, so none can fail."""
    old = before.keyword
    new = after.keyword
    if old is None or new is None or (before.marks, before.copies) != (after.marks, after.copies):
        return False
    if find_conversion(old, new) != NO_CHANGE:
        return False
    return _drop_spelling(old) == _drop_spelling(new)


def _drop_spelling(keyword: Keyword) -> Keyword:
    return replace(
        keyword,
        name="",
        within=None,
        format=(keyword.format or "").removesuffix("Z"),
        unit=None,
        conversion=None,
        show_sign=False,
        quoted_number=False,
        unit_on_each=False,
    )


def _gather_demands(layout: Layout, section: str, attribute: str) -> Demands:
    by_attribute = {keyword.attribute: keyword for keyword in layout.sections[section]}
    keyword = by_attribute.get(attribute)
    if keyword is None:
        return Demands(None)
    marks = [mark for mark in layout.marks if layout.marked_keyword(mark) is keyword]
    copies = []
    for keywords in layout.sections.values():
        for other in keywords:
            if other.equals and other.equals.kind == "label" and other.equals.target == keyword.key:
                copies.append(replace(other, description=""))
    return Demands(replace(keyword, description=""), tuple(marks), tuple(copies))


def forecast_keyword(pair: KeywordPair, old: TrialProduct, new: TrialProduct) -> Iterator[Forecast]:
    cases = _make_cases(pair, old)
    for forecast in (*_forecast_programs(pair, cases, new), *_forecast_convert(pair, cases, new)):
        # The runtime begins with the keyword's place and name, which a report gives anyway.
        reason = forecast.reason.removeprefix(f"{pair.subject.owner} {pair.subject.name}: ")
        yield replace(forecast, reason=reason)


def _make_cases(pair: KeywordPair, old: TrialProduct) -> list[_Case]:
    section = pair.subject.owner
    if not pair.old.is_free:
        return [_Case(None, old.create())]
    proposals = [None, old.arguments[section][pair.attribute], *_propose_values(pair)]
    cases = []
    for value in dict.fromkeys(proposals):  # each just once
        with suppress(ValueError):
            cases.append(_Case(value, old.with_argument(section, pair.attribute, value).create()))
    return cases


def _propose_values(pair: KeywordPair) -> Iterator[Any]:
    """Propose values from both revisions, so as to find any that suits both."""
    old = pair.old.keyword
    new = pair.new.keyword
    for keyword in (old, *pair.old.copies, new, *pair.new.copies):
        if keyword is not None:
            yield from propose_keyword_values(keyword, (*pair.old.marks, *pair.new.marks))
    if old is not None and new is not None:
        for value in propose_keyword_values(new, pair.new.marks):
            with suppress(ValueError):
                yield convert_number(new, old, value)


def _forecast_programs(
    pair: KeywordPair, cases: list[_Case], new: TrialProduct
) -> Iterator[Forecast]:
    def create(case: _Case) -> None:
        new.with_argument(pair.subject.owner, pair.attribute, case.argument).create()

    refusals = list_refusals(create, cases)
    if refusals and len(refusals) == len(cases):
        yield Forecast(pair.subject, outcomes.PROGRAMS_FAIL, refusals[0])
        return
    if reason := _describe_new_meaning(pair):
        yield Forecast(pair.subject, outcomes.PROGRAMS_MEAN_OTHERWISE, reason)
    if refusals:
        yield Forecast(pair.subject, outcomes.PROGRAMS_MAY_FAIL, refusals[0])


def _describe_new_meaning(pair: KeywordPair) -> str:
    """Say why the same call would state something else, or return nothing if it would not."""
    old = pair.old.keyword
    new = pair.new.keyword
    if old is None or new is None or not old.is_free or not new.is_free:
        return ""
    if find_conversion(old, new) != NO_CHANGE:
        return f"its value is taken to be in {new.unit}, not {old.unit}"
    if old.default is not None and new.default is not None and old.default != new.default:
        return f"if it is not given, it is {quote(new.default)}, not {quote(old.default)}"
    return ""


def _forecast_convert(
    pair: KeywordPair, cases: list[_Case], new: TrialProduct
) -> Iterator[Forecast]:
    def convert(case: _Case) -> None:
        new.convert(case.product, carried_attribute=pair.attribute)

    refusals = list_refusals(convert, cases)
    if not refusals:
        return
    # A value that is given to `convert` takes the place of the old one.
    refuses_all = len(refusals) == len(cases)
    outcome = outcomes.CONVERT_NEEDS_VALUES if refuses_all else outcomes.CONVERT_MAY_REFUSE
    yield Forecast(pair.subject, outcome, refusals[0])
