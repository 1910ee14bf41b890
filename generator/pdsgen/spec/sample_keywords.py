"""Chooses the values that a sample product gives its keywords."""

from collections.abc import Iterator, Mapping
from typing import Any

from ..runtime.label import keywords
from ..runtime.layout import REAL, TEXT, TIME, Keyword, Layout, names
from .model import Member
from .sample_values import SAMPLE_TIME, propose_marked_values, propose_numbers
from .values import LIST

_LONGEST_TEXT_TO_TRY = 99  # the widest part of a name is A99


def choose_keyword_values(
    layout: Layout, section: str, examples: Mapping[Member, Any]
) -> dict[str, Any]:
    """Choose, by attribute, the values of one section that the maker of a product gives."""
    values = {}
    for keyword in layout.sections[section]:
        if not keyword.is_free:
            continue
        example = examples.get(Member(section, keyword.attribute))
        value = _Chooser(layout, section, keyword).choose(example)
        if value is not None:
            values[keyword.attribute] = value
    return values


class _Chooser:
    """Finds a value for one keyword that meets all that the layout asks of it."""

    def __init__(self, layout: Layout, section: str, keyword: Keyword) -> None:
        self.layout = layout
        self.section = section
        self.keyword = keyword
        self.marks = [
            mark
            for mark in layout.marks
            if mark.section == section and mark.attribute == keyword.attribute
        ]
        self.name_parts = [part for part in layout.naming.parts if self._is_shown_by(part)]
        self.shortest_interval = self._find_shortest_interval()
        self.defaults_to_now = keyword.type == TIME and isinstance(keyword.default, str)

    def choose(self, example: Any) -> Any:
        """Return the example if it suits, or else a value that does, or None if none is needed."""
        if example is not None and self._suits_revision(example):
            return example
        if not self._needs_a_value():
            return None
        for candidate in self._propose_values():
            try:
                value = self._coerce(candidate)
                if self._keeps_every_rule(value):
                    return value
            except ValueError:
                continue
        raise ValueError(f'{self.keyword.name} needs an "example"')

    def _is_shown_by(self, part: Keyword) -> bool:
        """Say whether this part of the file name spells out the keyword's value."""
        if part is self.keyword:
            return True
        copies_it = part.equals is not None and part.equals.target == self.keyword.key
        return self.section == "label" and copies_it

    def _find_shortest_interval(self) -> float | None:
        """Find the shortest interval that the rows can show, if the keyword gives their cadence.

        Times with three decimals cannot be less than 0.001 s apart.
        """
        if self.section != "label":
            return None
        intervals = []
        for table in self.layout.tables:
            for rule in table.rules:
                if rule.keyword == self.keyword.key:
                    times = table.by_name[rule.columns[0]]
                    tick_in_seconds = 10.0**-times.cell.decimals
                    intervals.append(tick_in_seconds / rule.seconds)
        return max(intervals, default=None)

    def _needs_a_value(self) -> bool:
        # The present time would make the generated files differ from one run to the next.
        if self.keyword.is_required or self.defaults_to_now or self.marks:
            return True
        if self.keyword.default_word:
            return True  # A word such as N/A would test nothing of its type.
        return self.keyword.default is None and self._is_referred_to()

    def _is_referred_to(self) -> bool:
        """Say whether a rule or another keyword takes its value."""
        targets = []
        for table in self.layout.tables:
            targets += [rule.keyword for rule in table.rules]
        for section in self.layout.sections.values():
            targets += [other.equals.target for other in section if other.equals]
        return self.keyword.key in targets

    def _propose_values(self) -> Iterator[Any]:
        if self.keyword.default is not None and not self.defaults_to_now:
            yield self.keyword.default
        for mark in self.marks:
            yield from propose_marked_values(mark)
        yield from self.keyword.one_of
        for part in self.name_parts:
            yield from (value for _, value in part.codes)
        yield from _propose_by_type(self.keyword)
        if self.shortest_interval:
            yield 2 * self.shortest_interval

    def _coerce(self, value: Any) -> Any:
        return value if self.section == "name" else keywords.coerce(self.keyword, value)

    def _keeps_every_rule(self, value: Any) -> bool:
        if keywords.find_fault(self.keyword, value) or not self._suits_revision(value):
            return False
        return all(names.spell_part(part, value) for part in self.name_parts)

    def _suits_revision(self, value: Any) -> bool:
        if not all(mark.allows(value) for mark in self.marks):
            return False
        if self.shortest_interval:
            return bool(value >= self.shortest_interval)
        return True


def _propose_by_type(keyword: Keyword) -> Iterator[Any]:
    if keyword.type == TEXT:
        yield "EXAMPLE"
        yield from ("X" * length for length in range(1, _LONGEST_TEXT_TO_TRY + 1))
    elif keyword.type == TIME:
        yield SAMPLE_TIME
    elif keyword.type == LIST:
        yield (1, 2)
    elif keyword.type == REAL:
        yield from propose_numbers(keyword.range)
    else:
        yield from (number for number in propose_numbers(keyword.range) if isinstance(number, int))
