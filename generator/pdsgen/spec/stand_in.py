"""A table class made at run time, to read and write with a spec before its code is generated."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import make_dataclass

from ..runtime import BaseTable, Decoder, Encoder
from ..runtime.layout import Layout, TableLayout


def table_class(layout: Layout, table: TableLayout) -> Callable[..., BaseTable]:
    def decode(cls: type[BaseTable], rows: Decoder) -> BaseTable:
        columns = {column.attribute: rows.read(column.name) for column in table.columns}
        return cls(**columns, revision=rows.revision, raw=rows.raw)

    def encode(self: BaseTable, rows: Encoder) -> None:
        for column in table.columns:
            rows.write(column.name, self[column.name])

    return make_dataclass(
        "Table",
        [column.attribute for column in table.columns],
        bases=(BaseTable,),
        namespace={
            "_layouts": {layout.revision: table},
            "_decode": classmethod(decode),
            "_encode": encode,
        },
        frozen=True,
        eq=False,
        repr=False,
    )
