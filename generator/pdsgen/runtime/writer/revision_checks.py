"""Refusing keyword values that are those of another revision than the one being written."""

from collections.abc import Mapping
from typing import Any

from ..base import quote
from ..layout import NO_CHANGE, RevisionMark, Values, find_conversion, pair_changed_keywords
from ..reader import Contents
from .values import is_identical


def check_values_belong(product: Contents) -> None:
    """Refuse a value that the revision has no place for, or that is in another revision's unit."""
    _check_keywords_exist(product)
    _check_units(product)


def _check_keywords_exist(product: Contents) -> None:
    layout = product.layout
    for section, section_keywords in layout.sections.items():
        attributes = {keyword.attribute for keyword in section_keywords}
        values = product.values[section] or {}
        for attribute, value in values.items():
            if value is None or attribute in attributes:
                continue
            if _is_edited(product, section, attribute, value):
                raise ValueError(f"revision {layout.revision} has no {attribute} in its {section}")


def _check_units(product: Contents) -> None:
    layout = product.layout
    baseline_layout = product.baseline.layout or layout
    for section, old, new in pair_changed_keywords(baseline_layout, layout):
        values = product.values[section] or {}
        value = values.get(new.attribute)
        if value is None or _is_edited(product, section, new.attribute, value):
            continue
        if find_conversion(old, new) != NO_CHANGE:
            raise ValueError(
                f"{section} {new.name} is in {old.unit}, but revision {layout.revision} has "
                f"{new.unit}; use Product.convert to change the revision"
            )


def _is_edited(product: Contents, section: str, attribute: str, value: Any) -> bool:
    baseline_values = product.baseline.values.get(section) or {}
    return not is_identical(value, baseline_values.get(attribute))


def check_marks(product: Contents, sections: Mapping[str, Values | None]) -> None:
    """Refuse values with which the product would be read as another revision."""
    layout = product.layout
    for mark in layout.marks:
        values = sections[mark.section]
        if values is None:
            continue
        value = values[mark.attribute]
        if mark.allows(value) or _was_read_with(product, mark, value):
            continue
        keyword = layout.marked_keyword(mark)
        message = (
            f"{mark.section} {keyword.name}: found {quote(value)}, but in revision "
            f"{layout.revision} it is {mark}"
        )
        if keyword.is_free:
            message += f"; give such a value for {mark.attribute}"
        raise ValueError(message)


def _was_read_with(product: Contents, mark: RevisionMark, value: Any) -> bool:
    """Whether the product was read as its revision in spite of this value for the mark."""
    original = product.baseline.original
    if original is None or original.layout.revision != product.layout.revision:
        return False
    stored_values = original.values.get(mark.section)
    if not stored_values:
        return False
    return is_identical(value, stored_values[mark.attribute])
