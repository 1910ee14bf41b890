"""A column or keyword whose unit, scaling or codes change in more than one revision."""

from pathlib import Path

import pytest
from pdsgen.diff.compare import compare_successive
from pdsgen.emit.docs.description import DESCRIPTION_PAGE, emit_description
from pdsgen.runtime.layout import find_conversion
from pdsgen.spec.load import parse_spec
from pdsgen.spec.problems import SpecError

SPEC = """\
language: 1
package: repeated
product: {title: A synthetic product}
revisions: [{id: a}, {id: b}, {id: c}]
label: {LABEL}
tables:
  TABLE: {binary: true, columns: [COLUMNS]}
"""
SAME = (1, 0)


def load(columns, label=""):
    text = SPEC.replace("LABEL", label).replace("COLUMNS", columns)
    return parse_spec(text.encode(), Path("s.yaml"))


def load_column(keys):
    return load(f"{{name: X, format: MSB_INTEGER*4, {keys}}}")


def list_columns(spec):
    return [revision.layout.tables[0].columns[0] for revision in spec.revisions]


def list_steps(versions):
    """List the factor and offset from a to b and from b to c, or None where there is none."""
    a, b, c = versions
    steps = find_conversion(a, b), find_conversion(b, c)
    return [step and (float(step.factor), float(step.offset)) for step in steps]


def check_warning(spec, words):
    assert [words in warning for warning in spec.warnings] == ([True] if words else [])


UNIT_CASES = [
    ("unit: {a: P, b: km, c: m}, unit_factor: {b: 2}", (2, 0), (1000, 0), ""),
    ("unit: {a: P, b: km, c: m}, unit_factor: 2", (2, 0), (1000, 0), ""),
    ("unit: {a: P, c: Q}, unit_factor: {a: 2}", SAME, (2, 0), ""),
    ("unit: {a: P, b: Q, c: R}, unit_factor: {b: 2, c: 2}", (2, 0), (2, 0), ""),
    ("unit: {a: P, b: Q, c: R}, unit_factor: 2", (2, 0), (2, 0), "by 2 in revision c too"),
    ("unit: {b: km, c: m}, unit_factor: 1000", (1000, 0), (1000, 0), "in revision b too"),
    ("unit: {a: km, b: m}, unit_factor: 100", (100, 0), SAME, "km becomes m by a factor of 1000"),
    ("unit: {a: degC, b: K}, unit_offset: 273", (1, 273), SAME, "and then +273.15"),
    ("unit: {a: rad, b: deg}, unit_factor: 57.296", (pytest.approx(57.296), 0), SAME, ""),
    ("unit: {a: P, b: K, c: mK}, unit_offset: {b: 2}", (1, 2), (1000, 0), ""),
    ("unit: {a: P, b: Q, c: R}, unit_offset: {b: 2}", (1, 2), None, ""),
    (
        "unit: {a: P, b: Q, c: R}, unit_factor: {b: 2, c: 4}, unit_offset: {b: 5}",
        (2, 5),
        (4, 0),
        "",
    ),
]
UNDECIDED_IN_B = "calibration in revision b, so its values cannot be converted"
SCALE_CASES = [
    ("scale: {b: 2}, unit: {b: km, c: m}, carry_over: {b: stored_numbers}", (2, 0), (1000, 0), ""),
    ("scale: {b: 2}, unit: {b: km, c: m}, carry_over: values", SAME, (1000, 0), ""),
    ("scale: {b: 2, c: 4}, carry_over: {b: stored_numbers}", (2, 0), SAME, ""),
    ("scale: {b: 2}, unit: {c: K}, carry_over: stored_numbers", (2, 0), SAME, ""),
    ("scale: {b: 2}, unit: {c: K}", None, SAME, UNDECIDED_IN_B),
    ("scale: {a: 1, b: 2}, unit: {c: K}", None, SAME, UNDECIDED_IN_B),
    ("scale: {b: 2}, unit: {c: K}, carry_over: {c: stored_numbers}", None, SAME, UNDECIDED_IN_B),
    ("scale: {c: 2}, unit: {b: K}", SAME, None, '"carry_over: {c: stored_numbers}"'),
    ("scale: {a: 2, c: null}, unit: {a: K, b: null}", SAME, None, "loses a calibration"),
    ("scale: {b: 2}", SAME, SAME, "X gains a scaling in revision b"),
    ("offset: {b: 200}, unit: K", SAME, SAME, '"carry_over: {b: values}"'),
    ("scale: {a: 1, b: 2}, unit: K", SAME, SAME, ""),
    ("offset: {a: 0, b: 200}", SAME, SAME, ""),
    ("scale: {b: 2}, unit: {a: km, b: m}", (1000, 0), SAME, ""),
    (
        "scale: {c: 4}, unit: {a: P, b: Q, c: R}, unit_factor: 2, carry_over: {c: stored_numbers}",
        (2, 0),
        (4, 0),
        "",
    ),
]


