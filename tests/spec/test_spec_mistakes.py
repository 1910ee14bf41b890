"""Each mistake in a spec is reported once, with its place, and YAML's traps do no harm."""

import codecs
import json
from pathlib import Path

import jsonschema
import pytest
import yaml
from pdsgen.spec.load import parse_spec
from pdsgen.spec.problems import SpecError
from pdsgen.spec.shape import load_language_schema
from support import KAGUYA, SMALL_SPEC, swapped

LEVEL = "{name: LEVEL, format: F6.2}"
VERSION = "  PDS_VERSION_ID: {constant: PDS3}\n"


def load(text):
    return parse_spec(text if isinstance(text, bytes) else text.encode(), Path("s.yaml"))


def mistakes(text):
    with pytest.raises(SpecError) as caught:
        load(text)
    return str(caught.value).splitlines()


def level(keys):
    return swapped(SMALL_SPEC, LEVEL, f"{{name: LEVEL, {keys}}}")


def keyword(line):
    return swapped(SMALL_SPEC, VERSION, f"{VERSION}  {line}\n")


def row(text, values):
    return (
        SMALL_SPEC + f"examples:\n  rows:\n    - {{text: {json.dumps(text)}, values: {values}}}\n"
    )


@pytest.mark.parametrize(
    ("text", "place", "message"),
    [
        (level("format: F6.2, fil: 1"), "11:37", 'key "fil" in column LEVEL; did you mean "fill"?'),
        (level("fromat: F6.2"), "11:23", 'did you mean "format"?'),
        (level("format: F6.2, format: F7.2"), "11:37", "is repeated; it stands on line 11"),
        (level("unit: m"), "11:9", 'column LEVEL needs the key "format"'),
        (level("format: G6.2"), "11:31", '"G6.2" is not a format'),
        (level("format: F6.2, start: 3"), "11:44", "LEVEL overlaps COUNT in bytes 3-4"),
        (level("format: F6.2, fill: 9999.99"), "11:43", "needs 7 bytes, and F6.2 has 6"),
        (level("format: F6.2, fill: 9.999"), "11:43", "would be written as 10.00"),
        (level("format: F6.2, missing: [-1]"), "11:47", 'belongs under "fill"'),
        (level("format: F6.2, since: '7'"), "11:44", 'unknown revision "7"'),
        (level("format: F6.2, range: [2, 1]"), "11:44", "from lowest to highest"),
        (level("format: F6.2, width: 5"), "11:31", "more than the width of 5"),
        (level("format: A6, scale: 2"), "11:16", "cannot be scaled"),
        (level("format: F6.2, attribute: count"), "11:48", "COUNT on line 10 would both be"),
        (swapped(SMALL_SPEC, "name: LEVEL", "name: CLASS"), "11:16", "is a Python keyword"),
        (swapped(SMALL_SPEC, "name: LEVEL", "name: RAW"), "11:16", "the codec needs"),
        (swapped(SMALL_SPEC, "name: LEVEL", "name: count"), "11:16", "a second column"),
        (swapped(SMALL_SPEC, "small", "json"), "2:10", 'the package name "json"'),
        (swapped(SMALL_SPEC, "CRLF", "CRFL"), "8:18", 'did you mean "CRLF"?'),
        (swapped(SMALL_SPEC, "language: 1", "language: 2"), "1:11", "reads version 1"),
        (keyword("A: {equals: {first: LEVL}}"), "6:23", 'did you mean "LEVEL"?'),
        (keyword("A: {type: integer, constant: x}"), "6:32", "is not an integer"),
        (keyword("A: {one_of: [X], default: Y}"), "6:29", 'is not "X"'),
        (keyword("A: {constant: x, default: x}"), "6:3", "both constant and default"),
        (row("   1   2.50", "[1, 2.25]"), "14:41", "but its text reads as 2.5"),
        (row("  1   2.50", "[1, 2.5]"), "14:14", "it has 10 bytes, where a row has 11"),
        (SMALL_SPEC + "plot: [{y: LEVEL", "13:1", "not valid YAML"),
        (SMALL_SPEC + "---\na: 1", "13:1", "a second YAML document"),
        (level("format: !!python/name:os.system F6.2"), "11:31", "has no meaning in a spec"),
        ("", "1:1", "the spec is empty"),
        (SMALL_SPEC.encode() + b"# \xe9", "12:3", "not UTF-8"),
    ],
    ids=lambda each: each[-30:] if len(each) < 60 else "",
)
def test_a_mistake_is_reported_once_with_its_place(text, place, message):
    [found] = mistakes(text)
    assert found.startswith(f"s.yaml:{place}: ")
    assert message in found


