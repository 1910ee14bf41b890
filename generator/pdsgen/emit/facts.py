"""What the docs say of each column and keyword, with the revisions in which each fact held."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from ..runtime.label import describe_range, list_true_keywords
from ..runtime.layout import Column, Keyword
from ..spec.column_keys import PLAIN_KEYS, PlainKey
from ..spec.errata import describe_defect
from ..spec.model import Member, Spec
from . import wording
from .escape import code, markdown
from .history import History

OWN_RANGE = "†"
Facts = list[tuple[str, str]]
"""A heading, and Markdown."""


def _facts(history: History[Any], getters: Mapping[str, Callable[[str, Any], str]]) -> Facts:
    facts = [("Revisions", markdown(history.span))]
    for heading, getter in getters.items():
        phases = history.phases(getter)
        if any(text for text, _ in phases):
            told = (
                f"{text or 'none'} ({markdown(when)})" if when else text for text, when in phases
            )
            facts.append((heading, "; ".join(told)))
    return [fact for fact in facts if fact[1]]


def _range(spec: Spec, owner: str, revision: str, thing: Column | Keyword) -> str:
    if not thing.range:
        return ""
    is_own = (owner, thing.name) in spec.revision(revision).physical_ranges
    return markdown(describe_range(thing.range)) + f" {OWN_RANGE}" * is_own


def _former_names(history: History[Any]) -> Callable[[str, Any], str]:
    is_renamed = len({each.name for each in history.versions.values()}) > 1
    return lambda _, each: code(each.name) if is_renamed else ""


def _earlier_meaning(history: History[Any]) -> Callable[[str, Any], str]:
    varies = len({each.description for each in history.versions.values()}) > 1
    return lambda _, each: markdown(each.description) if varies else ""


def _describe_key(key: PlainKey, revision: str, column: Column) -> str:
    return markdown(key.describe(column))


def column_facts(spec: Spec, table: str, history: History[Column]) -> Facts:
    def erratum(revision: str, column: Column) -> str:
        if not column.label_says:
            return ""
        own = spec.revision(revision)
        said, right = describe_defect(
            column.label_says, list_true_keywords(own.layout.table(table), column)
        )
        reason = own.reasons[Member(table, column.attribute)]
        return markdown(f"Labels say {said}, but the codec reads it as {right}. {reason}")

    def bits(column: Column) -> str:
        if column.bits:
            return "{} to {} of {}, from the most significant".format(
                *column.bits, markdown(column.part_of)
            )
        return f"those of the mask {column.mask:b}" if column.mask else ""

    def form(_: str, column: Column) -> str:
        notes = [f"{column.items} items"] * bool(column.items) + ["in any spelling"] * column.loose
        return ", ".join([code(column.format), *notes])

    return _facts(
        history,
        {
            "Name": _former_names(history),
            "Meaning": _earlier_meaning(history),
            "Bytes": lambda _, each: "" if each.field else wording.byte_range(each),
            "Field": lambda _, each: str(each.field or ""),
            "Bits": lambda _, each: bits(each),
            "Format": form,
            "Unit": lambda _, each: markdown(each.unit or ""),
            "Scaling": lambda _, each: markdown(wording.scaling(each)),
            "Missing value": lambda _, each: markdown(" or ".join(wording.missing_marks(each))),
            **{key.title.capitalize(): partial(_describe_key, key) for key in PLAIN_KEYS},
            "Range": partial(_range, spec, table),
            "Erratum": erratum,
        },
    )


def keyword_facts(spec: Spec, section: str, history: History[Keyword]) -> Facts:
    def rule(_: str, keyword: Keyword) -> str:
        codes = ", ".join(f"{letters} for {value}" for letters, value in keyword.codes)
        longest = f"at most {keyword.max_length} characters" if keyword.max_length else ""
        parts = wording.value_rule(keyword), codes, longest, "optional" * keyword.optional
        return markdown(", ".join(filter(None, parts)))

    def form(_: str, keyword: Keyword) -> str:
        return keyword.type + (f", {code(keyword.format)}" if keyword.format else "")

    return _facts(
        history,
        {
            "Name": _former_names(history),
            "Meaning": _earlier_meaning(history),
            "Stands in": lambda _, each: code(" = ".join(each.within)) if each.within else "",
            "Type": form,
            "Unit": lambda _, each: markdown(each.unit or ""),
            "Value": rule,
            "Range": partial(_range, spec, section),
            "Default": lambda _, each: markdown(wording.default(each)),
            "Erratum": lambda _, each: "see the [errata](errata.md)" * bool(each.label_says),
        },
    )
