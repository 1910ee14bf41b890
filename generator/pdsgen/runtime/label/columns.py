"""What a label says of a table and its columns: derived from the layout, and held against it."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from ..base import Finding, finding, folded, quote, times
from ..layout import FILL_KEYWORDS, Column, Dialect, TableLayout, same_unit
from ..odl import Block, Quantity, Statement, as_label_text, number
from .keywords import NO_VALUE
from .objects import LabelColumn, LabelTable, plain_name
from .pointers import count_in
from .section import finding_at

_DATA_TYPES = {"integer": "ASCII_INTEGER", "real": "ASCII_REAL", "text": "CHARACTER"}
TABLE_KEYWORDS = (
    "COLUMNS",
    "INTERCHANGE_FORMAT",
    "ROW_BYTES",
    "ROWS",
    "ROW_PREFIX_BYTES",
    "ROW_SUFFIX_BYTES",
)
"""Those of a table object that derive from the layout."""
COLUMN_KEYWORDS = (
    "COLUMN_NUMBER",
    "NAME",
    "DATA_TYPE",
    "START_BYTE",
    "BYTES",
    "ITEMS",
    "ITEM_BYTES",
    "ITEM_OFFSET",
    "FORMAT",
    "UNIT",
    "SCALING_FACTOR",
    "OFFSET",
    *FILL_KEYWORDS,
    "DESCRIPTION",
)
# Without these a label would misplace or misstate the values, so they are always written.
_ESSENTIAL = "NAME START_BYTE BYTES ITEMS ITEM_BYTES ITEM_OFFSET SCALING_FACTOR OFFSET"

_SAME_TYPES = {
    "INTEGER": "ASCII_INTEGER",
    "UNSIGNED_INTEGER": "ASCII_INTEGER",
    "REAL": "ASCII_REAL",
    "FLOAT": "ASCII_REAL",
    "DATE": "TIME",
}
PLACE_KEYWORDS = ("START_BYTE", "BYTES", "ITEMS", "ITEM_BYTES", "ITEM_OFFSET")
_UNSCALED = {"SCALING_FACTOR": 1, "OFFSET": 0}
_GRAVE = dict.fromkeys(PLACE_KEYWORDS, "column-moved") | dict.fromkeys(_UNSCALED, "column-scaling")


def true_terms(table: TableLayout, column: Column) -> dict[str, Any]:
    """The keywords of a COLUMN object that describe it rightly, in standard PDS3."""
    cell = column.cell
    terms: dict[str, Any] = {
        "NAME": column.name,
        "DATA_TYPE": _DATA_TYPES.get(cell.kind) or ("DATE" if cell.unit == "D" else "TIME"),
        "START_BYTE": column.start - table.prefix_bytes,
        "BYTES": column.end - column.start + 1,
        "FORMAT": f"A{cell.width}" if cell.kind == "time" else column.format,
        "UNIT": as_label_text(column.unit or "N/A"),
    }
    if column.items:
        step = column.item_offset or cell.width
        terms |= {"ITEMS": column.items, "ITEM_BYTES": cell.width, "ITEM_OFFSET": step}
    if column.is_scaled:
        terms |= {"SCALING_FACTOR": column.scale, "OFFSET": column.offset}
    return terms | dict(zip(FILL_KEYWORDS, column.fills, strict=False))


def fill_sentence(column: Column) -> str:
    return f"A missing value is written as {' or '.join(map(column.cell.spell, column.fills))}."


def stated_terms(table: TableLayout, column: Column, number: int) -> dict[str, Any]:
    """The keywords of a new COLUMN object, in order, with the product's errata."""
    errata = dict(column.label_says)
    names = table.column_keywords or COLUMN_KEYWORDS
    description = column.description
    if column.fills and FILL_KEYWORDS[0] not in names:
        description += f" {fill_sentence(column)}"
    if column.codes:
        description += f" Codes: {', '.join(f'{code} = {name}' for code, name in column.codes)}."
    terms = true_terms(table, column) | errata | {"COLUMN_NUMBER": number}
    if description:
        terms["DESCRIPTION"] = as_label_text(description)
    wanted = dict.fromkeys([*names, *_ESSENTIAL.split(), *errata])
    return {name: terms[name] for name in wanted if name in terms}


def table_terms(table: TableLayout, rows: int | None) -> dict[str, Any]:
    """The keywords of a new table object, in order, with the product's errata."""
    terms: dict[str, Any] = {
        "COLUMNS": len(table.columns),
        "INTERCHANGE_FORMAT": "ASCII",
        "ROW_BYTES": table.row_bytes - table.uncounted_bytes,
        "ROWS": rows,
    }
    if table.prefix_bytes:
        terms["ROW_PREFIX_BYTES"] = table.prefix_bytes
    if table.suffix_bytes is not None:
        terms["ROW_SUFFIX_BYTES"] = table.uncounted_bytes - table.prefix_bytes
    return terms | dict(table.label_says) | dict(table.keywords)


