"""Objects of LINES and LINE_SAMPLES are read, checked and written as tables."""

import re
from dataclasses import replace

import numpy as np
import pdr
import pytest
from pdsgen.runtime import odl
from pdsgen.spec.load import parse_spec
from pdsgen.spec.problems import SpecError
from support import SPECS, assert_generated_tests_pass, contents, generate

SPEC = (SPECS / "spectra.yaml").read_text().replace("format: attached", "format: detached")
RADIANCE = [[0.5, 1, np.nan], [2, 2.5, 3]]


@pytest.fixture(scope="module")
def codec(tmp_path_factory):
    return generate(SPEC, tmp_path_factory.mktemp("spectra"))


@pytest.fixture
def path(codec, tmp_path):
    product = codec.Product.create(
        codec.Table(scan=[1, 2]),
        radiance=codec.Radiance(radiance=RADIANCE),
        quality=codec.Quality(dead=[[1, 0, 0], [0, 0, 1]], gain=[[0, 1, 2], [3, 0, 1]]),
        dark=codec.Dark(dark=[[7, 8]]),
        stem="A",
        revision="1",
    )
    return product.write(tmp_path / "new")


def read_object(path, name):
    block = odl.parse(path.read_bytes())[name]
    return {item.name: item.value for item in block.items}


def set_keyword(path, name, keyword, raw):
    """Change an object's keyword, and return the number of its line."""
    document = odl.parse(path.read_bytes())
    block = document[name]
    odl.edit_statement(block, block.statements.get(keyword), keyword, raw)
    path.write_bytes(bytes(document))
    block = odl.parse(path.read_bytes())[name]
    return block.statements.get(keyword, block).line


def list_faults(codec, path):
    findings = codec.validate(path, revision="1").findings
    return [finding for finding in findings if finding.severity != "note"]


def test_a_new_label_states_lines_and_samples(path):
    assert read_object(path, "RADIANCE") == {
        "LINES": 2,
        "LINE_SAMPLES": 3,
        "SAMPLE_TYPE": "MSB_UNSIGNED_INTEGER",
        "SAMPLE_BITS": 16,
        "UNIT": "W",
        "SCALING_FACTOR": 0.5,
        "OFFSET": 0,
        "MISSING_CONSTANT": 999,
        "VALUE_KIND": "RADIANCE",
    }
    dark = read_object(path, "DARK")
    assert (dark["LINE_PREFIX_BYTES"], dark["LINE_SUFFIX_BYTES"]) == (2, 1)
    assert (dark["SAMPLE_BIT_MASK"], dark["SCALING_FACTOR"]) == (15, 8)


def test_a_product_reads_and_writes_back_the_same(codec, path, tmp_path):
    product = codec.read(path)
    assert [finding.code for finding in product.findings] == ["erratum"]
    np.testing.assert_array_equal(product.tables["RADIANCE"].radiance, RADIANCE)
    assert product.tables["QUALITY"].gain.tolist() == [[0, 1, 2], [3, 0, 1]]
    assert contents(product.write(tmp_path / "copy").parent) == contents(path.parent)


def test_pdr_reads_the_pds3_dialect(codec, path, tmp_path):
    standard = codec.read(path).write(tmp_path / "pds3", dialect="pds3")
    assert codec.read(standard).findings == ()
    assert "SCALING_FACTOR" not in read_object(standard, "DARK")
    # pdr goes by an object's name to tell how to read it.
    standard.write_bytes(re.sub(rb"\b(RADIANCE|QUALITY)\b", rb"\1_IMAGE", standard.read_bytes()))
    data = pdr.read(standard)
    assert data["RADIANCE_IMAGE"].tolist() == [[1, 2, 999], [4, 5, 6]]
    assert data["QUALITY_IMAGE"].tolist() == [[0x8000, 1, 2], [3, 0, 0x8001]]


def test_lines_and_later_pointers_follow_a_slice(codec, path, tmp_path):
    product = codec.read(path)
    edited = replace(product, radiance=product.radiance[1:]).write(tmp_path / "edited")
    assert read_object(edited, "RADIANCE") == read_object(path, "RADIANCE") | {"LINES": 1}
    copy = codec.read(edited)
    assert copy.radiance.radiance.tolist() == RADIANCE[1:]
    assert copy.quality.dead.tolist() == product.quality.dead.tolist()


def test_a_conversion_restates_the_samples_and_carries_the_rest(codec, path, tmp_path):
    set_keyword(path, "RADIANCE", "MAXIMUM", "3")
    set_keyword(path, "RADIANCE", "NOTE", '"Seen at night."')
    converted = codec.read(path).convert("2").write(tmp_path / "converted")
    changes = {"SAMPLE_TYPE": "LSB_INTEGER", "SAMPLE_BITS": 32}
    assert read_object(converted, "RADIANCE") == read_object(path, "RADIANCE") | changes
    product = codec.read(converted)
    assert product.revision == "2"
    np.testing.assert_array_equal(product.radiance.radiance, RADIANCE)


def test_a_revision_may_describe_the_same_rows_by_columns(path, tmp_path):
    spec = SPEC.replace("lines_of_samples: true", "lines_of_samples: {1: true, 2: false}")
    codec = generate(spec.replace("2: LSB_INTEGER*4", "2: MSB_UNSIGNED_INTEGER*2"), tmp_path)
    by_columns = codec.read(path).convert("2").write(tmp_path / "columns")
    stated = odl.parse(by_columns.read_bytes())["RADIANCE"]
    assert (stated["ROWS"], stated["ITEMS"]) == (2, 3)
    assert "LINES" not in stated

    product = codec.read(by_columns)
    assert product.revision == "2"
    assert contents(product.convert("1").write(tmp_path / "lines").parent) == contents(path.parent)


