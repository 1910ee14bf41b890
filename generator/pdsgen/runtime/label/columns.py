"""Holding what a label says of a table and its columns against the layout."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from ..base import Finding, finding, folded, quote, times
from ..layout import DELIMITER_NAMES, FILL_KEYWORDS, Column, TableLayout, same_unit
from ..odl import Block, Quantity, Statement, as_label_text, number
from .data_types import constant_in, plain_type
from .flattening import LabelColumn, LabelTable, in_field_order
from .keywords import NO_VALUE
from .objects import plain_name
from .pointers import count_in
from .section import finding_at
from .terms import DATA_TYPES, true_terms

_SAME_TYPES = {
    "INTEGER": "ASCII_INTEGER",
    "UNSIGNED_INTEGER": "ASCII_INTEGER",
    "REAL": "ASCII_REAL",
    "FLOAT": "ASCII_REAL",
    "DATE": "TIME",
}
PLACE_KEYWORDS = ("START_BYTE", "BYTES", "ITEMS", "ITEM_BYTES", "ITEM_OFFSET")
_UNSCALED = {"SCALING_FACTOR": 1, "OFFSET": 0}
_TERMS = (*_UNSCALED, "UNIT", *FILL_KEYWORDS)
_TEXT_TERMS = ("DATA_TYPE", "FORMAT", *_TERMS)
_GRAVE = {
    **dict.fromkeys((*PLACE_KEYWORDS, "FIELD_NUMBER", "START_BIT", "CONTAINER"), "column-moved"),
    **dict.fromkeys((*_UNSCALED, "BIT_MASK"), "column-scaling"),
}


def same_term(name: str, stated: Any, true: Any) -> bool:
    """Whether two values of a column's keyword mean the same."""
    if type(stated) is type(true) and stated == true:
        return True
    if name == "UNIT":
        return same_unit(as_label_text(str(stated)), str(true))
    words = [plain_name(str(each)).replace(" ", "_") for each in (stated, true)]
    if name == "DATA_TYPE":
        words = [_SAME_TYPES.get(word, word) for word in words]
    return words[0] == words[1] or (
        _comparable(stated) is not None and _comparable(stated) == _comparable(true)
    )


def _comparable(value: Any) -> Any:
    if isinstance(value, np.datetime64):
        value = times.iso(value)
    if not isinstance(value, str):
        return value
    try:
        return str(times.parse(value).value.astype("M8[us]"))
    except ValueError:
        return number(value)


def term_in(statement: Statement | None) -> Any:
    """A keyword's value without its unit, or None where it gives none."""
    value = statement.value if statement else None
    value = value.value if isinstance(value, Quantity) else value
    return None if isinstance(value, str) and value.upper() in (*NO_VALUE, "") else value


def row_bytes_in(statements: Mapping[str, Statement]) -> int | None:
    """The length of a whole row, as the label gives it."""
    size, prefix, suffix = (
        count_in(statements.get(f"ROW_{part}BYTES")) for part in ("", "PREFIX_", "SUFFIX_")
    )
    return None if size is None else size + (prefix or 0) + (suffix or 0)


def check_table(layout: TableLayout, block: Block, described: LabelTable) -> list[Finding]:
    findings = list(_check_counts(layout, block, described.statements))
    if described.absent:
        statement = described.absent[0]
        detail = f"{quote(statement.text)} is neither beside the label nor in a LABEL folder"
        return [*findings, finding_at(statement, "format-file-missing", detail)]
    if not (layout.is_listed or described.columns):
        return findings
    stated, places = columns_by_name(layout, described), {}
    if layout.delimiter:
        places = {each.name: n for n, each in enumerate(in_field_order(described.columns), 1)}
    prefix = count_in(described.statements.get("ROW_PREFIX_BYTES")) or 0
    absent = []
    for column in layout.columns:
        if found := stated.pop(plain_name(column.name), None):
            findings += _check_column(layout, column, found, prefix, places.get(found.name))
        else:
            absent.append(column.name)
    for name in layout.ignored:
        stated.pop(plain_name(name), None)
    if absent or stated:
        differences = {"lacks": absent, "adds": [column.name for column in stated.values()]}
        detail = " and ".join(
            f"{verb} {', '.join(names[:8])}" for verb, names in differences.items() if names
        )
        count = len(absent) + len(stated)
        detail = f"the label {detail}; the table is read by the spec"
        findings.append(finding("column-differs", block.file, detail, line=block.line, count=count))
    return _one_for_a_shift(findings)


