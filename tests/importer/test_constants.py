"""Constants that mark missing values, in synthetic tables whose labels state them oddly."""

import math
from struct import pack

import numpy as np
import pytest
from support import assert_generated_tests_pass, codes, edit, grave, toy


def binary(folder, code, keywords, values):
    rows = [pack(code, value) for value in values]
    return toy(folder, [("X", 1, len(rows[0]), keywords)], rows)


def find_missing(product):
    return np.ma.masked_invalid(product.table.x).mask.tolist()


@pytest.mark.parametrize(
    ("code", "keywords", "stored", "manner"),
    [
        ("<h", "LSB_INTEGER; SCALING_FACTOR = 0.01; NULL_CONSTANT = -99.99", -9999, "in scaled"),
        ("B", "UNSIGNED_INTEGER; OFFSET = -100; MISSING_CONSTANT = -100", 0, "in scaled"),
        (">i", "MSB_INTEGER; INVALID_CONSTANT = 4294967295", -1, "as a bit pattern"),
        ("B", "UNSIGNED_INTEGER; MISSING = -2", 254, "as a bit pattern"),
        (">H", "MSB_UNSIGNED_INTEGER; MISSING_CONSTANT = -9999", 9999, "with the other sign"),
        (">f", "IEEE_REAL; MISSING_CONSTANT = -1.0E39", -math.inf, "as infinite"),
    ],
)
def test_a_constant_that_fits_no_cell_is_read_otherwise(tmp_path, code, keywords, stored, manner):
    codec, label = binary(tmp_path, code, f"DATA_TYPE = {keywords}", [7, stored])
    product = codec.read(label)
    assert f"so it is read {manner}" in codec.remarks
    assert find_missing(product) == [False, True]
    assert not grave(product.findings)


def test_a_spelled_constant_may_be_in_scaled_units(tmp_path):
    keywords = "DATA_TYPE = ASCII_INTEGER; SCALING_FACTOR = 0.5; MISSING_CONSTANT = -49.5"
    codec, label = toy(tmp_path, [("X", 1, 3, keywords)], [" 12", "-99"])
    assert find_missing(codec.read(label)) == [False, True]


def test_a_constant_with_no_reading_is_told_of(tmp_path):
    codec, _ = binary(tmp_path, "B", "DATA_TYPE = UNSIGNED_INTEGER; NULL_CONSTANT = -999", [1, 2])
    assert "marks nothing as missing" in codec.remarks


def test_a_constant_that_fits_is_doubted_if_cells_hold_it_scaled(tmp_path):
    keywords = "DATA_TYPE = MSB_INTEGER; SCALING_FACTOR = 0.1; MISSING_CONSTANT = -999"
    codec, _ = binary(tmp_path, ">h", keywords, [4, 5, -9990])
    assert "cells hold it in scaled units, as -9990" in codec.remarks


@pytest.mark.parametrize("constant", ["16#7F800000#", '"INF"'])
def test_an_infinite_constant_is_read_and_written(tmp_path, constant):
    keywords = f"DATA_TYPE = PC_REAL; MISSING_CONSTANT = {constant}"
    codec, label = binary(tmp_path, "<f", keywords, [2.5, math.inf])
    written = codec.read(label).write(tmp_path / "new", dialect="pds3")
    assert b"= 16#7F800000#" in written.read_bytes()
    assert find_missing(codec.read(written)) == [False, True]
    assert not grave(codec.read(written).findings)
    assert_generated_tests_pass(codec)


def test_an_infinite_constant_marks_spelled_cells(tmp_path):
    keywords = 'DATA_TYPE = ASCII_REAL; MISSING_CONSTANT = "-Inf"'
    codec, label = toy(tmp_path, [("X", 1, 4, keywords)], [" 1.5", "-Inf"])
    assert np.isnan(codec.read(label).table.x).tolist() == [False, True]


def test_short_keywords_are_heeded_and_keep_their_roles(tmp_path):
    keywords = "DATA_TYPE = ASCII_INTEGER; INVALID = -7; UNKNOWN_CONSTANT = -8"
    codec, label = toy(tmp_path, [("X", 1, 2, keywords)], [" 3", "-7", "-8"])
    product = codec.read(label)
    assert find_missing(product) == [False, True, True]

    written = " ".join(product.write(tmp_path / "new", dialect="pds3").read_text().split())
    assert "INVALID_CONSTANT = -7 UNKNOWN_CONSTANT = -8" in written
    assert "MISSING_CONSTANT" not in written

    edit(label, b"INVALID = -7", b"INVALID = -6")
    assert "column-differs" in codes(label, codec)


def test_a_keyword_may_list_several_constants(tmp_path):
    keywords = "DATA_TYPE = MSB_INTEGER; INVALID_VALUE = (-200, -210)"
    codec, label = binary(tmp_path, ">h", keywords, [-210, 1, -200])
    assert find_missing(codec.read(label)) == [True, False, True]


@pytest.mark.parametrize(
    ("prose", "cells", "is_told"),
    [
        ('NOTE = "Dropouts appear as -1."', ["  12", "  -1", "  40"], True),
        ('DESCRIPTION = "9999 where the lamp was off."', ["9000", "9999", "  40"], True),
        ('DESCRIPTION = "0 when the sensor slept."', [" 280", "   0", " 291"], True),
        ('DESCRIPTION = "9999 where the lamp was off."', ["  12", "  13"], False),
        ('DESCRIPTION = "It runs from 0 to 360."', ["   0", " 359", " 360"], False),
        ('DESCRIPTION = "0 is off, and 1 is on."', ["   0", "   1"], False),
        ('DESCRIPTION = "11 is Doppler, 37 is range."', ["  11", "  37"], False),
    ],
)
def test_an_odd_extreme_that_the_prose_names_is_told_of(tmp_path, prose, cells, is_told):
    codec, _ = toy(tmp_path, [("X", 1, 4, f"DATA_TYPE = ASCII_INTEGER; {prose}")], cells)
    assert ("holds at its extreme" in codec.remarks) == is_told
