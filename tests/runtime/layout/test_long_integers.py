"""No long integer passes through a float unannounced. All the products are synthetic."""

import json
import math
import struct

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from jsonschema import Draft202012Validator
from pdsgen.emit.json_schema.columns import build_column_schema
from pdsgen.runtime.export import join_frames
from pdsgen.runtime.layout import (
    Column,
    TableData,
    convert_array,
    convert_for_joining,
    parse_format,
)
from pdsgen.runtime.rows import encode_value
from support import toy

LONG = 1_234_567_890_123_456_789
INTEGERS = Column("N", "n", 1, "I20", fills=(-1,))
REALS = Column("N", "n", 1, "E24.16")


def table_of(column, given):
    return TableData.of({"N": column}, {"N": given})


def held(column, given):
    return table_of(column, given).arrays["N"]


@pytest.mark.parametrize(
    "given",
    [
        [LONG, None],
        [LONG, math.nan],
        pa.array([LONG, None]),
        pa.chunked_array([[LONG], [None]], pa.uint64()),
        pa.array([LONG, None]).dictionary_encode(),
        pd.Series([LONG, None], dtype="Int64"),
        pd.Series([LONG, None], dtype="int64[pyarrow]"),
        pd.Series([LONG, pd.NA], dtype=object),
        pd.Series(pd.Categorical.from_codes([0, -1], [LONG])),
    ],
)
def test_an_integer_beside_a_missing_one_keeps_its_digits(given):
    assert held(INTEGERS, given).tolist() == [LONG, -(2**63)]


@pytest.mark.parametrize(
    "given", [pd.Series([LONG, None]), [float(LONG), LONG], np.array([2**24 + 1], np.float32)]
)
def test_a_float_that_may_be_a_rounded_integer_is_refused(given):
    with pytest.raises(ValueError, match=r"row 1 .* may have lost digits"):
        held(INTEGERS, given)


@pytest.mark.parametrize("given", [[LONG], [LONG, 0.5], np.array([LONG], np.uint64), [10**400]])
def test_a_real_column_refuses_an_integer_that_it_would_round(given):
    with pytest.raises(ValueError, match="whose digits a double can hold"):
        held(REALS, given)


def test_a_real_column_takes_round_integers_and_infinities():
    assert held(REALS, [-math.inf, 10**20, 10**23]).tolist() == [-math.inf, 1e20, 1e23]


def test_a_large_real_converts_to_an_integer():
    converted = convert_array(REALS, INTEGERS, np.array([2.0**60, math.nan, 2.6]))
    assert held(INTEGERS, converted).tolist() == [2**60, -(2**63), 3]


def test_long_integers_are_not_joined_with_reals():
    assert convert_for_joining(table_of(INTEGERS, [7, None]), {"N": REALS}).arrays["N"][0] == 7
    with pytest.raises(ValueError, match="would lose digits"):
        convert_for_joining(table_of(INTEGERS, [LONG]), {"N": REALS})


def test_a_column_that_some_products_lack_keeps_its_digits():
    frames = {"a": pd.DataFrame({"n": [LONG]}), "b": pd.DataFrame({"m": [1]})}
    assert int(join_frames(frames)["n"][0]) == LONG


def test_an_offset_count_reads_and_writes_exactly(tmp_path):
    counts = [0, 1, 4097, 2**52 + 1]
    rows = [struct.pack("<q", count - 2**63) for count in counts]
    codec, label = toy(tmp_path, [("N", 1, 8, f"DATA_TYPE = LSB_INTEGER; OFFSET = {2**63}")], rows)
    product = codec.read(label)
    assert product.table.n.tolist() == counts
    assert "digits-lost" not in [finding.code for finding in product.findings]
    column = Column("N", "n", 1, "LSB_INTEGER*8", offset=2.0**63)
    assert [encode_value(column, float(count)) for count in counts] == rows


def test_scaling_that_loses_digits_is_reported(tmp_path):
    column = ("N", 1, 8, "DATA_TYPE = MSB_INTEGER; SCALING_FACTOR = 0.001")
    codec, label = toy(tmp_path, [column], [struct.pack(">q", n) for n in (12, LONG)])
    with pytest.warns(Warning, match="more digits than a double"):
        findings = codec.read(label).findings
    assert [finding.row for finding in findings if finding.code == "digits-lost"] == [2]


def test_a_real_cell_knows_when_it_rounds_an_integer():
    cell = parse_format("F24.1")
    assert cell.loses_digits(b" -%d.0" % LONG)
    assert not cell.loses_digits(b"100000000000000000000.0")
    assert not cell.loses_digits(b"1.234567890123456789e18")


def test_an_integer_format_has_digits():
    with pytest.raises(ValueError, match="no room for 3 digits"):
        parse_format("I2.3")


def test_binary_text_ends_at_a_nul_and_keeps_its_bytes(tmp_path):
    rows = [b"STANDBY ", b"GO \0DBY\xff", b"\0O \0DBY "]
    codec, label = toy(tmp_path, [("MODE", 1, 8, "DATA_TYPE = CHARACTER")], rows)
    product = codec.read(label)
    assert product.table.mode.tolist() == ["STANDBY", "GO", ""]
    product.write(tmp_path / "copy")
    assert (tmp_path / "copy" / "T.TAB").read_bytes() == b"".join(rows)


def test_infinities_go_through_json(tmp_path):
    values = [math.inf, -math.inf, 1.5]
    rows = [struct.pack("<d", value) for value in values]
    codec, label = toy(tmp_path, [("GAIN", 1, 8, "DATA_TYPE = PC_REAL")], rows)
    data = json.loads(json.dumps(codec.read(label).to_json(), allow_nan=False))
    [table] = data["tables"].values()
    assert [row["gain"] for row in table] == ["Infinity", "-Infinity", 1.5]
    assert codec.Product.from_json(data).table.gain.tolist() == values


@pytest.mark.parametrize(
    ("column", "allowed"),
    [
        (Column("N", "n", 1, "PC_REAL*4"), ["Infinity", "-Infinity"]),
        (Column("N", "n", 1, "PC_REAL*4", range=(0, None)), ["Infinity"]),
        (Column("N", "n", 1, "VAX_REAL*4"), []),
        (REALS, []),
    ],
)
def test_the_schema_allows_the_infinities_that_a_column_holds(column, allowed):
    validator = Draft202012Validator(build_column_schema(column))
    texts = ["Infinity", "-Infinity", "Inf", "1"]
    assert [text for text in texts if validator.is_valid(text)] == allowed
