"""Infinities and long integers that are spelled in the cells of reals, in synthetic tables."""

import json
import math

import numpy as np
import pytest
from pdsgen.runtime.layout import Column, parse_format
from pdsgen.runtime.rows import encode_value
from pdsgen.runtime.rows.bulk.plain_cells import decode_texts
from support import generate, spec_of, spreadsheet, toy

FIELDS = [("N", "ASCII_INTEGER"), ("GAIN", "ASCII_REAL")]


def test_delimited_infinities_are_read_and_go_through_json(tmp_path):
    text = "1,-inf\r\n2,Infinity\r\n3,+INF\r\n4,0.5\r\n"
    codec, label = spreadsheet(tmp_path, FIELDS, text, rows=4)
    product = codec.read(label)
    expected = [-math.inf, math.inf, math.inf, 0.5]
    assert product.table.gain.tolist() == expected
    data = json.loads(json.dumps(product.to_json(), allow_nan=False))
    assert codec.Product.from_json(data).table.gain.tolist() == expected


def test_an_infinity_makes_a_fixed_width_real_loose(tmp_path):
    column = ("GAIN", 1, 6, 'DATA_TYPE = ASCII_REAL; FORMAT = "F6.2"')
    codec, label = toy(tmp_path, [column], ["  1.25", "  -Inf"])
    assert codec.read(label).table.gain.tolist() == [1.25, -math.inf]


def test_an_infinity_may_be_a_word_for_a_missing_value(tmp_path):
    codec, label = spreadsheet(tmp_path, FIELDS, "1,Inf\r\n2,-Inf\r\n3,0.5\r\n", rows=3)
    spec = spec_of(codec).read_text().replace("name: GAIN", "name: GAIN, missing: [INF]")
    gains = generate(spec, tmp_path / "edited").read(label).table.gain
    np.testing.assert_array_equal(gains, [math.nan, -math.inf, 0.5])
    with pytest.raises(ValueError, match="means missing"):
        encode_value(Column("X", "x", 1, "F6.2", loose=True, missing=("INF",)), math.inf)


def test_a_long_integer_in_a_real_is_reported(tmp_path):
    text = "1,0.5\r\n2,-70000000000000001.0\r\n3,70000000000000000\r\n"
    codec, label = spreadsheet(tmp_path, FIELDS, text, rows=3, size=24)
    with pytest.warns(Warning, match="more digits than a real"):
        findings = codec.read(label).findings
    assert [finding.rows for finding in findings if finding.code == "digits-lost"] == [(2,)]


def test_the_plain_path_leaves_these_cells_to_the_grammar():
    texts = np.array([b"Inf", b"70000000000000001", b"7e16"])
    sure = decode_texts(parse_format("F20.1", loose=True), texts, np.zeros(3))
    assert sure.tolist() == [False, False, True]
