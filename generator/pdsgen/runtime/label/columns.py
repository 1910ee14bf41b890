"""Holding what a label says of a table and its columns against the layout."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from ..base import PDS_TIME, Finding, fold_findings, make_finding, quote, times
from ..layout import DELIMITER_NAMES, FILL_KEYWORDS, Column, TableLayout, is_same_unit
from ..odl import Block, Quantity, Statement, as_label_text, parse_number
from .data_types import normalize_type, read_constant
from .flattening import LabelColumn, LabelTable, sort_by_field
from .keywords import NO_VALUE
from .objects import normalize_name
from .pointers import read_count
from .section import make_finding_at
from .terms import text_data_type, text_format, unit_term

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


def is_same_value(name: str, stated: Any, true: Any) -> bool:
    """Whether two values of a column's keyword mean the same."""
    if type(stated) is type(true) and stated == true:
        return True
    if name == "UNIT":
        return is_same_unit(as_label_text(str(stated)), str(true))
    if _as_word(name, stated) == _as_word(name, true):
        return True
    comparable = _comparable(stated)
    return comparable is not None and bool(comparable == _comparable(true))


def _as_word(name: str, value: Any) -> str:
    """A keyword's value in one spelling for all that mean the same."""
    word = normalize_name(str(value)).replace(" ", "_")
    return _SAME_TYPES.get(word, word) if name == "DATA_TYPE" else word


def _comparable(value: Any) -> Any:
    if isinstance(value, np.datetime64):
        value = times.to_iso(value)
    if not isinstance(value, str):
        return value
    if not PDS_TIME.fullmatch(value):
        return parse_number(value)
    try:
        return str(times.parse(value).value.astype("M8[us]"))
    except ValueError:
        return None


def read_bare_value(statement: Statement | None) -> Any:
    """A keyword's value without its unit, or None where it gives none."""
    value = statement.value if statement else None
    value = value.value if isinstance(value, Quantity) else value
    return None if isinstance(value, str) and value.upper() in (*NO_VALUE, "") else value


def read_row_bytes(statements: Mapping[str, Statement]) -> int | None:
    """The length of a whole row, as the label gives it."""
    size = read_count(statements.get("ROW_BYTES"))
    if size is None:
        return None
    prefix = read_count(statements.get("ROW_PREFIX_BYTES")) or 0
    suffix = read_count(statements.get("ROW_SUFFIX_BYTES")) or 0
    return prefix + size + suffix


def check_table(layout: TableLayout, block: Block, described: LabelTable) -> list[Finding]:
    findings = list(_check_counts(layout, block, described.statements))
    if described.absent:
        statement = described.absent[0]
        detail = f"{quote(statement.text)} is neither beside the label nor in a LABEL folder"
        return [*findings, make_finding_at(statement, "format-file-missing", detail)]
    if not (layout.is_listed or described.columns):
        return findings
    stated, places = index_columns_by_name(layout, described), {}
    if layout.delimiter:
        places = {each.name: n for n, each in enumerate(sort_by_field(described.columns), 1)}
    prefix = read_count(described.statements.get("ROW_PREFIX_BYTES")) or 0
    absent = []
    for column in layout.columns:
        if found := stated.pop(normalize_name(column.name), None):
            wrong = find_departures(layout, column, found, prefix, places.get(found.name))
            for name, (value, true) in wrong.items():
                findings.append(_departure_finding(column, found, name, value, true))
        else:
            absent.append(column.name)
    for name in layout.ignored:
        stated.pop(normalize_name(name), None)
    if absent or stated:
        differences = {"lacks": absent, "adds": [column.name for column in stated.values()]}
        detail = " and ".join(
            f"{verb} {', '.join(names[:8])}" for verb, names in differences.items() if names
        )
        count = len(absent) + len(stated)
        detail = f"the label {detail}; the table is read by the spec"
        findings.append(
            make_finding("column-differs", block.file, detail, line=block.line, count=count)
        )
    return _one_for_a_shift(findings) if findings else []