@pytest.mark.parametrize(("keys", "into_b", "into_c", "warning"), UNIT_CASES + SCALE_CASES)
def test_each_change_of_a_column_has_its_own_conversion(keys, into_b, into_c, warning):
    spec = load_column(keys)
    assert list_steps(list_columns(spec)) == [into_b, into_c]
    check_warning(spec, warning)


@pytest.mark.parametrize(("keys", "into_b", "into_c", "warning"), UNIT_CASES)
def test_a_keyword_follows_the_same_rule(keys, into_b, into_c, warning):
    spec = load("{name: X, format: I3}", label=f"GAIN: {{type: real, {keys}}}")
    keywords = []
    for revision in spec.revisions:
        keywords += [each for each in revision.layout.sections["label"] if each.name == "GAIN"]
    assert list_steps(keywords) == [into_b, into_c]
    check_warning(spec, warning)


def test_a_catalog_field_follows_a_change_in_a_revision_without_a_catalog():
    text = SPEC.replace("LABEL", "").replace("COLUMNS", "{name: X, format: I3}") + (
        "files: {catalog: {a: .CAT, b: null, c: .CAT}}\n"
        "catalog: {Gain: {type: real, unit: {a: P, b: Q}, unit_factor: 2, unit_offset: {b: 5}}}\n"
    )
    a, _, c = (each.layout.catalog for each in parse_spec(text.encode(), Path("s.yaml")).revisions)
    assert find_conversion(a[0], c[0]) == (2, 5)


def test_reals_that_are_packed_into_integers_need_no_warning():
    spec = load("{name: X, format: {a: IEEE_REAL*4, b: MSB_INTEGER*2}, scale: {b: 2}, unit: K}")
    assert spec.warnings == ()


def test_a_column_that_is_written_anew_can_say_what_carries_over():
    spec = load(
        "{name: X, format: I3, until: a}, "
        "{name: X, format: I3, since: b, scale: 2, unit: K, carry_over: stored_numbers}"
    )
    assert list_steps(list_columns(spec)) == [(2, 0), SAME]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        (
            "scale: {b: 2}, unit: {b: km, c: m}, carry_over: stored_numbers",
            'in revisions b and c, .* as in "carry_over: {b: stored_numbers}"',
        ),
        ("unit: {a: P, b: Q, c: R}, unit_offset: 5", 'as in "unit_offset: {b: 5}"'),
        ("scale: {b: 2}, carry_over: {c: stored_numbers}", "in revision c; name .* change: b"),
        ("unit: {a: P, c: Q}, unit_offset: {b: 5}", "in revision b; name .* change: c"),
    ],
)
def test_a_key_that_names_no_one_change_is_one_mistake(keys, message):
    with pytest.raises(SpecError, match=f"^s.yaml:7:[^\n]*{message}$"):
        load_column(keys)


@pytest.mark.parametrize(
    ("keys", "title"),
    [
        ("scale: {b: 2}, unit: {b: K}, carry_over: stored_numbers", "Carried over"),
        ("codes: {a: {0: cold}, b: {0: cool}}, recode: {0: 0}", "Recoded"),
    ],
)
def test_a_key_shows_only_in_the_revision_of_its_change(keys, title):
    spec = load_column(keys)
    has_key = [bool(column.carry_over or column.recode) for column in list_columns(spec)]
    pages = [emit_description(spec, revision)[DESCRIPTION_PAGE] for revision in spec.revisions]
    assert has_key == [f"*{title}:*" in page for page in pages] == [False, True, False]
    assert not compare_successive(*spec.revisions[1:])
