"""What the diff foretells is what happens when products are made, converted and written."""

import json
from pathlib import Path

import numpy as np
import pytest
from pdsgen.diff.forecast import make_forecasts
from pdsgen.runtime.layout import TableData
from pdsgen.runtime.writer import convert_product, create_product, write_product
from pdsgen.spec.load import parse_spec
from support import generate, output_of, pdsgen, spec_of, swapped

SPEC = """\
language: 1
package: small
product: {title: A synthetic product}
revisions: [{id: a}, {id: b%(entry)s}]
label:
  MODE: {%(keyword)s}
  %(label)s
tables:
  TABLE:
    %(table)s
    columns:
      - {name: N, format: %(first)s}
      - {name: X, %(column)s}
%(more)s
"""

# These were chosen without regard to the values that the diff itself tries.
COLUMN_VALUES = [
    *(0, 1, 2, 3, 7, -1, -9, 50, 99, 200, -200, 999, 5000, 9999, 30000, -30000, 2**40),
    *(0.5, 2.25, -9.9, 99.5, 999.25, 3e50, None, "A", "B", "ABCD", "2001-02-03T04:05:06"),
]
KEYWORD_VALUES = [
    *(None, 0, 1, 2, 7, -3, 500, 10**7, 2.5),
    *("A", "B", "C", "LONG TEXT", "2001-02-03", [3, 4, 5]),
]


def write_spec(column="format: I4", keyword="optional: true", **parts):
    is_binary = "*" in column
    usual = {
        "table": "binary: true" if is_binary else "line_ending: CRLF",
        "first": "MSB_INTEGER*1" if is_binary else "I1",
        "entry": "",
        "label": "",
        "more": "",
    }
    return SPEC % {**usual, "column": column, "keyword": keyword, **parts}


def load(text):
    return parse_spec(text.encode(), Path("small.yaml")).revisions


def foretell(old, new):
    return " ".join(forecast.outcome.name for forecast in make_forecasts(old, new))


def run_program(layout, written_for, x, mode):
    """Make and write a product, as a program does that was written for some revision."""
    arrays = {"N": [1]}
    if column := written_for.table("TABLE").by_attribute.get("x"):
        arrays[column.name] = [[x] * column.items if column.items else x]
    columns = {**written_for.table("TABLE").by_name, **layout.table("TABLE").by_name}
    tables = {"TABLE": TableData.of(columns, arrays)}
    product = create_product(layout, tables, {"label": {"mode": mode}, "name": {"stem": "P"}})
    write_product(product)
    return product


def attempt(action, *arguments):
    try:
        return action(*arguments)
    except ValueError:
        return None


def convert_and_write(product, layout):
    return write_product(convert_product(product, layout, {}))


def assert_forecast_comes_true(old, new, calls):
    """Run every call that the old revision takes in the new one, and convert what it made."""
    made = []
    converted = []
    for call in calls:
        product = attempt(run_program, old.layout, old.layout, *call)
        if product and not product.findings:
            made.append(attempt(run_program, new.layout, old.layout, *call))
            converted.append(attempt(convert_and_write, product, new.layout))
    assert made

    said = set(foretell(old, new).split())
    assert (None in made) == bool(said & {"fail", "may_fail"})
    assert (None in converted) == bool(said & {"refuses", "needs_values", "may_refuse"})
    assert any(made) == ("fail" not in said)
    assert any(converted) == (not said & {"refuses", "needs_values"})
    assert any(product and product.findings for product in made) == ("may_warn" in said)


CALIBRATED = "format: MSB_INTEGER*2, unit: {b: K}, scale: {b: 0.5}"

