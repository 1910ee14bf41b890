"""Says what a keyword or column is, in the words that docstrings, schemas and docs share.

These phrases are here, and not in a template, because several outputs use each of them. A function
returns an empty text if there is nothing to say.
"""

from ..runtime.base import quote
from ..runtime.label import describe_range, describe_relation
from ..runtime.layout import DELIMITER_NAMES, REAL, TIME, Column, Keyword, TableLayout

_MISSING_IN_AN_ARRAY = {REAL: "NaN", TIME: "NaT"}  # the other kinds are masked
_LONGEST_QUOTED_DEFAULT = 39


def join_sentences(*parts: str | None) -> str:
    """Join parts into sentences, passing over the empty ones."""
    return " ".join(_end_sentence(part) for part in parts if part)


def _end_sentence(text: str) -> str:
    return text if text.endswith((".", "!", "?")) else f"{text}."


def describe_keyword(keyword: Keyword) -> str:
    """Describe a keyword in a few sentences."""
    parts = [keyword.description or keyword.name]
    if keyword.unit:
        parts.append(f"Unit: {keyword.unit}")
    if rule := describe_value_rule(keyword):
        parts.append(f"Its value is {rule}")
    if keyword.range:
        parts.append(f"Range: {describe_range(keyword.range)}")
    return join_sentences(*parts)


def describe_value_rule(keyword: Keyword) -> str:
    """Say what a keyword's value must be, such as "the first TIME"."""
    if keyword.constant is not None:
        return f"always {quote(keyword.constant)}"
    if keyword.equals:
        return describe_relation(keyword.equals)
    return " or ".join(quote(choice) for choice in keyword.one_of)


def describe_default(keyword: Keyword) -> str:
    """Say what a new product has for a keyword that was given no value."""
    if keyword.default_word:
        return quote(keyword.default_word)
    if keyword.default is None:
        return ""
    if keyword.type == TIME and isinstance(keyword.default, str):  # the spec says "now"
        return "the time at which the product is made"
    if len(str(keyword.default)) > _LONGEST_QUOTED_DEFAULT:
        return "as in the example label"
    return quote(keyword.default)


def describe_column(column: Column, missing_as: str | None = None) -> str:
    """Describe a column in a few sentences.

    A missing value is called NaN, NaT or "Masked", as in an array, unless `missing_as` names it.
    """
    parts = [column.description or column.name]
    if column.unit:
        parts.append(f"Unit: {column.unit}")
    if column.items:
        parts.append(f"{column.items} items in each row")
    if column.is_scaled:
        parts.append(f"The value is {describe_scaling(column)}")
    if column.range:
        parts.append(f"Range: {describe_range(column.range)}")
    if column.codes:
        parts.append(f"Codes: {describe_codes(column)}")
    if spellings := list_missing_spellings(column):
        if not missing_as:
            missing_as = _MISSING_IN_AN_ARRAY.get(column.kind, "Masked")
        parts.append(f"{missing_as} where the file has {' or '.join(spellings)}")
    return join_sentences(*parts)


def list_missing_spellings(column: Column) -> list[str]:
    """List the fills and words that stand for a missing value, as the file spells them."""
    fills = [column.cell.spell(fill) for fill in column.fills]
    words = [word or "a blank" for word in column.missing]
    return fills + words


def describe_scaling(column: Column) -> str:
    if not column.is_scaled:
        return ""
    return f"the stored value times {column.scale}, plus {column.offset}"


def describe_codes(column: Column) -> str:
    return ", ".join(f"{code} = {name}" for code, name in column.codes)


def describe_byte_range(column: Column) -> str:
    if column.end > column.start:
        return f"{column.start}-{column.end}"
    return str(column.start)


def describe_row_size(table: TableLayout) -> str:
    if not table.encoding.has_fixed_places:
        return f"{table.field_count} fields parted by {DELIMITER_NAMES[table.delimiter]}"
    if table.encoding.is_text:
        return f"{table.row_bytes} bytes"
    return f"{table.row_bytes} bytes of binary data"
