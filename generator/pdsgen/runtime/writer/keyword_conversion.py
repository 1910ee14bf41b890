"""Moving the values of a label, name or catalog to another revision."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from .. import odl
from ..base import Finding, make_finding
from ..label import find_objects, gather_label_statements, keywords, parse_catalog, read_section
from ..layout import (
    INTEGER,
    NO_CHANGE,
    TEXT,
    Keyword,
    Layout,
    Values,
    convert_number,
    estimate_noise,
    pair_changed_keywords,
    require_conversion,
)
from ..odl import Statement
from ..reader import Contents, Original
from .values import resolve_default


class ConvertedSection(NamedTuple):
    values: Values | None
    baseline_values: Values
    """The part of the baseline that still holds. A write derives or checks the rest anew."""


def convert_section(
    product: Contents, layout: Layout, section: str, given_values: Values
) -> ConvertedSection:
    if not given_values and not _has_section(product, layout, section):
        return ConvertedSection(values=None, baseline_values={})

    old_keywords = {keyword.attribute: keyword for keyword in product.layout.sections[section]}
    old_values = product.values[section] or {}
    old_baseline = product.baseline.values.get(section) or {}
    values = {}
    baseline_values = {}
    for new in layout.sections[section]:
        attribute = new.attribute
        # A given value is put in at the end, so the old one need not be converted.
        value = None if attribute in given_values else old_values.get(attribute)
        old = old_keywords.get(attribute)
        if old is None:
            if value is None and new.is_free:
                value = _read_unlisted_value(product.baseline.original, section, new)
            values[attribute] = value
            continue
        values[attribute] = _convert_value(old, new, value)
        if attribute in old_baseline and _keeps_baseline(old, new, value):
            baseline_values[attribute] = old_baseline[attribute]

    values |= _find_defaults_for_marks(layout, section, values)
    values |= given_values
    return ConvertedSection(values, baseline_values)


def _has_section(product: Contents, layout: Layout, section: str) -> bool:
    """Say whether the converted product has a section.

    A product whose catalog file was missing, for example, gets no catalog by being converted.
    """
    if section == "label":
        return True
    if not layout.sections[section]:
        return False
    is_new_in_revision = not product.layout.sections[section]
    return is_new_in_revision or product.values[section] is not None


def _is_unchanged(old: Keyword, new: Keyword) -> bool:
    """Whether a keyword is the same in two revisions, apart from its description."""
    return replace(old, description=new.description) == new


def _convert_value(old: Keyword, new: Keyword, value: Any) -> Any:
    if _is_unchanged(old, new):
        return value
    if not new.is_free:
        return None  # The write derives it.
    value = convert_number(old, new, value)
    if new.type == INTEGER and isinstance(value, float):
        return round(value)
    return value


def _keeps_baseline(old: Keyword, new: Keyword, value: Any) -> bool:
    """Whether a keyword's baseline holds in the new revision, so that it does not count as new."""
    if _is_unchanged(old, new):
        return True
    # A value that was lacking may stay so, unless it is only now that it is required.
    becomes_required = old.may_be_none and not new.may_be_none
    return value is None and new.is_free and not becomes_required


def _find_defaults_for_marks(layout: Layout, section: str, values: Values) -> Values:
    """Find defaults to replace the values that would mark the product as another revision.

    If a revision is marked by a creation time after 2010, say, a product from 2008 would be read
    as an older one. The keyword's default, `now`, then takes the place of 2008.
    """
    defaults = {}
    for mark in layout.marks:
        if mark.section != section:
            continue
        keyword = layout.marked_keyword(mark)
        if not keyword.is_free or mark.allows(values[mark.attribute]):
            continue
        default = resolve_default(keyword)
        if default is not None and mark.allows(default):
            defaults[mark.attribute] = default
    return defaults


def _read_unlisted_value(original: Original | None, section: str, keyword: Keyword) -> Any:
    """Return what the stored files say of a keyword that their revision does not have, or None."""
    if original is None:
        return None
    statements = _gather_stored_statements(original, section, keyword)
    values = read_section([keyword], statements, file="").values
    return keywords.make_writable(values[keyword.attribute])


def _gather_stored_statements(
    original: Original, section: str, keyword: Keyword
) -> Mapping[str, Statement]:
    """Return the stored statements among which a keyword would be."""
    if section == "label":
        document = odl.parse(original.files[original.label])
        objects = find_objects(document, original.layout.tables)
        layout_with_keyword = replace(original.layout, label=(keyword,))
        return gather_label_statements(document, objects, layout_with_keyword)
    if section == "catalog" and original.catalog:
        return parse_catalog(original.files[original.catalog], original.catalog).statements
    return {}


def report_rounded_keywords(
    product: Contents, converted: Contents, given_attributes: Collection[str]
) -> Iterator[Finding]:
    """Report each number or time that the conversion carried over with fewer digits."""
    for section, old, new in pair_changed_keywords(product.layout, converted.layout):
        has_digits = new.type not in (TEXT, "list")
        if new.attribute in given_attributes or not new.is_free or not has_digits:
            continue
        old_value = _find_value(product, section, new.attribute)
        new_value = _find_value(converted, section, new.attribute)
        if old_value is None or new_value is None:
            continue
        exact_value = convert_number(old, new, old_value)
        if _is_barred_by_mark(converted.layout, section, new, exact_value):
            continue  # It was replaced by the default, and not rounded.
        if _is_rounded(old, new, exact_value, new_value):
            detail = f"it holds fewer digits, so {exact_value} becomes {new_value}"
            yield make_finding("digits-lost", section, detail, column=new.name)


def _find_value(product: Contents, section: str, attribute: str) -> Any:
    values = product.values[section] or {}
    return values.get(attribute)


def _is_barred_by_mark(layout: Layout, section: str, keyword: Keyword, value: Any) -> bool:
    for mark in layout.marks:
        if mark.section == section and mark.attribute == keyword.attribute:
            return not mark.allows(value)
    return False


def _is_rounded(old: Keyword, new: Keyword, exact_value: Any, new_value: Any) -> bool:
    conversion = require_conversion(old, new)
    if conversion == NO_CHANGE:
        return bool(new_value != exact_value)
    return bool(abs(new_value - exact_value) > estimate_noise(conversion, exact_value))
