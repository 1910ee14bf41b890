"""The synthetic products beside the generated tests: their bytes, their values and their files."""

import json
import subprocess

import numpy as np
import pytest
from pdsgen.emit.tests import emit_tests
from pdsgen.emit.tests.plain_cells import spell_cell
from pdsgen.runtime.layout import Column
from pdsgen.spec.load import parse_spec
from support import assert_generated_tests_pass, generate, pdsgen

BINARY = "binary: true"
FIXED = "line_ending: CRLF"
DELIMITED = "line_ending: CRLF, delimiter: COMMA"


def make_spec(table, *columns, revisions="[{id: a}]"):
    listed = ", ".join(f"{{name: C{index}, {keys}}}" for index, keys in enumerate(columns))
    return (
        "language: 1\npackage: varied\nproduct: {title: Synthetic}\nlabel: {}\n"
        f"revisions: {revisions}\ntables:\n  TABLE: {{{table}, columns: [{listed}]}}\n"
    )


def expect(tmp_path, *arguments, **options):
    spec = parse_spec(make_spec(*arguments, **options).encode(), tmp_path / "spec.yaml")
    return json.loads(emit_tests(spec)["synthetic/a/expected.json"])


@pytest.mark.parametrize(
    ("format", "options", "stored", "cell"),
    [
        ("LSB_INTEGER*3", {}, -2, b"\xfe\xff\xff"),
        ("MSB_INTEGER*2", {"bits": (4, 8)}, -3, b"\x1d\x00"),
        ("PC_REAL*4", {}, 1.5, b"\x00\x00\xc0\x3f"),
        ("VAX_REAL*4", {}, 1.0, b"\x80\x40\x00\x00"),
        ("VAXG_REAL*8", {}, -1.0, b"\x10\xc0" + bytes(6)),
        ("IBM_REAL*4", {}, -118.625, b"\xc2\x76\xa0\x00"),
        ("I5.3", {}, -7, b" -007"),
        ("F4.3", {}, 0.25, b".250"),
        ("D10.3", {"exponent": "fortran"}, 12.3, b" 0.123D+02"),
        ("A3", {"quoted": True}, "ab", b'"ab "'),
        ("YYYY-DDDTHH:MMZ", {}, np.datetime64("2004-12-31T23:59"), b"2004-366T23:59Z"),
    ],
)
def test_the_plain_speller_gives_known_bytes(format, options, stored, cell):
    assert spell_cell(Column("X", "x", 1, format, **options), stored) == cell


def test_values_reach_the_extremes_beside_a_fill_and_the_ends_of_a_range(tmp_path):
    columns = ["format: MSB_INTEGER*2, fill: -32768", "format: F6.2", "format: I4, range: [-5, 70]"]
    values = expect(tmp_path, BINARY, *columns)["values"]
    assert {-32767, 32767, 0, None} <= set(values["TABLE/c0"])
    assert {-99.99, 999.99} <= set(values["TABLE/c1"])
    assert (min(values["TABLE/c2"]), max(values["TABLE/c2"])) == (-5, 70)


def test_no_two_items_have_the_same_values_even_if_they_are_flags(tmp_path):
    flags = "format: I1, items: 100, codes: {0: cold, 1: hot}"
    values = expect(tmp_path, FIXED, flags, "format: I2, items: 300")["values"]
    series = [*zip(*values["TABLE/c0"], strict=True), *zip(*values["TABLE/c1"], strict=True)]
    assert len(set(series)) == 400
    assert len(values["TABLE/c0"]) < 15


def test_each_code_fill_and_word_is_there(tmp_path):
    flag = "format: I2, codes: {3: low, 9: high}, fill: [-1, -2], missing: [NA]"
    expected = expect(tmp_path, DELIMITED, flag)
    assert set(expected["values"]["TABLE/c0"]) == {3, 9, None}
    assert expected["only_read"] == {"TABLE/c0": [None, None]}
    assert expected["facts"]["columns"]["TABLE/c0"]["codes"] == [[3, "low"], [9, "high"]]