def index_columns_by_name(layout: TableLayout, described: LabelTable) -> dict[str, LabelColumn]:
    """A spec may give each group of a column's items a numbered column of its own."""
    stated = {normalize_name(column.name): column for column in described.columns}
    for name, column in [pair for pair in stated.items() if pair[1].groups]:
        if column.groups and column.items and f"{name}_1" in map(normalize_name, layout.by_name):
            one = stated.pop(name)._replace(items=column.items // column.groups[0], groups=None)
            stated |= {normalize_name(each.name): each for each in one.repeated(*column.groups)}
    return stated


def _one_for_a_shift(findings: list[Finding]) -> list[Finding]:
    """A widened column moves all those after it, and that is one fault."""
    moved = fold_findings([each for each in findings if each.code == "column-moved"], most=1)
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
            yield make_finding("keyword-missing", block.file, detail, line=block.line)
        elif statements[name].raw and read_count(statements[name]) is None:
            found = quote(statements[name].text)
            yield make_finding_at(statements[name], "bad-value", found=found, expected="a count")
    form = statements.get("INTERCHANGE_FORMAT")
    true = "BINARY" if layout.is_binary else "ASCII"
    if form and form.text.upper() == str(errata.get(form.name)).upper():
        yield make_finding_at(
            form, "erratum", f"the label says {form.text}, a known defect; it is {true}"
        )
    elif form and form.raw and form.text.upper() != true:
        yield make_finding_at(form, "wrong-constant", found=quote(form.text), expected=true)
    if layout.is_listed:
        yield from _check_delimiter(layout, block, statements.get("FIELD_DELIMITER"))
    if layout.is_binary or layout.delimiter:
        return
    count = statements.get("COLUMNS")
    true_count = len(layout.columns)
    if count is None or read_count(count) in (true_count, errata.get("COLUMNS", -1)):
        return
    # Labels count containers and items in several ways, so only a plain table's count is held.
    has_only_columns = [member.name for member in block.blocks] == ["COLUMN"] * true_count
    has_items = any(column.items for column in layout.columns)
    if has_only_columns and not has_items:
        expected = f"{true_count} columns"
        yield make_finding_at(count, "mismatch", found=quote(count.value), expected=expected)


def _check_delimiter(
    layout: TableLayout, block: Block, stated: Statement | None
) -> Iterator[Finding]:
    true = DELIMITER_NAMES.get(layout.delimiter)
    said = stated and DELIMITER_NAMES.get(stated.raw.strip("\"'"), normalize_type(stated.text))
    if said == true or not true:
        return
    found = quote(said) if said else "no FIELD_DELIMITER"
    if (said or "NONE") == dict(layout.label_says).get("FIELD_DELIMITER"):
        detail = f"the label gives {found}, a known defect; the fields are parted by {true}"
        yield make_finding("erratum", block.file, detail, line=block.line)
    else:
        yield make_finding(
            "column-differs", block.file, found=found, expected=true, line=block.line
        )


def _is_plainly_in_place(column: Column, found: LabelColumn, prefix: int) -> bool:
    """Whether the label and the spec both have one whole cell, in the same bytes."""
    if found.items or found.bits or found.mask or column.items or column.bits or column.mask:
        return False
    return found.start == column.start - prefix and found.width == column.cell.width


def _place_departures(
    layout: TableLayout, column: Column, found: LabelColumn, prefix: int, field: int | None
) -> dict[str, tuple[Any, Any]]:
    """Each fact of a column's place, as the label has it and as the spec does."""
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


def find_departures(
    layout: TableLayout, column: Column, found: LabelColumn, prefix: int, field: int | None = None
) -> dict[str, tuple[Any, Any]]:
    """What a label says of a column that is not so, with the truth. None stands for nothing."""
    statements = found.block.statements
    wrong = {}
    if layout.delimiter or not _is_plainly_in_place(column, found, prefix):
        for name, (said, true) in _place_departures(layout, column, found, prefix, field).items():
            if said is None or said != true:
                wrong[name] = said, true
    is_binary = column.is_binary or found.format
    if is_binary and not _has_binary_type(column, found):
        said = read_bare_value(statements.get("BIT_DATA_TYPE" if found.bits else "DATA_TYPE"))
        wrong["DATA_TYPE"] = said or "none", column.format
    for name in _TERMS if is_binary else _TEXT_TERMS:
        if name in statements and (pair := _term_departure(column, statements[name])):
            wrong[name] = pair
    if column.is_scaled:
        for name, unscaled in _UNSCALED.items():
            true = _true_term(column, name)
            if true != unscaled and read_bare_value(statements.get(name)) is None:
                wrong[name] = unscaled, true
    return wrong


def _has_binary_type(column: Column, found: LabelColumn) -> bool:
    """Whether the label gives a column of a binary table the type that the spec does."""
    true_format = column.format
    if column.cell.width == 1:
        true_format = true_format.replace("LSB", "MSB")  # one byte has no order
    stated_type = (found.format or "").partition("*")[0]
    true_type = true_format.partition("*")[0]
    if stated_type == true_type:
        return True
    may_be_characters = not column.is_binary and column.cell.kind != "integer"
    return may_be_characters and found.format == f"CHARACTER*{found.width}"


def _true_term(column: Column, name: str) -> Any:
    """The true value of one of `_TEXT_TERMS`, or None if the column has none."""
    if name == "DATA_TYPE":
        return text_data_type(column)
    if name == "FORMAT":
        return text_format(column)
    if name == "UNIT":
        return unit_term(column)
    if name == "SCALING_FACTOR":
        return column.scale if column.is_scaled else _UNSCALED[name]
    if name == "OFFSET":
        return column.offset if column.is_scaled else _UNSCALED[name]
    return dict(zip(FILL_KEYWORDS, column.fills, strict=False)).get(name)


def _term_departure(column: Column, statement: Statement) -> tuple[Any, Any] | None:
    """What a statement says and the truth, if they differ."""
    name = statement.name
    if name == "FORMAT" and (column.loose or column.field):
        return None  # its cells have no one format
    # Most labels spell a term as the spec does, and that can be seen with no parsing.
    spelling = statement.raw.strip('"')
    if name == "UNIT" and spelling == (column.unit or "N/A"):
        return None
    true = _true_term(column, name)
    if name in ("DATA_TYPE", "FORMAT") and spelling == true:
        return None
    if name in FILL_KEYWORDS and (column.kind == "text" or _is_a_fill(column, statement)):
        return None
    value = read_bare_value(statement)
    if value is None or value == true:
        return None
    allowed = (*column.fills, *column.missing) if name in FILL_KEYWORDS else (true,)
    if any(is_same_value(name, value, term) for term in allowed):
        return None
    return value, true


def _is_a_fill(column: Column, statement: Statement) -> bool:
    """Whether a constant is one of the fills, once it is rounded as the cells round it."""
    value = read_constant(column.cell, statement.text.partition("<")[0].strip())
    if value is None or column.cell.kind != "real":
        return value in column.fills
    # Many tables were printed from single precision, which has seven digits.
    closeness = 0 if column.is_binary else 1e-7
    return math.isnan(value) or any(math.isclose(value, e, rel_tol=closeness) for e in column.fills)


def _departure_finding(
    column: Column, found: LabelColumn, name: str, value: Any, true: Any
) -> Finding:
    """The finding on a column whose label says `name = value`, where the spec has `true`."""
    file = found.block.file
    line = found.block.statements.get(name, found.block).line
    said = f"no valid {name}" if value is None else f"{name} = {quote(value)}"
    errata = dict(column.label_said + column.label_says)
    if name in errata and is_same_value(name, value, errata[name]):
        detail = f"the label says {said}, a known defect"
        if true is not None:
            detail += f"; it is {true}"
        return make_finding("erratum", file, detail, column=column.name, line=line)
    if name == "DATA_TYPE" and (column.is_binary or found.format):
        code = "column-type"
    elif value is None:
        code = "column-differs"
    else:
        code = _GRAVE.get(name, "column-differs")
    expected = "none" if true is None else quote(true)
    return make_finding(code, file, found=said, expected=expected, column=column.name, line=line)