def test_one_run_reports_every_mistake():
    text = KAGUYA.read_text()
    for old, new in [
        ("fill: 99999.99", "fil: 99999.99"),
        ('since: "2.1"', 'since: "2.7"'),
        ("fill: 99.999", "fill: 999.999"),
        ("max_length: 31", "max_length: long"),
    ]:
        text = swapped(text, old, new)
    found = mistakes(text)
    assert len(found) == 4, found
    for line, word in zip(found, ["2.7", '"fil"', "999.999", '"long"'], strict=True):
        assert word in line
        assert word.strip('"') in text.splitlines()[int(line.split(":")[1]) - 1]


def test_yaml_traps_do_no_harm():
    text = keyword("NO: {one_of: [NO, on, 2.10, 010, 12:30, 2001-01-01]}")
    text = swapped(text, LEVEL, "{name: LEVEL, format: E10.3, fill: 1e16, since: 2.10}")
    spec = load(text + "revisions: [{id: 2.1}, {id: 2.10}]\n")
    assert [(each.id, len(each.layout.tables[0].columns)) for each in spec.revisions] == [
        ("2.1", 1),
        ("2.10", 2),
    ]
    layout = spec.newest.layout
    assert layout.keyword("NO").one_of == ("NO", "on", "2.10", "010", "12:30", "2001-01-01")
    assert layout.tables[0].columns[1].fills == (1e16,)


def test_flags_and_times_may_be_spelled_as_yaml_allows():
    lines = ["A: {optional: TRUE, constant: TRUE}", "B: {type: list, default: [true, 2]}"]
    lines += ["C: {type: time, default: 2001-01-01 12:30:00}"]
    a, b, c = map(load(keyword("\n  ".join(lines))).newest.layout.keyword, "ABC")
    assert (a.optional, a.constant) == (True, "TRUE")
    assert b.default == ("true", 2)
    assert str(c.default) == "2001-01-01T12:30:00"


@pytest.mark.parametrize(
    "data",
    [
        codecs.BOM_UTF8 + SMALL_SPEC.encode(),
        SMALL_SPEC.encode("utf-16"),
        SMALL_SPEC.replace("\n", "\r\n").encode(),
    ],
)
def test_a_spec_may_be_saved_by_any_editor(data):
    assert load(data).newest.layout == load(SMALL_SPEC).newest.layout


def test_the_language_schema_serves_editors():
    schema = load_language_schema()
    jsonschema.Draft202012Validator.check_schema(schema)
    jsonschema.validate(yaml.load(SMALL_SPEC, yaml.SafeLoader), schema)

    def undescribed(node):
        for name, each in node.get("properties", {}).items():
            yield from [name] * ("description" not in each)
            yield from undescribed(each)

    assert [
        name for each in (schema, *schema["$defs"].values()) for name in undescribed(each)
    ] == []


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("  PDS_VERSION_ID", "\tPDS_VERSION_ID", "s.yaml:5:1: a tab"),
        ("    line_ending: CRLF", "    line_ending:\xa0CRLF", "s.yaml:8:1: a no-break space"),
        ("    line_ending", "\xa0\xa0  line_ending", "a no-break space"),
        ("name: LEVEL", "name:\xa0LEVEL", "s.yaml:11:10: a no-break space"),
        ("package: small", "package: pandas", "pandas"),
    ],
)
def test_a_slip_that_cannot_be_seen_is_named(old, new, cause):
    assert cause in mistakes(swapped(SMALL_SPEC, old, new))[0]


def test_a_mark_that_no_invented_row_suits_asks_for_an_example():
    revisions = "revisions: [{id: a}, {id: b, marks: {K: [1, 2]}}]\n"
    [line] = mistakes(keyword("K: {equals: {first: COUNT}}") + revisions)
    assert line.endswith("revision a: give an example row whose COUNT suits the marks")


def test_the_interval_of_a_cadence_cannot_be_derived():
    spec = swapped(
        keyword("K: {equals: {first: COUNT}}"), "format: F6.2", "format: 'YYYY-DDDTHH:MM:SS'"
    )
    [line] = mistakes(spec + "    rules: [{cadence: {column: LEVEL, keyword: K}}]\n")
    assert line.endswith("K is the interval of a cadence, so it cannot be derived")


def test_a_byte_order_mark_does_not_move_the_place_of_a_bad_byte():
    [line] = mistakes(codecs.BOM_UTF8 + b"a: 1\n\xe9")
    assert line.startswith("s.yaml:2:1: not UTF-8")
