"""A revision's sample product, which is made again or converted with one thing altered.

All else is then as the revision wants it, so a refusal is due to that one thing.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

from ...runtime.layout import TIME, Keyword, Layout, TableData, Values
from ...runtime.reader import Contents
from ...runtime.writer import convert_product, create_product
from ...spec.model import Revision


@dataclass(frozen=True)
class TrialProduct:
    layout: Layout
    tables: Mapping[str, TableData]
    arguments: Mapping[str, Values]
    """The values that a program chooses, by section and then by attribute."""

    @classmethod
    def of(cls, revision: Revision, *, is_target: bool) -> Self:
        """Take a revision's sample. The target is the revision that products are to be put in."""
        sample = revision.sample.contents
        arguments = {}
        for section, keywords in revision.layout.sections.items():
            values = sample.values[section] or {}
            free_attributes = [keyword.attribute for keyword in keywords if keyword.is_free]
            arguments[section] = {attribute: values.get(attribute) for attribute in free_attributes}
        return cls(_stop_clock(revision.layout, arguments, is_target), sample.tables, arguments)

    def with_argument(self, section: str, attribute: str, value: Any) -> Self:
        values = {**self.arguments[section], attribute: value}
        return replace(self, arguments={**self.arguments, section: values})

    def create(self) -> Contents:
        return create_product(self.layout, self.tables, self.arguments)

    def convert(self, source: Contents, carried_attribute: str | None = None) -> Contents:
        """Convert a product to this revision, and give it all of this one but for one keyword."""
        given: Values = {table.attribute: self.tables[table.name] for table in self.layout.tables}
        for values in self.arguments.values():
            given |= {name: value for name, value in values.items() if name != carried_attribute}
        return convert_product(source, self.layout, given)


def _stop_clock(layout: Layout, arguments: Mapping[str, Values], is_target: bool) -> Layout:
    """Put a fixed time in the place of each default of `now`, as no output may depend on the clock.

    That is the sample's time, which suits the revision's marks. But if a mark ends the target
    revision, it is taken to have ended.
    """
    ends = {mark.attribute: mark.before for mark in layout.marks if mark.before is not None}

    def fix_default(section: str, keyword: Keyword) -> Keyword:
        is_now = keyword.type == TIME and isinstance(keyword.default, str)
        if not is_now or not keyword.is_free:
            return keyword
        if is_target and keyword.attribute in ends:
            return replace(keyword, default=ends[keyword.attribute])
        return replace(keyword, default=arguments[section][keyword.attribute])

    fixed = {
        section: tuple(fix_default(section, keyword) for keyword in keywords)
        for section, keywords in layout.sections.items()
    }
    naming = replace(layout.naming, parts=fixed["name"])
    return replace(layout, label=fixed["label"], catalog=fixed["catalog"], naming=naming)