def columns_by_name(layout: TableLayout, described: LabelTable) -> dict[str, LabelColumn]:
    """A spec may give each group of a column's items a numbered column of its own."""
    stated = {plain_name(column.name): column for column in described.columns}
    for name, column in [pair for pair in stated.items() if pair[1].groups]:
        if column.groups and column.items and f"{name}_1" in map(plain_name, layout.by_name):
            one = stated.pop(name)._replace(items=column.items // column.groups[0], groups=None)
            stated |= {plain_name(each.name): each for each in one.repeated(*column.groups)}
    return stated


def _one_for_a_shift(findings: list[Finding]) -> list[Finding]:
    """A widened column moves all those after it, and that is one fault."""
    moved = folded([each for each in findings if each.code == "column-moved"], most=1)
    return moved + [each for each in findings if each.code != "column-moved"]


def _check_counts(
    layout: TableLayout, block: Block, statements: Mapping[str, Statement]
) -> Iterator[Finding]:
    errata = dict(layout.label_says)
    for name in ("ROWS",) if layout.delimiter else ("ROWS", "ROW_BYTES"):
        if name not in statements:
            if not layout.is_listed:
                continue
            detail = f"{layout.name} has no {name}"
            yield finding("keyword-missing", block.file, detail, line=block.line)
        elif statements[name].raw and count_in(statements[name]) is None:
            found = quote(statements[name].text)
            yield finding_at(statements[name], "bad-value", found=found, expected="a count")
    form = statements.get("INTERCHANGE_FORMAT")
    true = "BINARY" if layout.is_binary else "ASCII"
    if form and form.text.upper() == str(errata.get(form.name)).upper():
        yield finding_at(
            form, "erratum", f"the label says {form.text}, a known defect; it is {true}"
        )
    elif form and form.raw and form.text.upper() != true:
        yield finding_at(form, "wrong-constant", found=quote(form.text), expected=true)
    if layout.is_listed:
        yield from _check_delimiter(layout, block, statements.get("FIELD_DELIMITER"))
    if layout.is_binary or layout.delimiter:
        return
    # Labels count containers and items in several ways, so only a plain table's count is held.
    count = statements.get("COLUMNS")
    plain = all(each.name == "COLUMN" for each in block.blocks) and len(block.blocks) == len(
        layout.columns
    )
    allowed = len(layout.columns), dict(layout.label_says).get("COLUMNS", -1)
    if (
        count
        and plain
        and not any(c.items for c in layout.columns)
        and count_in(count) not in allowed
    ):
        yield finding_at(
            count, "mismatch", found=quote(count.value), expected=f"{allowed[0]} columns"
        )


def _check_delimiter(
    layout: TableLayout, block: Block, stated: Statement | None
) -> Iterator[Finding]:
    true = DELIMITER_NAMES.get(layout.delimiter)
    said = stated and DELIMITER_NAMES.get(stated.raw.strip("\"'"), plain_type(stated.text))
    if said == true or not true:
        return
    found = quote(said) if said else "no FIELD_DELIMITER"
    if (said or "NONE") == dict(layout.label_says).get("FIELD_DELIMITER"):
        detail = f"the label gives {found}, a known defect; the fields are parted by {true}"
        yield finding("erratum", block.file, detail, line=block.line)
    else:
        yield finding("column-differs", block.file, found=found, expected=true, line=block.line)


def _place_departures(
    layout: TableLayout, column: Column, found: LabelColumn, prefix: int, field: int | None
) -> dict[str, tuple[Any, Any]]:
    """Each fact of a column's place, as the label has it and as the spec does."""
    is_simple = not (
        found.items or found.bits or found.mask or column.items or column.bits or column.mask
    )
    if (
        is_simple
        and not layout.delimiter
        and (found.start, found.width) == (column.start - prefix, column.cell.width)
    ):
        return {}
    items = {"ITEMS": (found.items or 1, column.items or 1)}
    if layout.delimiter:
        return items | ({"FIELD_NUMBER": (field, column.field)} if field else {})
    start = None if found.start is None else found.start + prefix - layout.prefix_bytes
    pairs: dict[str, tuple[Any, Any]] = {"START_BYTE": (start, column.start - layout.prefix_bytes)}
    if found.bit_offset or column.bit_offset:
        pairs |= items | {"ITEM_OFFSET": (found.bit_offset or 0, column.bit_offset)}
    elif found.items or column.items:
        pairs |= items | {"ITEM_BYTES": (found.width, column.items and column.cell.width)}
        pairs["ITEM_OFFSET"] = found.item_offset, column.items and column.item_step
    if "ITEM_BYTES" not in pairs:
        pairs["BYTES"] = found.width, column.cell.width
    for name, words, own, true in (
        ("CONTAINER", "{0[0]} times {0[1]} bytes", found.groups, column.groups),
        ("START_BIT", "{0[0]} to {0[1]}", found.bits, column.bits),
        ("BIT_MASK", "2#{0:b}#", found.mask, column.mask),
    ):
        if own != true:
            pairs[name] = words.format(own) if own else "none", words.format(true) if true else None
    return pairs


def departures(
    layout: TableLayout, column: Column, found: LabelColumn, prefix: int, field: int | None = None
) -> dict[str, tuple[Any, Any]]:
    """What a label says of a column that is not so, with the truth. None stands for nothing."""
    statements = found.block.statements
    pairs = _place_departures(layout, column, found, prefix, field)
    wrong = {name: pair for name, pair in pairs.items() if pair[0] is None or pair[0] != pair[1]}
    names = _TERMS if column.is_binary or found.format else _TEXT_TERMS
    if column.is_binary or found.format:
        # The order of the bytes means nothing where there is only one.
        own = column.format.replace("LSB", "MSB") if column.cell.width == 1 else column.format
        is_spelled_out = (
            column.cell.kind != "integer" and found.format == f"CHARACTER*{found.width}"
        )
        if (found.format or "").partition("*")[0] != own.partition("*")[0] and (
            column.is_binary or not is_spelled_out
        ):
            said = term_in(statements.get("BIT_DATA_TYPE" if found.bits else "DATA_TYPE"))
            wrong["DATA_TYPE"] = said or "none", column.format
    for name in names:
        if name in statements and (pair := _term_departure(layout, column, statements[name])):
            wrong[name] = pair
    for name, true in (
        zip(_UNSCALED, (column.scale, column.offset), strict=True) if column.is_scaled else ()
    ):
        if true != _UNSCALED[name] and term_in(statements.get(name)) is None:
            wrong[name] = _UNSCALED[name], true
    return wrong


def _term_departure(
    layout: TableLayout, column: Column, statement: Statement
) -> tuple[Any, Any] | None:
    name, text = statement.name, statement.raw.strip('"')
    # Most labels spell these as the spec does, and that can be seen with no parsing.
    usual = {
        "FORMAT": column.format,
        "UNIT": column.unit or "N/A",
        "DATA_TYPE": DATA_TYPES.get(column.cell.kind),
    }
    if (text == usual.get(name) and (name != "FORMAT" or column.kind != "time")) or (
        name == "FORMAT" and column.loose
    ):
        return None
    if name in FILL_KEYWORDS and (column.kind == "text" or _is_a_fill(column, statement)):
        return None
    value, true = term_in(statement), _UNSCALED | true_terms(layout, column)
    is_wrong = (
        value is not None and value != true.get(name) and not _is_true(column, name, value, true)
    )
    return (value, true.get(name)) if is_wrong else None


def _is_a_fill(column: Column, statement: Statement) -> bool:
    """Whether a constant is one of the fills, once it is rounded as the cells round it."""
    value = constant_in(column.cell, statement.text.partition("<")[0].strip())
    if value is None or column.cell.kind != "real":
        return value in column.fills
    # Many tables were printed from single precision, which has seven digits.
    closeness = 0 if column.is_binary else 1e-7
    return math.isnan(value) or any(math.isclose(value, e, rel_tol=closeness) for e in column.fills)


def _check_column(
    layout: TableLayout, column: Column, found: LabelColumn, prefix: int, field: int | None
) -> Iterator[Finding]:
    for name, (value, true) in departures(layout, column, found, prefix, field).items():
        errata = dict(column.label_said + column.label_says)
        line = found.block.statements.get(name, found.block).line
        where: dict[str, Any] = {"column": column.name, "line": line}
        said = f"{name} = {quote(value)}" if value is not None else f"no valid {name}"
        if name in errata and same_term(name, value, errata[name]):
            detail = f"the label says {said}, a known defect"
            detail += "" if true is None else f"; it is {true}"
            yield finding("erratum", found.block.file, detail, **where)
        else:
            code = "column-differs" if value is None else _GRAVE.get(name, "column-differs")
            if name == "DATA_TYPE" and (column.is_binary or found.format):
                code = "column-type"
            expected = "none" if true is None else quote(true)
            yield finding(code, found.block.file, found=said, expected=expected, **where)


def _is_true(column: Column, name: str, value: Any, true: Mapping[str, Any]) -> bool:
    if name in FILL_KEYWORDS:
        marks = (*column.fills, *column.missing)
        return any(same_term(name, value, each) for each in marks)
    if name == "FORMAT" and column.field:
        return True
    return name in true and same_term(name, value, true[name])
