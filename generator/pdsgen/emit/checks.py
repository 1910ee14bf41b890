"""Every rule of a layout: its code, its words for the docs, and an edit that breaks it."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

import numpy as np

from ..runtime.base import quote
from ..runtime.label import describe_relation, keywords, list_true_keywords
from ..runtime.layout import ANY_BYTE, Column, Keyword, Range, Rule, TableLayout, names
from ..runtime.rows import encode_missing, encode_value
from ..spec.model import Revision
from ..spec.sample_rows import as_stored
from .literals import Call


@dataclass(frozen=True)
class Check:
    code: str
    subject: str
    """Names the test."""
    words: str
    edit: Call | None
    """A call on a `Specimen`, or None where no file can break the rule alone."""
    is_general: bool = False
    """Whether it holds for any product, so that the code's own meaning says it all."""
    is_allowed: bool = False
    """Whether the edit stays just within the rule, and so must not be found."""


def _within(code: str, subject: str, edit: Call | None) -> Check:
    return Check(code, subject, "", edit, is_general=True, is_allowed=True)


def _edit(method: str, *arguments: Any) -> Call:
    return Call(f"specimen.{method}", arguments)


def checks_of(revision: Revision) -> list[Check]:
    layout = revision.layout
    checks = list(_file_checks(revision))
    for section in ("label", "catalog"):
        for keyword in layout.sections[section]:
            checks += _keyword_checks(revision, section, keyword)
    checks += _name_checks(revision)
    for table in layout.tables:
        checks += _table_checks(revision, table)
        for number, column in enumerate(table.columns, 1):
            checks += _column_checks(table, column, number)
        checks += (_rule_check(revision, table, rule) for rule in table.rules)
    return checks


def _file_checks(revision: Revision) -> Iterator[Check]:
    layout = revision.layout
    main = layout.tables[0]
    edits = {
        ("file-missing", "table file"): _edit("delete_file", main.file_suffix),
        ("bad-pointer", "pointer"): _edit("set_label", f"^{main.pointer or main.name}", '"../X"'),
    }
    if not layout.has_more_keywords:
        edits["keyword-unknown", "label"] = _edit("set_label", "X_Y_Z", "1")
    if layout.catalog:
        edits["catalog-missing", "catalog file"] = _edit("delete_file", layout.naming.catalog)
        edits["keyword-unknown", "catalog"] = _edit("set_catalog", "X_Y_Z", "1")
    return (Check(code, subject, "", edit, True) for (code, subject), edit in edits.items())


def _other(keyword: Keyword, *avoided: Any) -> Any:
    """A value of the keyword's type that is clearly none of those given."""
    if keyword.type == "time":
        return max(avoided) + np.timedelta64(400, "D")
    if keyword.type in ("integer", "real"):
        return max(avoided) + max(1, abs(max(avoided)))
    return next(
        word
        for word in ("X" * n for n in range(1, 999))
        if word not in map(str.upper, map(str, avoided))
    )


def _ends(bounds: Range) -> list[tuple[str, Any, int]]:
    """Each end that a range has, with the sign of a step out of it."""
    sides = zip(("lowest", "highest"), bounds, (-1, 1), strict=True)
    return [(side, end, sign) for side, end, sign in sides if end is not None]


