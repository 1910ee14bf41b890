"""The label's keywords: their types, and which are constant, derived or free."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from ..runtime.base import times
from ..runtime.label import (
    gather_product_statements,
    keywords,
    read_count,
    read_record_bytes,
    to_json_value,
)
from ..runtime.layout import Keyword, TableLayout
from ..runtime.odl import Quantity, Statement, as_label_text
from ..spec.identifiers import attributes_for, snake_case
from ..spec.values import LABEL_NAME
from .survey import Survey

Entry = dict[str, Any]

_PINNED = ("PDS_VERSION_ID", "RECORD_TYPE", "DATA_SET_ID")
"""What one label is enough to fix for a whole data set."""
_NAMES = re.compile(r"(?:_ID|_NAME|CLOCK_\w*COUNT)$")
_COUNTS = re.compile(r"(?:NUMBER|COUNT|RECORDS|BYTES|ROWS|LINES|SAMPLES|ITEMS)$")
_TIMES = re.compile(r"_(?:TIME|DATE)$")
_PROSE = 72  # longer text is a default and never a constant, as prose gets reworded


def label_entries(surveys: Sequence[Survey], tables: Sequence[TableLayout]) -> dict[str, Entry]:
    """The `label` of a spec."""
    labels = [
        gather_product_statements(each.objects[tables[0].name], each.document) for each in surveys
    ]
    pointers = {f"^{table.name}" for table in tables}
    names = [
        name
        for name in dict.fromkeys(name for label in labels for name in label)
        if name in pointers or not name.startswith(("^", "CCSD", "NJPL"))
        if LABEL_NAME.fullmatch(name)
    ]
    attributes = attributes_for(names, "keyword", ["stem", *(each.attribute for each in tables)])
    derived = dict(_derived(surveys, labels, tables))
    entries: dict[str, Entry] = {}
    for name in names:
        found = [label[name] for label in labels if name in label and label[name].raw]
        if name in pointers:
            entries[name] = {}
        else:
            entries[name] = derived.get(name) or _entry(name, found, len(labels))
        if attributes[name] != snake_case(name):
            entries[name]["attribute"] = attributes[name]
    return entries


def _derived(
    surveys: Sequence[Survey],
    labels: Sequence[Mapping[str, Statement]],
    tables: Sequence[TableLayout],
) -> Iterator[tuple[str, Entry]]:
    """The counts that follow from the layout in every one of the products."""
    main = tables[0]
    copies = [each.tables[main.name] for each in surveys]
    sizes = [read_record_bytes(each.objects[main.name].scopes) for each in surveys]

    def holds(name: str, values: Sequence[int | None]) -> bool:
        stated = [read_count(label.get(name)) for label in labels]
        return None not in stated and stated == list(values)

    def records(extents: Sequence[int]) -> list[int | None]:
        return [size and -(-extent // size) for extent, size in zip(extents, sizes, strict=True)]

    by_rows = not main.delimiter and holds("RECORD_BYTES", [main.stated_row_bytes] * len(labels))
    if by_rows:
        yield "RECORD_BYTES", {"equals": {"row_bytes": main.name}}
    elif sizes[0] and holds("RECORD_BYTES", sizes[:1] * len(labels)):
        yield "RECORD_BYTES", {"type": "integer", "default": sizes[0]}
    is_alone = len(tables) == 1 and not any(each.start for each in copies)
    if (
        is_alone
        and holds("FILE_RECORDS", [each.count("ROWS") for each in copies])
        and not main.rows_count_header
    ):
        yield "FILE_RECORDS", {"equals": {"rows": main.name}}
    elif (
        main.header
        and holds("FILE_RECORDS", [e.frame.row_count + len(main.header) for e in copies])
        and not sizes[0]
    ):
        yield "FILE_RECORDS", {"equals": {"lines": main.name}}
    elif holds("FILE_RECORDS", records([each.file.size for each in copies])):
        yield "FILE_RECORDS", {"equals": {"records": main.name}}
    starts = [min(table.start for table in each.tables.values()) for each in surveys]
    if copies[0].file.name == surveys[0].label.name and holds("LABEL_RECORDS", records(starts)):
        yield "LABEL_RECORDS", {"equals": {"label_records": main.name}}


def _entry(name: str, found: Sequence[Statement], labels: int) -> Entry:
    kind, unit = _type(name, found, labels)
    keyword = Keyword(name, "", kind, unit=unit)
    entry: Entry = {} if kind == "text" else {"type": kind}
    if unit:
        entry |= {"unit": unit, "show_unit": True}
    values = [keywords.read_value(keyword, each.raw)[0] for each in found]
    is_everywhere = len(values) == labels and all(each is not None for each in values)
    example = next((each for each in values if each is not None), None)
    is_same = is_everywhere and all(each == example for each in values)
    plain = _writable(keyword, example)
    if is_same and (labels > 1 or name in _PINNED) and plain is not None:
        is_exact = kind != "list" and (kind != "text" or plain == example)
        entry["constant" if is_exact and len(str(plain)) <= _PROSE else "default"] = plain
    else:
        if labels == 1 or not is_everywhere:
            entry["optional"] = True
        if plain is not None and len(str(plain)) <= _PROSE:
            entry["example"] = plain
    if kind == "text" and found and found[0].raw.isidentifier():
        entry["quoted"] = False
    return entry


def _type(name: str, found: Sequence[Statement], labels: int) -> tuple[Any, str | None]:
    """The narrowest type that other products' values will have too, and the unit."""
    given = [each for each in found if each.text.upper() not in keywords.NO_VALUE]
    values = [each.value for each in given]
    if any(type(value) in (tuple, frozenset) for value in values):
        return "list", None
    is_named_so = bool(_TIMES.search(name))
    if all(_is_time(each.text) for each in given) and (
        is_named_so or any(isinstance(value, np.datetime64) for value in values)
    ):
        return "time", None
    units = {value.unit if isinstance(value, Quantity) else None for value in values}
    numbers = [value.value if isinstance(value, Quantity) else value for value in values]
    if _NAMES.search(name) or len(units) != 1 or {*map(type, numbers)} - {int, float}:
        return "text", None
    if (unit := units.pop()) is not None and not re.fullmatch(r"[ -;=?-~]+", unit):
        return "text", None
    is_whole = {*map(type, numbers)} == {int} and (labels > 1 or bool(_COUNTS.search(name)))
    if not is_whole and any(type(each) is int and abs(each) > 2**53 for each in numbers):
        return "text", None
    return "integer" if is_whole else "real", unit


def _is_time(text: str) -> bool:
    with suppress(ValueError):
        return bool(times.parse(text))
    return False


def _writable(keyword: Keyword, value: Any) -> Any:
    """The value as a spec holds it, or None if a spec cannot."""
    if keyword.type == "text":
        return (as_label_text(value) or None) if value else None
    if keyword.type == "list":
        is_flat = value and all(isinstance(each, int | float | str) for each in value)
        return [as_label_text(v) if isinstance(v, str) else v for v in value] if is_flat else None
    return to_json_value(value)
