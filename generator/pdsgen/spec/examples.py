"""Holding a spec's typed-out examples against its layouts."""

import math
import os
from collections.abc import Mapping, Sequence
from typing import Any

from ..runtime.base import quote, times
from ..runtime.layout import ANY_BYTE, Column, Keyword, Layout, TableLayout, names
from ..runtime.rows import read_word, split_fields
from .model import Example
from .nodes import Node
from .problems import Problems, suggestion
from .values import typed


def value_of(column: Column, cell: bytes, item: int = 0) -> Any:
    """One cell's value by the plain path, or None if it is missing. Raises ValueError."""
    if read_word(cell) in column.missing:
        return None
    value = column.item_cell(item).decode(cell)
    value = value.value if isinstance(value, times.Instant) else value
    if value in column.fills or (isinstance(value, float) and math.isnan(value)):
        return None
    return float(value) * column.scale + column.offset if column.is_scaled else value


def _by_name(
    node: Node, members: Sequence[Column | Keyword], problems: Problems
) -> list[tuple[Any, Node]]:
    values = node.value["values"]
    if isinstance(values.value, list):
        if len(values.value) != len(members):
            problems.add(values, f"found {len(values.value)} values, expected {len(members)}")
            return []
        return list(zip(members, values.value, strict=True))
    known = {key: each for each in members for key in (each.name, each.attribute)}
    for key in values.value.keys() - known.keys():
        problems.add(values.keys[key], f'there is no "{key}"{suggestion(key, known)}')
    return [(known[key], value) for key, value in values.value.items() if key in known]


def _compare(at: Node, name: str, kind: str, actual: Any, problems: Problems) -> Any:
    try:
        stated = None if at.value is None else typed(at, kind)
    except ValueError as error:
        problems.add(at, f'the value "{at.text}" of {name} {error}')
        return None
    # Scaling is done in binary, so its result may differ from the decimal in the last place.
    close = (
        isinstance(stated, float)
        and isinstance(actual, float)
        and math.isclose(stated, actual, rel_tol=1e-14)
    )
    if stated != actual and not close:
        said = "missing" if actual is None else quote(actual)
        problems.add(
            at, f"the example gives {name} as {at.text or 'null'}, but its text reads as {said}"
        )
    return stated


def name_example(node: Node, layout: Layout, problems: Problems) -> Example | None:
    at = node.value["text"]
    stems = (os.path.splitext(at.text)[0], at.text)
    actual = next(filter(None, (names.parse_stem(layout.naming, stem) for stem in stems)), None)
    if actual is None:
        problems.add(at, f"the example is not a name of the form {names.describe(layout.naming)}")
        return None
    values = {
        part.attribute: _compare(value, part.name, part.type, actual[part.attribute], problems)
        for part, value in _by_name(node, layout.naming.parts, problems)
    }
    return Example(layout.revision, at.text, values)


def row_example(node: Node, layout: Layout, problems: Problems) -> Example | None:
    at, tables = node.value["text"], {table.name: table for table in layout.tables}
    name = node.word("table", layout.tables[0].name).upper()
    if name not in tables:
        problems.add(node.value["table"], f'unknown table "{name}"{suggestion(name, tables)}')
        return None
    try:
        text = _from_hexadecimal(at.text) if tables[name].is_binary else at.text
        actual = read_row(tables[name], text)
    except ValueError as error:
        problems.add(at, f"the example disagrees with revision {layout.revision}: {error}")
        return None
    values = {}
    for column, value in _by_name(node, tables[name].columns, problems):
        stated, read = value.as_list() if column.items else [value], actual[column.name]
        if len(stated) != len(read):
            problems.add(value, f"found {len(stated)} items of {column.name}, expected {len(read)}")
            continue
        items = [
            _compare(s, column.name, column.kind, r, problems)
            for s, r in zip(stated, read, strict=True)
        ]
        values[column.attribute] = items if column.items else items[0]
    return Example(layout.revision, text, values, name)


def _from_hexadecimal(text: str) -> str:
    try:
        return bytes.fromhex(text).decode("latin-1")
    except ValueError:
        raise ValueError("a binary row is given in hexadecimal, two digits to a byte") from None


def read_row(table: TableLayout, text: str) -> Mapping[str, list[Any]]:
    """The items of each column. Raises ValueError, naming the place that does not fit."""
    cells = iter(_fields(table, text) if table.delimiter else _cells(table, text))
    values: dict[str, list[Any]] = {}
    for column in table.columns:
        for item, (place, cell) in zip(range(len(column.spans)), cells, strict=False):
            try:
                value = value_of(column, cell.encode("latin-1"), item)
            except ValueError:
                raise ValueError(
                    f"{column.name} ({place}) is {quote(cell)}, expected {column.cell.expectation}"
                ) from None
            values.setdefault(column.name, []).append(value)
    return values


def _fields(table: TableLayout, text: str) -> list[tuple[str, str]]:
    fields = split_fields(text.encode(), table.delimiter, table.field_count)
    if not text.isascii() or fields.is_whole.tolist() != [True]:
        raise ValueError(f"it is not one line of {table.field_count} fields in ASCII")
    spans = zip(fields.starts[0], fields.stops[0], fields.is_quoted[0], strict=True)
    return [
        (f"field {number}", text[start:stop].replace('""', '"') if is_quoted else text[start:stop])
        for number, (start, stop, is_quoted) in enumerate(spans, 1)
    ]


def _cells(table: TableLayout, text: str) -> list[tuple[str, str]]:
    if len(text) != table.row_width or not (table.is_binary or text.isascii()):
        size = len(text if table.is_binary else text.encode())
        kind = "" if table.is_binary else " of ASCII before its line end"
        raise ValueError(f"it has {size} bytes, where a row has {table.row_width}{kind}")
    for gap in table.gap_spans:
        expected = table.template[gap]
        if any(
            want not in (ANY_BYTE, char) for char, want in zip(text[gap], expected, strict=True)
        ):
            raise ValueError(
                f"byte {gap.start + 1} begins {quote(text[gap])}, expected {quote(expected)}"
            )
    spans = (span for column in table.columns for span in column.spans)
    return [(f"bytes {span.start + 1}-{span.stop}", text[span]) for span in spans]
