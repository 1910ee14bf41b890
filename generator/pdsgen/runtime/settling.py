"""Bringing a label, name or catalog in line with the data, and never past a user's edit."""

from __future__ import annotations

import time
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from . import keywords, names
from .findings import quote
from .layout import Keyword
from .origin import Origin
from .relations import KINDS, Facts, agrees, describe, truth_of
from .section import Values

NOW = "now"
"""As the default of a time: the moment at which the product is made."""


def same(one: Any, other: Any) -> bool:
    return one is other or (type(one) is type(other) and bool(one == other))


@dataclass(frozen=True)
class Settler:
    origin: Origin
    facts: Facts
    refresh: bool
    """Whether to correct derived values that were wrong from the start, as in a new copy."""

    def settle(self, section: str, members: Iterable[Keyword], current: Values) -> Values:
        """Raises ValueError for a value that is lacking, does not fit, or contradicts the data."""
        settled = {}
        for keyword in members:
            try:
                value = self._value(section, keyword, current.get(keyword.attribute))
            except ValueError as error:
                raise ValueError(f"{section} {keyword.name}: {error}") from None
            settled[keyword.attribute] = value
        return settled

    def refuse_extras(self, section: str, current: Values) -> None:
        """A value that the revision has no place for would be lost. Only a conversion may."""
        before = self.origin.values.get(section) or {}
        own = {keyword.attribute for keyword in self.facts.layout.sections[section]}
        for attribute, value in current.items():
            if (
                value is not None
                and attribute not in own
                and not same(value, before.get(attribute))
            ):
                revision = self.facts.layout.revision
                raise ValueError(f"revision {revision} has no {attribute} in its {section}")

    def _value(self, section: str, keyword: Keyword, value: Any) -> Any:
        before = self.origin.values.get(section) or {}
        is_new = keyword.attribute not in before
        truth = truth_of(keyword, self.facts)
        if not same(value, before.get(keyword.attribute)):
            return _edited(section, keyword, value, truth)
        if keyword.is_free:
            if is_new and keyword.is_required:
                revision = self.facts.layout.revision
                raise ValueError(f"revision {revision} needs a value for {keyword.attribute}")
            if is_new and keyword.default is not None:
                now = keyword.type == "time" and isinstance(keyword.default, str)
                return _fitted(section, keyword, _now() if now else keyword.default)
            return value

        if not is_new and same(truth, self.origin.truths.get((section, keyword.attribute))):
            mendable = self.refresh and truth is not None and section != "name"
            if not mendable or (value is not None and keyword.constant is not None):
                return value
        if truth is None:
            if keyword.equals and not keyword.optional:
                raise ValueError(f"it is {describe(keyword.equals)}, and there is none")
            return None
        # A value that still agrees keeps any further digits that it has.
        if value is not None and self.refresh and agrees(section, keyword, value, truth):
            return value
        return _fitted(section, keyword, truth)


def _now() -> np.datetime64:
    return np.datetime64(time.time_ns() // 1_000_000, "ms")


def _edited(section: str, keyword: Keyword, value: Any, truth: Any) -> Any:
    if value is None:
        if not keyword.optional:
            raise ValueError("it needs a value, not None")
        return None
    value = _fitted(section, keyword, value)
    if keyword.equals and truth is not None and not agrees(section, keyword, value, truth):
        source = describe(keyword.equals)
        raise ValueError(f"it is set to {quote(value)}, but {source} is {quote(truth)}; edit that")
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
    if fault := keywords.fault_in(keyword, value):
        raise ValueError(f"found {quote(value)}, expected {fault[1]}")
    return value


def is_of_files(keyword: Keyword) -> bool:
    return bool(keyword.equals and KINDS[keyword.equals.kind].of_files)