# The column's keys, and what is foretold from a to b, and from b to a.
COLUMNS = [
    ("format: I4, description: {a: Old, b: New}", "", ""),
    ("format: {a: I4, b: I6}", "", "may_fail may_refuse"),
    ("format: {a: F6.2, b: F6.1}", "", "may_fail may_refuse"),
    ("format: {a: I3, b: F8.2}", "", "may_fail may_refuse"),
    ("format: {a: A2, b: A4}", "", "may_fail may_refuse"),
    ("format: {a: YYYY-DDDTHH:MM:SS, b: YYYY-MM-DDTHH:MM}", "", ""),
    ("format: {a: MSB_INTEGER*2, b: LSB_INTEGER*2}", "", ""),
    ("format: {a: MSB_INTEGER*1, b: MSB_INTEGER*2}", "", "may_fail may_refuse"),
    ("format: {a: IEEE_REAL*4, b: IEEE_REAL*8}", "", "may_fail may_refuse"),
    (
        "format: {a: MSB_INTEGER*1, b: MSB_UNSIGNED_INTEGER*1}",
        "may_fail may_refuse",
        "may_fail may_refuse",
    ),
    ("format: MSB_INTEGER*2, bits: {a: [1, 4], b: [1, 8]}", "", "may_fail may_refuse"),
    ("format: MSB_INTEGER*2, scale: {a: 0.5, b: 0.25}", "may_fail may_refuse", ""),
    ("format: IEEE_REAL*8, unit: {a: K, b: degC}", "change_meaning", "change_meaning"),
    ("format: I4, unit: {a: km, b: m}", "change_meaning may_refuse", "change_meaning"),
    ("format: I4, unit: {a: DN, b: V}", "change_meaning refuses", "change_meaning refuses"),
    ("format: I4, unit: {b: m}", "", ""),
    ("format: I4, fill: {b: -1}", "may_fail may_refuse", "may_fail may_refuse"),
    ("format: I4, fill: {a: -1, b: 9999}", "may_fail may_refuse", "may_fail may_refuse"),
    ("format: I4, range: [0, 99], fill: {a: -1, b: 9999}", "", ""),
    ("format: {a: I4, b: I2}, range: [0, 99]", "", ""),
    ("format: I4, range: {a: [0, 99], b: [0, 9]}", "may_warn", ""),
    ("format: I4, codes: {b: {0: shut, 1: open}}", "may_warn", ""),
    ("format: I4, codes: {a: {0: shut}, b: {0: shut, 1: open}}", "", "may_warn may_refuse"),
    (
        "format: I4, codes: {a: {0: shut, 1: open}, b: {0: open, 1: shut}}",
        "change_meaning",
        "change_meaning",
    ),
    (
        "format: I4, codes: {a: {0: shut, 1: open}, b: {0: shut, 1: ajar}}",
        "change_meaning may_refuse",
        "change_meaning may_refuse",
    ),
    ("format: I4, items: {a: 2, b: 3}", "fail needs_values", "fail needs_values"),
    ("format: I4, items: {b: 2}", "fail needs_values", "fail needs_values"),
    ("format: {a: I4, b: I6}, items: 2", "", "may_fail may_refuse"),
    ("format: {a: I4, b: F5.0}", "", "may_fail"),
    ("format: {a: F6.2, b: F4.0}, range: [0, 9], fill: 0", "may_fail may_refuse", ""),
    (f"{CALIBRATED}, carry_over: values", "may_fail may_refuse", "may_fail"),
    (
        f"{CALIBRATED}, carry_over: stored_numbers",
        "change_meaning may_fail",
        "change_meaning may_fail",
    ),
    (CALIBRATED, "change_meaning may_fail refuses", "change_meaning may_fail refuses"),
    (
        "format: IEEE_REAL*8, unit: {a: DN, b: V}, unit_offset: 5",
        "change_meaning",
        "change_meaning",
    ),
    ("format: I4, codes: {a: {0: shut, 1: open}, b: {0: shut, 1: ajar}}, recode: {1: 1}", "", ""),
    (
        "format: I4, codes: {a: {0: shut, 1: open}, b: {0: shut}}, recode: {1: 0}",
        "may_warn",
        "refuses",
    ),
    ("format: I4, since: b", "fail needs_values", "fail"),
]