@pytest.mark.slow
def test_the_generated_tests_pass(codec):
    assert_generated_tests_pass(codec)


@pytest.mark.parametrize(
    ("name", "keyword", "raw", "code"),
    [
        ("RADIANCE", "LINES", None, "keyword-missing"),
        ("RADIANCE", "LINES", "MANY", "bad-value"),
        ("RADIANCE", "LINE_SAMPLES", "4", "column-moved"),
        ("RADIANCE", "LINE_SAMPLES", None, "column-differs"),
        ("RADIANCE", "SAMPLE_BITS", "12", "column-moved"),
        ("RADIANCE", "SAMPLE_TYPE", "LSB_UNSIGNED_INTEGER", "column-type"),
        ("RADIANCE", "SAMPLE_TYPE", "MSB_INTEGER", "column-type"),
        ("RADIANCE", "SAMPLE_TYPE", None, "column-type"),
        ("RADIANCE", "SCALING_FACTOR", "0.25", "column-scaling"),
        ("RADIANCE", "SCALING_FACTOR", '"N/A"', "column-scaling"),
        ("RADIANCE", "OFFSET", "1", "column-scaling"),
        ("RADIANCE", "UNIT", "kW", "column-differs"),
        ("RADIANCE", "MISSING_CONSTANT", "0", "column-differs"),
        ("RADIANCE", "LINE_PREFIX_BYTES", "2", "column-moved"),
        ("RADIANCE", "SAMPLE_BIT_MASK", "2#111#", "column-scaling"),
        ("RADIANCE", "SAMPLE_BIT_MASK", "SOME", "keyword-unheeded"),
        ("RADIANCE", "BANDS", "2", "unsupported"),
        ("RADIANCE", "ENCODING_TYPE", "HUFFMAN", "unsupported"),
        ("RADIANCE", "STRETCH", "2", "keyword-unheeded"),
        ("QUALITY", "SAMPLE_TYPE", "LSB_UNSIGNED_INTEGER", "column-type"),
        ("QUALITY", "SCALING_FACTOR", "2", "column-scaling"),
        ("DARK", "LINE_SUFFIX_BYTES", "3", "column-moved"),
    ],
)
def test_a_misstatement_is_reported_by_its_keyword_and_line(codec, path, name, keyword, raw, code):
    line = set_keyword(path, name, keyword, raw)
    [finding] = list_faults(codec, path)
    assert (finding.code, finding.line) == (code, line)
    assert keyword in str(finding)


@pytest.mark.parametrize(
    ("name", "keyword", "raw"),
    [
        ("RADIANCE", "OFFSET", '"N/A"'),
        ("RADIANCE", "BANDS", "1"),
        ("RADIANCE", "SAMPLE_TYPE", "UNSIGNED_INTEGER"),
        ("RADIANCE", "SAMPLE_BIT_MASK", "16#FFFF#"),
        ("QUALITY", "SCALING_FACTOR", '"N/A"'),
        ("QUALITY", "SAMPLE_TYPE", "MSB_INTEGER"),
    ],
)
def test_another_way_to_say_the_same_is_accepted(codec, path, name, keyword, raw):
    set_keyword(path, name, keyword, raw)
    assert list_faults(codec, path) == []


@pytest.mark.parametrize("lines", ["1", "3"])
def test_a_wrong_number_of_lines_is_an_error(codec, path, lines):
    set_keyword(path, "RADIANCE", "LINES", lines)
    [finding] = list_faults(codec, path)
    assert finding.code == "row-count"
    assert f"LINES = {lines}" in finding.message


def test_an_erratum_excuses_a_wrong_size_and_type(path, tmp_path):
    misstated = "{SCALING_FACTOR: 8, LINE_SAMPLES: 5, SAMPLE_BITS: 12, SAMPLE_TYPE: MSB_INTEGER}"
    codec = generate(SPEC.replace("{SCALING_FACTOR: 8}", misstated), tmp_path)
    set_keyword(path, "DARK", "LINE_SAMPLES", "5")
    set_keyword(path, "DARK", "SAMPLE_BITS", "12")
    set_keyword(path, "DARK", "SAMPLE_TYPE", "MSB_INTEGER")
    product = codec.read(path)
    assert [finding.code for finding in product.findings] == ["erratum"] * 4
    assert product.dark.dark.tolist() == [[7, 8]]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("{VALUE_KIND: RADIANCE}", "{LINES: 3}", "LINES is derived"),
        ("{1: MSB_UNSIGNED_INTEGER*2, 2: LSB_INTEGER*4}", "I5", "holds binary numbers"),
        ("[15, 16], items: 3", "[15, 16], items: 3, start: 7", "does not share the samples"),
        ("items: 2", "items: 2\n        item_offset: 2", "nothing between the samples"),
        ("suffix: 1", "after: 1", '"prefix" and "suffix"'),
        ("suffix: 1", "column_keywords: [UNIT]", 'has no "column_keywords"'),
        ("{SCALING_FACTOR: 8}", "{BYTES: 8}", "sample keyword"),
    ],
)
def test_a_spec_that_no_such_label_can_state_is_refused(tmp_path, old, new, message):
    with pytest.raises(SpecError, match=re.escape(message)):
        parse_spec(SPEC.replace(old, new).encode(), tmp_path / "spectra.yaml")
