"""Nothing can be added to the spec language, or to a layout, without a rule in the diff."""

import json
from dataclasses import field, fields, make_dataclass

import pytest
from pdsgen.diff import rules
from pdsgen.runtime.layout import Column, Keyword, Naming, TableLayout
from pdsgen.spec.model import About
from support import ROOT

DEFINITIONS = json.loads((ROOT / "schema/spec.schema.json").read_text("utf-8"))["$defs"]

PAIRED = "it pairs the old with the new, and shows as renamed, added or removed"

# For each class: its rules, and the fields that need none, with the reason.
CLASSES = {
    "column": (
        Column,
        rules.COLUMN,
        {
            "name": PAIRED,
            "label_said": "it repeats the errata of earlier revisions",
            "earlier_recodes": "the rule for recode compares them too",
        },
    ),
    "table": (
        TableLayout,
        rules.TABLE,
        {
            "name": PAIRED,
            "columns": "they are paired, and have their own rules",
            "rules": "they show as added or removed",
        },
    ),
    "keyword": (
        Keyword,
        rules.KEYWORD,
        {"name": PAIRED}
        | dict.fromkeys(("codes", "decimals", "signs"), "only a name's part has any"),
    ),
    "part": (Keyword, rules.NAME_PART, {"name": PAIRED}),
    "naming": (Naming, rules.NAMING, {"parts": "they are paired, and have their own rules"}),
    "about": (About, rules.ABOUT, {"format": "it shows as the label's suffix"}),
}

# The keys of the spec language that set a field of another name.
FIELD_OF_KEY = {
    "column": {
        "before": "start",
        "between": "item_offset",
        "erratum": "label_says",
        "fill": "fills",
        "physical_range": "range",
        "unit_factor": "conversion",
        "unit_offset": "conversion",
    },
    "table": {
        "after": "row_width",
        "binary": "is_binary",
        "erratum": "label_says",
        "file": "file_suffix",
        "ignored_columns": "ignored",
        "label_lists_columns": "is_listed",
        "loose": "columns",
        "missing": "columns",
        "prefix": "prefix_bytes",
        "separator": "gaps",
        "suffix": "suffix_bytes",
    },
    "keyword": {
        "erratum": "label_says",
        "group": "within",
        "object": "within",
        "physical_range": "range",
        "unit_factor": "conversion",
        "unit_offset": "conversion",
    },
    "part": {},
}

KEYS_WITHOUT_A_FIELD = {
    "since": "the thing shows as added",
    "until": "the thing shows as removed",
    "example": "it is only a value for the sample product",
}


def list_fields_without_rule(layout_class, aspects, exempt):
    covered = {aspect.field for aspect in aspects} | set(exempt)
    return [each.name for each in fields(layout_class) if each.name not in covered]


def list_keys_without_rule(thing, keys):
    _, aspects, exempt = CLASSES[thing]
    covered = {aspect.field for aspect in aspects} | set(exempt) | set(KEYS_WITHOUT_A_FIELD)
    return [key for key in keys if FIELD_OF_KEY[thing].get(key, key) not in covered]


@pytest.mark.parametrize("thing", CLASSES)
def test_every_field_of_a_layout_has_a_rule(thing):
    assert list_fields_without_rule(*CLASSES[thing]) == []


@pytest.mark.parametrize("thing", FIELD_OF_KEY)
def test_every_key_of_the_spec_language_has_a_rule(thing):
    assert list_keys_without_rule(thing, DEFINITIONS[thing]["properties"]) == []


def test_a_new_field_without_a_rule_is_noticed():
    _, aspects, exempt = CLASSES["column"]
    new_field = ("colour", str, field(default=""))
    grown = make_dataclass("Grown", [new_field], bases=(Column,), frozen=True)
    assert list_fields_without_rule(grown, aspects, exempt) == ["colour"]


def test_a_new_key_without_a_rule_is_noticed():
    keys = [*DEFINITIONS["column"]["properties"], "colour"]
    assert list_keys_without_rule("column", keys) == ["colour"]