KEYWORDS = [
    ("description: {a: Old, b: New}", "", ""),
    ("name: {b: STYLE}", "", ""),
    ("since: b", "fail needs_values", "fail"),
    ("since: b, optional: true", "", "may_fail"),
    ("since: b, default: A", "", "may_fail"),
    ("optional: {a: true, b: false}", "may_fail may_refuse", ""),
    ("type: list, optional: {a: true, b: false}", "may_fail may_refuse", ""),
    ("default: {a: A, b: B}", "change_meaning", "change_meaning"),
    ("default: {a: A, b: null}", "may_fail", ""),
    ("constant: {a: A, b: B}", "", ""),
    ("constant: {b: A}", "may_fail", "fail"),
    ("one_of: {a: [A], b: [A, B]}", "", "may_fail may_refuse"),
    ("one_of: {a: [A], b: [B]}", "fail needs_values", "fail needs_values"),
    ("max_length: {b: 4}", "may_fail may_refuse", ""),
    ("type: integer, range: {a: [0, 9], b: [0, 5]}", "may_fail may_refuse", ""),
    ("type: real, format: {a: F6.1, b: F4.1}", "may_fail may_refuse", ""),
    ("type: {a: integer, b: real}", "", "may_fail"),
    ("type: real, unit: {a: s, b: ms}", "change_meaning", "change_meaning"),
    (
        "type: real, unit: {a: DN, b: V}",
        "change_meaning needs_values",
        "change_meaning needs_values",
    ),
]


@pytest.mark.parametrize(("keys", "forward", "backward"), COLUMNS, ids=[c[0] for c in COLUMNS])
def test_a_change_to_a_column(keys, forward, backward):
    a, b = load(write_spec(column=keys))
    assert (foretell(a, b), foretell(b, a)) == (forward, backward)
    calls = [(value, None) for value in COLUMN_VALUES]
    assert_forecast_comes_true(a, b, calls)
    assert_forecast_comes_true(b, a, calls)


@pytest.mark.parametrize(("keys", "forward", "backward"), KEYWORDS, ids=[k[0] for k in KEYWORDS])
def test_a_change_to_a_keyword(keys, forward, backward):
    a, b = load(write_spec(keyword=keys))
    assert (foretell(a, b), foretell(b, a)) == (forward, backward)
    for old, new in ((a, b), (b, a)):
        is_an_argument = any(keyword.is_free for keyword in old.layout.label)
        values = KEYWORD_VALUES if is_an_argument else [None]
        assert_forecast_comes_true(old, new, [(1, value) for value in values])


def test_a_mark_takes_a_value_from_programs():
    a, b = load(write_spec(keyword="one_of: [A, B]", entry=", marks: {MODE: B}"))
    assert foretell(a, b) == "fail"  # convert fills in the marked value
    assert_forecast_comes_true(a, b, [(1, value) for value in KEYWORD_VALUES])


def test_a_copy_of_a_keyword_may_hold_less_than_the_keyword():
    a, b = load(
        write_spec(keyword="", label="COPY: {since: b, equals: {label: MODE}, max_length: 7}")
    )
    assert foretell(a, b) == "may_fail may_refuse"
    assert_forecast_comes_true(a, b, [(1, value) for value in KEYWORD_VALUES])


def test_a_mark_on_a_derived_time_shuts_out_old_rows():
    text = write_spec(
        column="format: YYYY-DDD",
        label="START_TIME: {equals: {first: X}}",
        entry=", marks: {START_TIME: {from: 2030-01-01}}",
    )
    a, b = load(text)
    assert foretell(a, b) == "may_fail may_refuse"
    product = run_program(a.layout, a.layout, np.datetime64("2020-01-01"), None)
    with pytest.raises(ValueError, match="START_TIME"):
        convert_product(product, b.layout, {})