def _keyword_checks(revision: Revision, section: str, keyword: Keyword) -> Iterator[Check]:
    name, value = (
        keyword.key if keyword.within else keyword.name,
        (revision.sample.values[section] or {}).get(keyword.attribute),
    )
    subject, where = f"{section} {name}", f"{name} in the {section}"

    def set_to(wrong: Any) -> Call:
        if keyword.type == "integer" and wrong is not None:
            wrong = round(wrong)
        raw = (
            wrong
            if wrong is None
            else keywords.spell(replace(keyword, format=None), wrong, section == "catalog")
        )
        return _edit(f"set_{section}", name, raw)

    if name.startswith("^"):
        if (
            keyword.equals
            and revision.layout.naming.has_rule
            and revision.about.format == "detached"
        ):
            yield Check(
                "mismatch", subject, f"{name} names the table file of the same stem.", set_to("X.X")
            )
        return
    if not keyword.optional:
        yield Check("keyword-missing", subject, "", set_to(None), True)
    if keyword.type in ("integer", "real", "time"):
        yield Check("bad-value", subject, "", _edit(f"set_{section}", name, "X"), True)
    if keyword.type in ("integer", "real") and re.fullmatch(r"[ -;=?-~]+", keyword.unit or ""):
        own, other = (_edit(f"set_{section}", name, f"1 <{u}>") for u in (keyword.unit, "xyz"))
        yield _within("bad-value", f"{subject} in its unit", own)
        yield Check("bad-value", f"{subject} in another unit", "", other, True)
    for wrong in keyword.label_says:
        code = "mismatch" if keyword.equals else "wrong-constant"
        yield _within(code, f"{subject} with its erratum", set_to(wrong))
    if keyword.constant is not None:
        yield Check(
            "wrong-constant",
            subject,
            f"{where} is {quote(keyword.constant)}.",
            set_to(_other(keyword, value)),
        )
        return
    if keyword.one_of:
        words = f"{where} is {' or '.join(map(quote, keyword.one_of))}."
        yield Check("not-allowed", subject, words, set_to(_other(keyword, *keyword.one_of)))
    elif keyword.range:
        words = f"{where} is {keywords.describe_range(keyword.range)}."
        for side, end, sign in _ends(keyword.range):
            inside = (
                (math.floor if sign > 0 else math.ceil)(end) if keyword.type == "integer" else end
            )
            step = 1 if keyword.type == "integer" else max(abs(end), 1) * 1e-6
            outside = inside + sign * step
            outside = outside if keyword.type == "integer" else float(f"{outside:.9g}")
            yield _within("out-of-range", f"{subject} at {side}", set_to(inside))
            yield Check("out-of-range", f"{subject} past {side}", words, set_to(outside))
    elif keyword.max_length:
        long = {"text": "X" * (keyword.max_length + 1), "integer": 10**keyword.max_length}.get(
            keyword.type
        )
        yield Check(
            "too-long",
            subject,
            f"{where} has at most {keyword.max_length} characters.",
            set_to(long) if long else None,
        )
        if long:
            full = long[1:] if isinstance(long, str) else 10**keyword.max_length - 1
            yield _within("too-long", f"{subject} at its longest", set_to(full))
    if keyword.equals:
        words = f"{where} is {describe_relation(keyword.equals)}."
        can_break = value is not None and _breaks_alone(revision, keyword)
        yield Check(
            "mismatch", subject, words, set_to(_other(keyword, value)) if can_break else None
        )


def _breaks_alone(revision: Revision, keyword: Keyword) -> bool:
    layout, relation = revision.layout, keyword.equals
    if relation and relation.kind in ("records", "label_records"):
        return not layout.table(relation.target).lost_returns  # which explains any such count
    # The length of a record places each table that does not begin its file.
    is_simple = len(layout.tables) == 1 and not layout.tables[0].header
    return keyword.key != "RECORD_BYTES" or (is_simple and revision.about.format == "detached")


def _name_checks(revision: Revision) -> Iterator[Check]:
    naming, values = revision.layout.naming, revision.sample.values["name"] or {}
    if not naming.has_rule:
        return
    yield Check(
        "bad-name", "name", f"Names have the form {names.describe(naming)}.", _edit("rename", "=")
    )
    for part in (part for part in naming.parts if part.equals):
        value = values[part.attribute]
        others = [each for _, each in part.codes if each != value] or [
            "Y" * len(value)
            if part.type == "text"
            else value ^ 1
            if part.type == "integer"
            else _other(part, value)
        ]
        try:
            edit = _edit("rename", names.build_stem(naming, {**values, part.attribute: others[0]}))
        except ValueError:
            edit = None
        words = (
            f"The name's {part.name} is {describe_relation(part.equals)}." if part.equals else ""
        )
        yield Check("mismatch", f"name {part.name}", words, edit)


def _table_checks(revision: Revision, table: TableLayout) -> Iterator[Check]:
    name, rows = table.name, len(revision.sample.rows[table.name])
    yield Check("row-count", name, "", _edit("set_rows", name, rows + 1), True)
    if table.delimiter:
        text = table.delimiter.join("1" * (table.field_count + 1))
        words = f"A row of {name} has {table.field_count} fields."
        yield Check(
            "row-length", name, words, _edit("set_row", name, 2, text) if len(text) < 1000 else None
        )
        return
    words = f"A row of {name} is {table.row_bytes} bytes."
    is_last = (
        table
        is [each for each in revision.layout.tables if each.file_suffix == table.file_suffix][-1]
    )
    can_shift = table.line_ending and is_last and table.row_width > 1
    yield Check(
        "row-length", name, words, _edit("delete_bytes", name, 2, 1, 1) if can_shift else None
    )
    gaps = (byte for gap in table.gap_spans for byte in range(gap.start, gap.stop))
    if (
        byte := next((each for each in gaps if table.template[each] != ANY_BYTE), None)
    ) is not None:
        wrong = "x" if table.template[byte] != "x" else "y"
        yield Check("bad-gap", name, "", _edit("set_bytes", name, 2, byte + 1, wrong), True)


