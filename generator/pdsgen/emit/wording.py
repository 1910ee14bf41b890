"""What a keyword or column is, in the words that docstrings, schemas and docs share."""

from ..runtime.base import quote
from ..runtime.label import describe_range, describe_relation
from ..runtime.layout import DELIMITER_NAMES, Column, Keyword, TableLayout


def sentence(*parts: str | None) -> str:
    """Join parts into sentences, passing over the empty ones."""
    return " ".join(part if part[-1] in ".!?" else f"{part}." for part in parts if part)


def value_rule(keyword: Keyword) -> str:
    if keyword.constant is not None:
        return f"always {quote(keyword.constant)}"
    if keyword.equals:
        return describe_relation(keyword.equals)
    return " or ".join(map(quote, keyword.one_of))


def keyword_facts(keyword: Keyword) -> str:
    return sentence(
        keyword.description or keyword.name,
        keyword.unit and f"Unit: {keyword.unit}",
        (rule := value_rule(keyword)) and f"Its value is {rule}",
        keyword.range and f"Range: {describe_range(keyword.range)}",
    )


def missing_marks(column: Column) -> list[str]:
    fills = [column.cell.spell(fill) for fill in column.fills]
    return fills + [word or "a blank" for word in column.missing]


def scaling(column: Column) -> str:
    return (
        f"the stored value times {column.scale}, plus {column.offset}" if column.is_scaled else ""
    )


def codes(column: Column) -> str:
    return ", ".join(f"{code} = {name}" for code, name in column.codes)


def column_facts(column: Column, absent: str | None = None) -> str:
    """`absent` is what a missing value reads as, if not what it is in an array."""
    absent = absent or {"real": "NaN", "time": "NaT"}.get(column.kind, "Masked")
    marks = " or ".join(missing_marks(column))
    return sentence(
        column.description or column.name,
        column.unit and f"Unit: {column.unit}",
        f"{column.items} items in each row" if column.items else None,
        scaling(column) and f"The value is {scaling(column)}",
        column.range and f"Range: {describe_range(column.range)}",
        f"Codes: {codes(column)}" if column.codes else None,
        marks and f"{absent} where the file has {marks}",
    )


def byte_range(column: Column) -> str:
    return f"{column.start}-{column.end}" if column.end > column.start else str(column.start)


def place(column: Column) -> str:
    """Where a column lies in a row, as in "bytes 5-8, bits 1-10"."""
    if column.field:
        return f"field {column.field}"
    bits = ", bits {}-{}".format(*column.bits) if column.bits else ""
    return f"bytes {byte_range(column)}{bits}"


def row_size(table: TableLayout) -> str:
    if table.delimiter:
        return f"{table.field_count} fields parted by {DELIMITER_NAMES[table.delimiter]}"
    return f"{table.row_bytes} bytes" + " of binary data" * table.is_binary


def default(keyword: Keyword) -> str:
    if keyword.default is None:
        return ""
    if keyword.type == "time" and isinstance(keyword.default, str):
        return "the time at which the product is made"
    return quote(keyword.default) if len(str(keyword.default)) < 40 else "as in the example label"
