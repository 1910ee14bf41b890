"""Bringing a label, name or catalog in line with the data, and never past a user's edit.

Each keyword has a current value. If the spec makes it a constant or relates it to the data, it has
an *expected* value too. `Updater._update_value` chooses which of them is written.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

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
from ..layout import Keyword, Values, names
from ..reader import Contents
from .values import is_identical, resolve_default


@dataclass(frozen=True)
class Updater:
    product: Contents
    corrects_errors: bool
    """Whether to correct derived values that were wrong when read, as a conversion does."""

    def update_label(self, measures: Measures, *, of_files: bool) -> Measures:
        """Return the measures with up-to-date values for one half of the label's keywords.

        With `of_files`, those are the keywords that describe the files, such as FILE_RECORDS.
        Without it, they are all the others.
        """
        label = self.product.layout.label
        chosen = [keyword for keyword in label if _describes_files(keyword) == of_files]
        sources = [keyword for keyword in chosen if not _copies_a_keyword(keyword)]
        copies = [keyword for keyword in chosen if _copies_a_keyword(keyword)]
        # Keywords that copy another come second, so that they copy its new value.
        for group in (sources, copies):
            values = self.update_section("label", group, measures)
            measures = replace(measures, label=measures.label | values)
        return measures

    def update_section(
        self, section: str, section_keywords: Iterable[Keyword], measures: Measures
    ) -> Values:
        """Return the values to write for some keywords of a section.

        Raises ValueError for a value that is lacking, does not fit, or contradicts the data.
        """
        current_values = self.product.values[section] or {}
        updated = {}
        for keyword in section_keywords:
            value = current_values.get(keyword.attribute)
            expected = derive_value(keyword, measures)
            try:
                updated[keyword.attribute] = self._update_value(section, keyword, value, expected)
            except ValueError as error:
                raise ValueError(f"{section} {keyword.name}: {error}") from None
        return updated

    def _update_value(self, section: str, keyword: Keyword, value: Any, expected: Any) -> Any:
        """Choose the value to write: the user's edit, a default, the expected value, or the old."""
        baseline = self.product.baseline
        baseline_values = baseline.values.get(section) or {}

        is_edited = not is_identical(value, baseline_values.get(keyword.attribute))
        if is_edited:
            return _check_edit(section, keyword, value, expected)

        was_unknown = (section, keyword.attribute) in baseline.unknown
        if was_unknown and value is None and expected is None:
            return None

        is_new = keyword.attribute not in baseline_values
        if keyword.is_free:
            return self._take_default(section, keyword) if is_new else value
        if is_new or self._needs_deriving(section, keyword, value, expected):
            return self._take_expected(section, keyword, value, expected)
        return value

    def _take_default(self, section: str, keyword: Keyword) -> Any:
        if keyword.is_required:
            revision = self.product.layout.revision
            raise ValueError(f"revision {revision} needs a value for {keyword.attribute}")
        if keyword.default is None:
            return None
        return _coerce_value(section, keyword, resolve_default(keyword))

    def _needs_deriving(self, section: str, keyword: Keyword, value: Any, expected: Any) -> bool:
        """Whether a value of the baseline, which the user has not edited, must be derived again."""
        if self._has_source_changed(section, keyword, expected):
            return True
        if not self.corrects_errors or expected is None or section == "name":
            return False
        if value is not None and keyword.constant is not None:
            # What a product states in place of a constant stays, unless it is a known error.
            return is_erratum(keyword, value)
        return True

    def _has_source_changed(self, section: str, keyword: Keyword, expected: Any) -> bool:
        expected_before = self.product.baseline.expected.get((section, keyword.attribute))
        return not is_identical(expected, expected_before)

    def _take_expected(self, section: str, keyword: Keyword, value: Any, expected: Any) -> Any:
        if expected is None:
            if keyword.equals and not keyword.optional:
                raise ValueError(f"it is {describe_relation(keyword.equals)}, and there is none")
            return None
        # A value that still agrees keeps any further digits, unless the rows have just lost them.
        may_stay = self.corrects_errors and not self._has_source_changed(section, keyword, expected)
        if value is not None and may_stay and agrees(section, keyword, value, expected):
            return value
        return _coerce_value(section, keyword, expected)


def _check_edit(section: str, keyword: Keyword, value: Any, expected: Any) -> Any:
    """Return a user's value as it will read back. Raises ValueError if it contradicts the data."""
    if value is None:
        if not keyword.may_be_none:
            raise ValueError("it needs a value, not None")
        return None
    value = _coerce_value(section, keyword, value)
    if keyword.equals is None or expected is None:
        return value
    if agrees(section, keyword, value, expected) or is_erratum(keyword, value):
        return value
    source = describe_relation(keyword.equals)
    raise ValueError(f"it is set to {quote(value)}, but {source} is {quote(expected)}; edit that")


def _coerce_value(section: str, keyword: Keyword, given: Any) -> Any:
    """Return a value as it will read back. Raises ValueError for one that the keyword refuses."""
    try:
        if section == "name":
            return names.read_part(keyword, names.spell_part(keyword, given))
        value = keywords.coerce(keyword, given)
        # It is spelled only to learn now whether it can be.
        keywords.spell(keyword, value, in_catalog=section == "catalog")
    except ValueError as error:
        raise ValueError(f"the value {quote(given)} {error}") from None

    fault = keywords.find_fault(keyword, value)
    if fault:
        _code, expectation = fault
        raise ValueError(f"found {quote(value)}, expected {expectation}")
    return value


def _describes_files(keyword: Keyword) -> bool:
    return keyword.equals is not None and RELATIONS[keyword.equals.kind].of_files


def _copies_a_keyword(keyword: Keyword) -> bool:
    return keyword.equals is not None and keyword.equals.kind == "label"