def _cell_edit(table: TableLayout, column: Column, row: int, *values: Any) -> Call | None:
    """Write the first of the values that fits."""
    for value in values:
        try:
            return _put(table, column, row, encode_value(column, value))
        except ValueError:
            continue
    return None


def _put(table: TableLayout, column: Column, row: int, cell: bytes) -> Call:
    if column.field or column.bits:
        return _edit("set_cell", table.name, row, column.name, cell.decode("latin-1"))
    return _edit("set_bytes", table.name, row, column.start, cell.decode("latin-1"))


def _wrong_terms(table: TableLayout, column: Column, number: int) -> Iterator[tuple[str, str, str]]:
    """A code, and a keyword of the column with a value that must earn it."""
    true, said = list_true_keywords(table, column), dict(column.label_says)
    for keyword in ("START_BIT", "START_BYTE"):
        if keyword in true and (column.bits or number == len(table.columns)):
            yield "column-moved", keyword, str(max(true[keyword], said.get(keyword, 0)) + 1)
    if column.is_binary and not column.bits:
        yield "column-type", "DATA_TYPE", "CHARACTER" if column.kind != "text" else "MSB_INTEGER"
    if column.is_scaled:
        yield "column-scaling", "SCALING_FACTOR", "12345"


def _column_checks(table: TableLayout, column: Column, number: int) -> Iterator[Check]:
    name, subject = column.name, f"{table.name} {column.name}"
    if not column.is_binary:  # any bytes at all are a binary value
        garbage = _put(table, column, 2, b"\x01")
        yield Check("bad-cell", subject, f"{name} holds {column.cell.expectation}.", garbage)
    for code, keyword, raw in _wrong_terms(table, column, number) if table.is_listed else ():
        yield Check(code, subject, "", _edit("set_column", table.name, name, keyword, raw), True)
    for side, end, sign in _ends(column.range or (None, None)):
        inside, outside = _beside(column, end, sign)
        words = f"{name} is {keywords.describe_range(column.range or (None, None))}."
        yield _within("out-of-range", f"{subject} at {side}", _cell_edit(table, column, 2, *inside))
        yield Check(
            "out-of-range", f"{subject} past {side}", words, _cell_edit(table, column, 2, *outside)
        )
    if column.codes:
        codes = [code for code, _ in column.codes]
        others = "XYZ" if column.kind == "text" else range(-1, 100)
        edit = _cell_edit(table, column, 2, *(each for each in others if each not in codes))
        yield Check("not-allowed", subject, f"{name} is {' or '.join(map(quote, codes))}.", edit)
        for code in codes:
            yield _within("not-allowed", f"{subject} {code}", _cell_edit(table, column, 2, code))


def _beside(column: Column, end: float, sign: int) -> tuple[list[Any], list[Any]]:
    """Values that the column can hold within its range and beyond one end, the nearest first."""
    size = abs(end) or 1 if column.cell.letter in "ED" else abs(column.scale)
    digits = 0 if column.cell.kind == "integer" else column.cell.decimals
    steps = [0, *(size * n * 10.0**power for power in range(-digits, 3) for n in (1, 2, 5))]
    nearby = [end + direction * step for step in steps for direction in (1, -1)]
    nearby = [round(each) if column.kind == "integer" else each for each in nearby]
    inside = (as_stored(column, each) for each in nearby)
    outside = (as_stored(replace(column, range=None, codes=()), each) for each in nearby)
    return (
        list(islice((each for each in inside if each is not None), 1)),
        list(islice((each for each in outside if each is not None and (each - end) * sign > 0), 1)),
    )


def _rule_check(revision: Revision, table: TableLayout, rule: Rule) -> Check:
    column = table.by_name[rule.columns[0]]
    values = revision.sample.columns[table.name][column.attribute]
    subject, words = f"{table.name} {column.name}", f"{rule}."
    if rule.kind == "increasing":
        return Check("not-increasing", subject, words, _cell_edit(table, column, 2, values[0]))
    if rule.kind == "cadence":
        late = values[-1] + np.timedelta64(1, "D")
        return Check("cadence", subject, words, _cell_edit(table, column, len(values), late))
    row, fill = (
        next(n for n, value in enumerate(values, 1) if value is not None),
        encode_missing(column),
    )
    edit = _put(table, column, row, fill) if fill else None
    return Check("partly-filled", subject, words, edit)