@pytest.mark.parametrize("year", [1990, 2190])
def test_a_forecast_does_not_depend_on_the_clock(year):
    entry = f", marks: {{MODE: {{from: {year}-01-01}}}}"
    a, b = load(write_spec(keyword="type: time, default: now", entry=entry))
    assert (foretell(a, b), foretell(b, a)) == ("may_fail", "fail needs_values")


def test_a_table_comes_or_goes():
    more = "  MORE: {since: b, file: .DAT, line_ending: LF, columns: [{name: Y, format: I2}]}"
    a, b = load(write_spec(more=more))
    assert (foretell(a, b), foretell(b, a)) == ("fail needs_values", "fail")
    assert_forecast_comes_true(a, b, [(1, None)])


def test_a_new_rule_on_rows():
    a, b = load(write_spec(more="    rules: [{increasing: X, since: b}]"))
    assert (foretell(a, b), foretell(b, a)) == ("may_warn", "")


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ("unit: {b: K}, scale: {b: 2}", "convert refuses (X gains or loses a calibration"),
        ("unit: {a: DN, b: K}, scale: {b: 2}, carry_over: stored_numbers", "by a factor of 2"),
        ("unit: {a: DN, b: K}, unit_factor: 2, unit_offset: 5", "factor of 2 and then +5"),
    ],
)
def test_a_change_of_unit_says_how_it_is_converted(keys, words, tmp_path):
    spec = tmp_path / "small.yaml"
    spec.write_text(write_spec(f"format: I4, {keys}"))
    assert words in pdsgen("diff", f"{spec}@a", f"{spec}@b").out


@pytest.fixture(scope="module")
def revised(tmp_path_factory):
    """A codec whose revision b has a new unit and a new keyword, and the spec before that."""
    folder = tmp_path_factory.mktemp("revised")
    codec = generate(write_spec("format: E12.4, unit: {a: K, b: degC}", "since: b"), folder)
    published = swapped(write_spec("format: E12.4, unit: K"), "MODE: {optional: true}", "{}")
    published = swapped(published, ", {id: b}", "").replace("small", codec.__name__)
    (folder / "published.yaml").write_text(published)
    return codec, folder / "published.yaml"


@pytest.mark.parametrize("report_format", ["text", "markdown"])
def test_a_report_has_the_forecasts_and_keeps_its_exit_status(revised, report_format):
    codec, published = revised
    result = pdsgen("diff", published, spec_of(codec), "--format", report_format)
    assert result.status == 0
    assert "values are taken to be in degC, not K" in result.out
    assert "convert must be given values" in result.out
    assert "only new files differ" not in result.out
    assert "nothing breaks" not in result.out


def test_the_json_report_lists_them_beside_the_changes(revised):
    codec, published = revised
    report = json.loads(pdsgen("diff", published, spec_of(codec), "--format", "json").out)
    assert [change["effects"] for change in report["changes"]] == [["safe"], ["write"], ["write"]]
    programs = [(entry["name"], entry["outcome"]) for entry in report["programs"]]
    assert programs == [("X", "change_meaning"), ("MODE", "fail")]
    assert report["convert"] == [
        {
            "comparison": "Revision a → b",
            "place": "label",
            "name": "MODE",
            "outcome": "needs_values",
            "reason": "revision b needs a value for mode",
        }
    ]


def test_the_revisions_page_gives_the_reason_that_the_codec_gives(revised):
    codec, _ = revised
    reason = "revision b needs a value for mode"
    assert reason in (output_of(codec, "docs") / "revisions.md").read_text("utf-8")
    table = codec.Table(n=[1], x=[300.0])
    with pytest.raises(ValueError, match=reason):
        codec.Product.create(table, stem="P")
    with pytest.raises(ValueError, match=reason):
        codec.Product.create(table, stem="P", revision="a").convert("b")
