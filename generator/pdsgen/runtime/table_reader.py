"""One table from its bytes to arrays, block by block, with all that is noticed on the way."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from itertools import chain, islice
from typing import Generic, TypeVar

import numpy as np

from .arrays import interpret, unmasked
from .decoder import Decoder
from .findings import Finding, Tally, finding
from .layout import TableLayout
from .planes import Array
from .row_rules import RowRules
from .rows import ENDING_NAMES, Block, RowCutter
from .table import BaseTable

T = TypeVar("T", bound=BaseTable)


class TableReader(Generic[T]):
    def __init__(
        self,
        cls: type[T],
        cutter: RowCutter,
        revision: str,
        raw: bool,
        wanted: Collection[str] | None = None,
        rules: RowRules | None = None,
    ) -> None:
        self.cls, self.cutter, self.revision, self.raw = cls, cutter, revision, raw
        self.wanted, self.rules = wanted, rules
        self.layout: TableLayout = cutter.layout
        self.tally = Tally()
        self.rows = 0

    def decode(self, block: Block) -> tuple[T, Decoder]:
        decoder = Decoder(
            self.layout,
            block,
            self.cutter.location,
            revision=self.revision,
            raw=self.raw,
            wanted=self.wanted,
        )
        table = self.cls._decode(decoder)
        decoder.report(self.tally)
        self.rows += len(block.rows)
        if self.rules:
            self.rules.check(plain_columns(table, interpreted=True), block.numbers, decoder)
        return table, decoder

    def blocks(self, rows: int | None = None) -> Iterator[T]:
        return (self.decode(block)[0] for block in self.cutter.blocks(rows))

    def whole(self) -> T:
        """Gather the blocks into arrays that are allocated once, by the size of the file."""
        blocks = self.blocks()
        first = list(islice(blocks, 2))
        if len(first) == 1:
            return first[0]
        columns: dict[str, Array] = {}
        filled = 0
        for table in chain((first.pop(0) for _ in range(len(first))), blocks):
            for name, values in plain_columns(table).items():
                if name not in columns:
                    shape = (self.cutter.most_rows, *values.shape[1:])
                    columns[name] = np.empty(shape, values.dtype)
                columns[name][filled : filled + len(values)] = values
            filled += len(table)
        if not columns:
            columns = {name: np.empty(0) for name in self.wanted or self.layout.by_name}
        trimmed = {name: values[: self.rows] for name, values in columns.items()}
        return self.cls._of(trimmed, self.revision, self.raw)

    def errors(self) -> list[Finding]:
        """The errors in the blocks so far, but for the row count, which the last one settles."""
        found = self.cutter.misfits.findings() + self.tally.findings()
        return [each for each in found if each.severity == "error"]

    def findings(self, stated_row_bytes: int | None) -> list[Finding]:
        rules = self.rules.findings() if self.rules else []
        framing = self._row_bytes(stated_row_bytes) if self.rows else []
        return [*framing, *self.cutter.findings(), *self.tally.findings(), *rules]

    def _row_bytes(self, stated: int | None) -> list[Finding]:
        layout, cutter = self.layout, self.cutter
        actual, ending = layout.row_width + len(cutter.ending), ENDING_NAMES[cutter.ending]
        if cutter.other_endings:
            others = " and ".join(ENDING_NAMES[each] for each in sorted(cutter.other_endings))
            return [
                finding("row-bytes", cutter.location, f"rows end in both {ending} and {others}")
            ]
        in_error = stated == layout.stated_row_bytes != layout.row_bytes
        if in_error and actual == layout.row_bytes:
            detail = f"the label gives rows {stated} bytes, a known defect; they have {actual}"
            return [finding("erratum", cutter.location, detail)]
        if (in_error and actual == stated) or (
            actual == layout.row_bytes and stated in (None, actual)
        ):
            return []
        detail = (
            f"rows are {actual} bytes with {ending}; the label gives {stated or 'no length'}, "
            f"and revision {self.revision} has {layout.row_bytes}"
        )
        return [finding("row-bytes", cutter.location, detail)]


def plain_columns(table: BaseTable, interpreted: bool = False) -> dict[str, Array]:
    """A table's arrays by column name, unmasked, and if asked with fills and scaling applied."""
    apply = interpreted and table.raw
    return {
        column.name: interpret(column, unmasked(values).copy()) if apply else unmasked(values)
        for column, values in table._present()
    }
