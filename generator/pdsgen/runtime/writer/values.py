"""Bringing a label, name or catalog in line with the data, and never past a user's edit."""

import time
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..base import quote
from ..label import (
    RELATIONS,
    Measures,
    agrees,
    derive_value,
    describe_relation,
    is_erratum,
    keywords,
)
from ..layout import NO_CHANGE, Keyword, Values, find_conversion, names, pair_changed_keywords
from ..reader import Contents


def same(one: Any, other: Any) -> bool:
    return one is other or (type(one) is type(other) and bool(one == other))


@dataclass(frozen=True)
class Updater:
    product: Contents
    refresh: bool
    """Whether to correct derived values that were wrong from the start, as in a new copy."""

    def section(self, section: str, members: Iterable[Keyword], measures: Measures) -> Values:
        """Raises ValueError for a value that is lacking, does not fit, or contradicts the data."""
        updated, current = {}, self.product.values[section] or {}
        for keyword in members:
            value, expected = current.get(keyword.attribute), derive_value(keyword, measures)
            try:
                updated[keyword.attribute] = self._value(section, keyword, value, expected)
            except ValueError as error:
                raise ValueError(f"{section} {keyword.name}: {error}") from None
        return updated

    def label(self, measures: Measures, of_files: bool) -> Measures:
        """Add the keywords that describe the files, or else the others, to the measures."""
        members = [each for each in self.product.layout.label if _is_of_files(each) == of_files]
        # Keywords that copy another come second, so that they copy its new value.
        for copies in (False, True):
            part = [k for k in members if bool(k.equals and k.equals.kind == "label") == copies]
            measures = replace(
                measures, label=measures.label | self.section("label", part, measures)
            )
        return measures

    def _value(self, section: str, keyword: Keyword, value: Any, expected: Any) -> Any:
        baseline = self.product.baseline
        before = baseline.values.get(section) or {}
        is_new = keyword.attribute not in before
        if not same(value, before.get(keyword.attribute)):
            return _edited(section, keyword, value, expected)
        if value is expected is None and (section, keyword.attribute) in baseline.unknown:
            return None
        if keyword.is_free:
            if is_new and keyword.is_required:
                revision = self.product.layout.revision
                raise ValueError(f"revision {revision} needs a value for {keyword.attribute}")
            if is_new and keyword.default is not None:
                is_now = keyword.type == "time" and isinstance(keyword.default, str)
                return _fitted(section, keyword, now() if is_now else keyword.default)
            return value

        if not is_new and same(expected, baseline.expected.get((section, keyword.attribute))):
            mendable = self.refresh and expected is not None and section != "name"
            is_own = keyword.constant is not None and not is_erratum(keyword, value)
            if not mendable or (value is not None and is_own):
                return value
        if expected is None:
            if keyword.equals and not keyword.optional:
                raise ValueError(f"it is {describe_relation(keyword.equals)}, and there is none")
            return None
        # A value that still agrees keeps any further digits that it has.
        if value is not None and self.refresh and agrees(section, keyword, value, expected):
            return value
        return _fitted(section, keyword, expected)


def refuse_strays(product: Contents) -> None:
    """Refuse a value that the revision has no place for, or that is in another revision's unit."""
    layout, baseline = product.layout, product.baseline
    for section, members in layout.sections.items():
        before, own = baseline.values.get(section) or {}, {k.attribute for k in members}
        for name, value in (product.values[section] or {}).items():
            if value is not None and name not in own and not same(value, before.get(name)):
                raise ValueError(f"revision {layout.revision} has no {name} in its {section}")
    for section, was, now in pair_changed_keywords(baseline.layout or layout, layout):
        value = (product.values[section] or {}).get(now.attribute)
        is_former = same(value, (baseline.values.get(section) or {}).get(now.attribute))
        if value is not None and is_former and find_conversion(was, now) != NO_CHANGE:
            raise ValueError(
                f"{section} {now.name} is in {was.unit}, but revision {layout.revision} has "
                f"{now.unit}; use Product.convert to change the revision"
            )


def check_marks(product: Contents, values: Mapping[str, Values | None]) -> None:
    """Refuse values with which the product would be read as another revision."""
    layout, original = product.layout, product.baseline.original
    as_read = original.values if original and original.layout.revision == layout.revision else {}
    for mark in layout.marks:
        if (own := values[mark.section]) is None or mark.allows(value := own[mark.attribute]):
            continue
        if not ((before := as_read.get(mark.section)) and same(value, before[mark.attribute])):
            keyword = layout.marked_keyword(mark)
            advice = f"; give such a value for {mark.attribute}" * keyword.is_free
            raise ValueError(
                f"{mark.section} {keyword.name}: found {quote(value)}, but in revision "
                f"{layout.revision} it is {mark}{advice}"
            )


def now() -> np.datetime64:
    return np.datetime64(time.time_ns() // 1_000_000, "ms")


def _edited(section: str, keyword: Keyword, value: Any, expected: Any) -> Any:
    if value is None:
        if not keyword.optional:
            raise ValueError("it needs a value, not None")
        return None
    value = _fitted(section, keyword, value)
    if (
        keyword.equals
        and expected is not None
        and not (agrees(section, keyword, value, expected) or is_erratum(keyword, value))
    ):
        source = describe_relation(keyword.equals)
        raise ValueError(
            f"it is set to {quote(value)}, but {source} is {quote(expected)}; edit that"
        )
    return value


def _fitted(section: str, keyword: Keyword, given: Any) -> Any:
    """The value as it will read back."""
    try:
        if section == "name":
            return names.read_part(keyword, names.spell_part(keyword, given))
        value = keywords.coerce(keyword, given)
        keywords.spell(keyword, value, in_catalog=section == "catalog")
    except ValueError as error:
        raise ValueError(f"the value {quote(given)} {error}") from None
    if fault := keywords.find_fault(keyword, value):
        raise ValueError(f"found {quote(value)}, expected {fault[1]}")
    return value


def _is_of_files(keyword: Keyword) -> bool:
    return bool(keyword.equals and RELATIONS[keyword.equals.kind].of_files)