def test_a_rule_that_leaves_room_for_few_rows_gets_few(tmp_path):
    table = f"{FIXED}, rules: [{{increasing: C0}}]"
    assert expect(tmp_path, table, "format: I1, range: [1, 3]")["values"]["TABLE/c0"] == [1, 2, 3]


def test_a_narrower_revision_refuses_the_extremes_and_takes_the_first_rows(tmp_path):
    expected = expect(tmp_path, FIXED, "format: {a: I6, b: I3}", revisions="[{id: a}, {id: b}]")
    [refusal] = expected["refusals"]
    [trip] = expected["trips"]
    assert refusal["target"] == "b"
    assert 3 <= trip["rows"] < len(expected["values"]["TABLE/c0"])


def test_a_changed_binary_file_is_named_and_a_dropped_revision_leaves_no_folder(tmp_path):
    spec = tmp_path / "spec.yaml"
    spec.write_text(make_spec(BINARY, "format: MSB_INTEGER*2", revisions="[{id: a}, {id: b}]"))
    assert pdsgen("generate", spec, "--out", tmp_path).status == 0
    folder = tmp_path / "tests/varied/synthetic"
    [table] = folder.glob("a/product/*.TAB")
    table.write_bytes(b"\0\1")
    result = pdsgen("generate", spec, "--out", tmp_path, "--check")
    assert result.status == 1
    assert f"differs: {table}" in result.out + result.err

    spec.write_text(make_spec(BINARY, "format: MSB_INTEGER*2"))
    assert pdsgen("generate", spec, "--out", tmp_path).status == 0
    assert sorted(path.name for path in folder.iterdir()) == [".gitattributes", "a"]


def test_git_keeps_the_line_ends_of_the_products(tmp_path):
    spec = tmp_path / "spec.yaml"
    spec.write_text(make_spec(FIXED, "format: I2"))
    assert pdsgen("generate", spec, "--out", tmp_path).status == 0
    (tmp_path / ".gitattributes").write_text("* text=auto eol=lf\n")
    [table] = tmp_path.glob("tests/varied/synthetic/a/product/*.TAB")

    def git(*arguments):
        return subprocess.check_output(["git", *arguments], cwd=tmp_path)

    git("init", "-q")
    git("add", str(table))
    assert git("show", f":{table.relative_to(tmp_path).as_posix()}") == table.read_bytes()


SPELLED = [
    "format: I20",
    "format: I4, scale: -0.1, offset: 200, range: [190, 300]",
    "format: F22.18, range: [1, 2]",
    "format: F8.2, loose: true, scale: 0.3, fill: [-99, -98], missing: [UNK]",
    "format: D23.16, exponent: fortran",
    "format: E10.3, range: [1.0e-20, 1.0e-18]",
    "format: A12",
    "format: YYYY-DDDTHH:MM:SS.ssssssssZ, impossible_times: carry",
]
PACKED = [
    "format: LSB_INTEGER*3, mask: 16#F0005A#",
    "format: MSB_INTEGER*8, offset: 9223372036854775808",
    "format: VAX_REAL*8, fill: [-1.0e32, 0.1]",
    "format: IBM_REAL*4, scale: 3",
    "format: {a: MSB_INTEGER*4, b: MSB_INTEGER*1}, items: {a: 2, b: 3}",
    "format: IEEE_REAL*8, unit: {a: km, b: m}",
    "format: MSB_INTEGER*2, unit: {b: K}, scale: {b: 0.1}, carry_over: {b: stored_numbers}",
    "format: MSB_INTEGER*1, codes: {a: {0: x, 1: y}, b: {5: p, 6: q}}, recode: {0: 6, 1: 5}",
]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("table", "columns"),
    [
        (FIXED, SPELLED),
        (DELIMITED + ", erratum: {rows_off_by: 1, reason: They count from 1.}", SPELLED),
        (BINARY, PACKED),
    ],
    ids=["fixed-width", "delimited", "binary"],
)
def test_the_generated_tests_of_awkward_columns_pass(table, columns, tmp_path):
    spec = make_spec(table, *columns, revisions="[{id: a}, {id: b}]")
    assert_generated_tests_pass(generate(spec, tmp_path))
