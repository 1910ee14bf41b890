"""The keys that say how a row is laid out, which are different for each encoding."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterator, Sequence

from ...runtime.layout import (
    ANY_BYTE,
    BINARY,
    DELIMITED,
    DELIMITER_NAMES,
    FIXED_WIDTH,
    Column,
    Encoding,
    TableLayout,
)
from .entry import Entry, spell_gap

_LINE_ENDING_NAMES = {"\n": "LF", "\r\n": "CRLF", "": "NONE"}


class RowDescriber(ABC):
    def __init__(self, layout: TableLayout) -> None:
        self._layout = layout

    @abstractmethod
    def describe_encoding(self) -> Entry:
        """Give the table's keys for its encoding and its line ends."""

    @abstractmethod
    def describe_gaps(self) -> Entry:
        """Give the table's keys for the bytes that lie outside its columns."""

    @abstractmethod
    def describe_places(self) -> Iterator[Entry]:
        """Yield each column's keys for its place. A key whose value is None is left out."""

    def _describe_gaps_in(self, template: str, separator: str | None = None) -> Entry:
        """Give the keys for the text around the columns. `template` is a row with blank cells."""
        layout = self._layout
        last_column_end = max(column.end for column in layout.columns)
        suffix_start = layout.row_width - (layout.suffix_bytes or 0)

        entry = {}
        if prefix := template[: layout.prefix_bytes]:
            entry["prefix"] = spell_gap(prefix)
        if separator is not None:
            entry["separator"] = spell_gap(separator)
        if after := template[last_column_end:suffix_start]:
            entry["after"] = spell_gap(after)
        if layout.suffix_bytes is not None:
            entry["suffix"] = spell_gap(template[suffix_start:])
        return entry


class _FixedWidthDescriber(RowDescriber):
    """A column follows the one before it, after the table's separator or a gap of its own."""

    def __init__(self, layout: TableLayout) -> None:
        super().__init__(layout)
        self._gap_before = _find_gaps_before_cells(layout)
        self._separator = self._choose_separator()

    def _choose_separator(self) -> str:
        """Choose the gap that most often stands between two cells."""
        gaps = []
        for column in self._layout.columns:
            gaps += [self._gap_before[span.start] for span in column.spans]
        between_cells = gaps[1:]
        if not between_cells:
            return " "
        [(commonest, _count)] = Counter(between_cells).most_common(1)
        return commonest

    def describe_encoding(self) -> Entry:
        return {"line_ending": _LINE_ENDING_NAMES[self._layout.line_ending]}

    def describe_gaps(self) -> Entry:
        return self._describe_gaps_in(self._layout.template, self._separator)

    def describe_places(self) -> Iterator[Entry]:
        reached = self._layout.prefix_bytes
        for column in self._layout.columns:
            yield self._describe_start(column, reached) | self._describe_items(column)
            reached = max(reached, column.end)

    def _describe_start(self, column: Column, reached: int) -> Entry:
        """Give `start` and `before` if needed. `reached` is the offset after earlier columns."""
        offset = column.start - 1
        gap = self._gap_before[offset]
        follows_on = offset == reached + len(gap)
        is_first = column is self._layout.columns[0]
        assumed_gap = self._separator if follows_on and not is_first else ""

        entry: Entry = {}
        if not follows_on:
            entry["start"] = column.start - self._layout.prefix_bytes
        if gap != assumed_gap:
            entry["before"] = spell_gap(gap)
        return entry

    def _describe_items(self, column: Column) -> Entry:
        gaps = [self._gap_before[span.start] for span in column.spans[1:]]
        between = _find_common_ending(gaps)
        # Items do not follow on if, for example, those of another column lie between them.
        items_follow_on = column.item_offset in (None, column.cell.width + len(between))
        assumed_between = self._separator if items_follow_on else ""

        entry: Entry = {"items": column.items}
        if not items_follow_on:
            entry["item_offset"] = column.item_offset
        if column.groups:
            entry["groups"] = list(column.groups)
        if gaps and between != assumed_between:
            entry["between"] = spell_gap(between)
        return entry


def _find_gaps_before_cells(layout: TableLayout) -> dict[int, str]:
    """Find the text before each cell, without the row's prefix, by the cell's offset."""
    gap_before = {}
    for column in layout.columns:
        for span in column.spans:
            gap_before[span.start] = ""
    for gap in layout.gap_spans:
        start = max(gap.start, layout.prefix_bytes)
        gap_before[gap.stop] = layout.template[start : gap.stop]
    return gap_before


def _find_common_ending(gaps: Sequence[str]) -> str:
    """Find what all the gaps end in, as far back as the shortest goes.

    For example, "a, " and " b, " give "?, ".
    """
    length = min(map(len, gaps), default=0)
    ending = ""
    for index in range(-length, 0):
        characters = {gap[index] for gap in gaps}
        ending += characters.pop() if len(characters) == 1 else ANY_BYTE
    return ending


class _BinaryDescriber(RowDescriber):
    """A column follows the one before it at once, or shares its bytes as another bit column."""

    def describe_encoding(self) -> Entry:
        return {"binary": True}

    def describe_gaps(self) -> Entry:
        # A binary gap has nothing but a length, which a spec gives as it does for blanks.
        return self._describe_gaps_in(" " * self._layout.row_width)

    def describe_places(self) -> Iterator[Entry]:
        reached = self._layout.prefix_bytes
        previous: Column | None = None
        for column in self._layout.columns:
            assumed_start = reached + 1
            if previous and column.part_of and column.part_of == previous.part_of:
                assumed_start = previous.start
            yield self._describe_place(column, assumed_start)
            reached = max(reached, column.end)
            previous = column

    def _describe_place(self, column: Column, assumed_start: int) -> Entry:
        entry: Entry = {}
        if column.start != assumed_start:
            entry["start"] = column.start - self._layout.prefix_bytes
        entry["part_of"] = column.part_of
        if column.bits:
            entry["bits"] = list(column.bits)
        if column.mask:
            entry["mask"] = f"2#{column.mask:b}#"
        entry["items"] = column.items
        if column.item_offset != column.cell.width:
            entry["item_offset"] = column.item_offset
        entry["bit_offset"] = column.bit_offset
        if column.groups:
            entry["groups"] = list(column.groups)
        return entry


class _DelimitedDescriber(RowDescriber):
    """A column has no place but its order."""

    def describe_encoding(self) -> Entry:
        return {
            "delimiter": DELIMITER_NAMES[self._layout.delimiter],
            "line_ending": _LINE_ENDING_NAMES[self._layout.line_ending],
        }

    def describe_gaps(self) -> Entry:
        return self._describe_gaps_in(self._layout.template)

    def describe_places(self) -> Iterator[Entry]:
        for column in self._layout.columns:
            yield {"items": column.items}


_DESCRIBERS: dict[Encoding, type[RowDescriber]] = {
    FIXED_WIDTH: _FixedWidthDescriber,
    BINARY: _BinaryDescriber,
    DELIMITED: _DelimitedDescriber,
}


def choose_describer(layout: TableLayout) -> RowDescriber:
    return _DESCRIBERS[layout.encoding](layout)