def record_format(table: TableLayout, dialect: Dialect = "native") -> str:
    """The row as a list of formats. Text and times are `ns`, or for "pds3" Fortran's `An`."""
    fields = {gap.start: f"{gap.stop - gap.start}X" for gap in table.gap_spans}
    for column in table.columns:
        width, spelled = column.cell.width, column.format
        if column.cell.kind in ("text", "time") or (dialect == "pds3" and column.quoted):
            spelled = f"A{width}" if dialect == "pds3" else f"{width}s"
        elif dialect == "pds3":
            spelled = re.sub(r"\d+", str(width), spelled, count=1)
        fields |= dict.fromkeys((span.start for span in column.spans), spelled)
    return f"({', '.join(fields[start] for start in sorted(fields))})"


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
    stated = {plain_name(column.name): column for column in described.columns}
    prefix = count_in(described.statements.get("ROW_PREFIX_BYTES")) or 0
    absent = []
    for column in layout.columns:
        if found := stated.pop(plain_name(column.name), None):
            findings += _check_column(layout, column, found, prefix)
        else:
            absent.append(column.name)
    if absent or stated:
        differences = {"lacks": absent, "adds": [column.name for column in stated.values()]}
        detail = " and ".join(
            f"{verb} {', '.join(names[:8])}" for verb, names in differences.items() if names
        )
        count = len(absent) + len(stated)
        detail = f"the label {detail}; the table is read by the spec"
        findings.append(finding("column-differs", block.file, detail, line=block.line, count=count))
    return _one_for_a_shift(findings)


def _one_for_a_shift(findings: list[Finding]) -> list[Finding]:
    """A widened column moves all those after it, and that is one fault."""
    moved = folded([each for each in findings if each.code == "column-moved"], most=1)
    return moved + [each for each in findings if each.code != "column-moved"]


def _check_counts(
    layout: TableLayout, block: Block, statements: Mapping[str, Statement]
) -> Iterator[Finding]:
    for name in ("ROWS", "ROW_BYTES"):
        if name not in statements:
            detail = f"{layout.name} has no {name}"
            yield finding("keyword-missing", block.file, detail, line=block.line)
        elif statements[name].raw and count_in(statements[name]) is None:
            found = quote(statements[name].text)
            yield finding_at(statements[name], "bad-value", found=found, expected="a count")
    form = statements.get("INTERCHANGE_FORMAT")
    if form and form.raw and form.text.upper() != "ASCII":
        yield finding_at(form, "wrong-constant", found=quote(form.text), expected="ASCII")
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


def departures(
    layout: TableLayout, column: Column, found: LabelColumn, prefix: int
) -> dict[str, tuple[Any, Any]]:
    """What a label says of a column that is not so, with the truth. None stands for nothing."""
    statements, true = found.block.statements, _UNSCALED | true_terms(layout, column)
    start = None if found.start is None else found.start + prefix - layout.prefix_bytes
    stated: dict[str, Any] = {"START_BYTE": start}
    if found.items or column.items:
        stated |= {"ITEMS": found.items or 1, "ITEM_BYTES": found.width}
        stated |= {"ITEM_OFFSET": found.item_offset}
    else:
        stated["BYTES"] = found.width
    stated |= _UNSCALED
    for name in (*_UNSCALED, "DATA_TYPE", "FORMAT", "UNIT", *FILL_KEYWORDS):
        statement = statements.get(name)
        if statement is None or statement.raw.strip('"') == true.get(name):
            continue
        if (value := term_in(statement)) is not None:
            stated[name] = value
    return {
        name: (value, true.get(name))
        for name, value in stated.items()
        if value is None or (value != true.get(name) and not _is_true(column, name, value, true))
    }


def _check_column(
    layout: TableLayout, column: Column, found: LabelColumn, prefix: int
) -> Iterator[Finding]:
    errata = dict(column.label_said + column.label_says)
    for name, (value, true) in departures(layout, column, found, prefix).items():
        line = found.block.statements.get(name, found.block).line
        where: dict[str, Any] = {"column": column.name, "line": line}
        said = f"{name} = {quote(value)}" if value is not None else f"no valid {name}"
        if name in errata and same_term(name, value, errata[name]):
            detail = f"the label says {said}, a known defect"
            detail += "" if true is None else f"; it is {true}"
            yield finding("erratum", found.block.file, detail, **where)
        else:
            code = "column-differs" if value is None else _GRAVE.get(name, "column-differs")
            expected = "none" if true is None else quote(true)
            yield finding(code, found.block.file, found=said, expected=expected, **where)


def _is_true(column: Column, name: str, value: Any, true: Mapping[str, Any]) -> bool:
    if name in FILL_KEYWORDS:
        marks = (*column.fills, *column.missing)
        return column.cell.kind == "text" or any(same_term(name, value, each) for each in marks)
    if name == "FORMAT" and column.loose:
        return True
    return name in true and same_term(name, value, true[name])
