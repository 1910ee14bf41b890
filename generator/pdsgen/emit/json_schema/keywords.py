"""The schema of one keyword of the label or the catalog, or of one part of the name."""

from typing import Any

from ...runtime.label import NO_VALUE, Measures, derive_value, keywords, to_json_value
from ...runtime.layout import INTEGER, REAL, TEXT, TIME, Keyword, Layout, spelled_cell
from .. import wording
from . import patterns
from .json_types import Schema, build_type_schema
from .number_bounds import bound_to_cell, narrow_to_range

_RELATIONS_THAT_COPY = ("first", "last", "label")
"""These copy a value from elsewhere. Any other relation that gives a number counts something."""


def build_keyword_schema(layout: Layout, section: str, keyword: Keyword) -> Schema:
    schema = build_type_schema(keyword.type, may_be_null=keyword.optional)
    schema |= _constrain_value(layout, section, keyword)
    if section != "name" and keywords.may_be_unknown(keyword):
        schema = {"anyOf": [schema, {"enum": list(NO_VALUE)}]}
    return {"title": keyword.name, "description": wording.describe_keyword(keyword), **schema}


def _constrain_value(layout: Layout, section: str, keyword: Keyword) -> Schema:
    choices = _list_choices(layout, keyword)
    if keyword.equals and keyword.equals.kind == "record_format":
        return {"pattern": patterns.match_with_any_spacing(choices)}
    if choices:
        return _constrain_to_choices(keyword, choices)
    if keyword.type == TIME:
        return {"pattern": patterns.ISO_TIME}
    if keyword.type == TEXT:
        return _constrain_text(section, keyword)
    if keyword.decimals or keyword.signs:
        return _constrain_measure(keyword)
    if keyword.type in (INTEGER, REAL):
        return _constrain_number(section, keyword)
    return {}  # A list may hold anything.


def _list_choices(layout: Layout, keyword: Keyword) -> list[Any]:
    """List a keyword's allowed values, errata too. The list is empty if the spec leaves it open."""
    fixed_value = derive_value(keyword, Measures(layout))
    if fixed_value is not None:
        choices = [fixed_value]
    elif keyword.one_of:
        choices = list(keyword.one_of)
    elif keyword.codes:
        choices = [value for _, value in keyword.codes]
    else:
        return []
    return [*choices, *keyword.label_says]


def _constrain_to_choices(keyword: Keyword, choices: list[Any]) -> Schema:
    json_values = [to_json_value(choice) for choice in choices]
    if keyword.optional:
        json_values.append(None)
    if len(json_values) == 1:
        return {"const": json_values[0]}
    return {"enum": json_values}


def _constrain_text(section: str, keyword: Keyword) -> Schema:
    pattern = patterns.match_name_part(keyword) if section == "name" else patterns.KEYWORD_TEXT
    schema: Schema = {"pattern": pattern}
    if keyword.max_length:
        schema["maxLength"] = keyword.max_length
    if section == "catalog":
        schema["minLength"] = 1
    return schema


def _constrain_measure(part: Keyword) -> Schema:
    """Bound a part of the name that has decimals or signs, by the digits that it has."""
    highest = 10 ** spelled_cell(str(part.format)).width - 1
    if part.decimals:
        highest /= 10**part.decimals
    return {"minimum": -highest if part.signs else 0, "maximum": highest}


def _constrain_number(section: str, keyword: Keyword) -> Schema:
    lowest, highest = keyword.range or (None, None)
    is_count = keyword.equals and keyword.equals.kind not in _RELATIONS_THAT_COPY
    if lowest is None and (is_count or section == "name"):
        lowest = 0

    if keyword.max_length and keyword.type == INTEGER:
        largest_that_fits = 10**keyword.max_length - 1
        digits_after_minus = keyword.max_length - 1
        smallest_that_fits = -(10**digits_after_minus - 1)
        if lowest is None or lowest < smallest_that_fits:
            lowest = smallest_that_fits
        if highest is None or highest > largest_that_fits:
            highest = largest_that_fits

    bounds = bound_to_cell(spelled_cell(keyword.format)) if keyword.format else {}
    return narrow_to_range(bounds, (lowest, highest))
