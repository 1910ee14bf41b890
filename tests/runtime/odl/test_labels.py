"""The label language: every byte kept, real faults recovered from, and the rest refused."""

import codecs

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pdsgen.runtime import FormatError, odl
from pdsgen.runtime.odl import Quantity


@pytest.mark.parametrize(
    ("raw", "value"),
    [
        ("+440", 440),
        ("123.", 123.0),
        ("-.9981", -0.9981),
        ("-1.E-3", -0.001),
        ("31459e1", 314590.0),
        ("16#4B#", 75),
        ("2#-101#", -5),
        ("6.5 <km/s>", Quantity(6.5, "km/s")),
        ("'N/A'", "N/A"),
        ("MARS /* a comment */", "MARS"),
        ('"two\r\n   lines"', "two lines"),
        ('"hyphen-\r\n   ated"', "hyphenated"),
        ('"holds /* no */ comment"', "holds /* no */ comment"),
        ("2004-366T01:02:03.5Z", np.datetime64("2004-12-31T01:02:03.500")),
        ("2004-02-29", np.datetime64("2004-02-29")),
        ("((1, 2),\r\n (3 <m>, A))", ((1, 2), (Quantity(3, "m"), "A"))),
        ('{A, "B, C"}', frozenset({"A", "B, C"})),
        ('("F.TAB", 512 <BYTES>)', ("F.TAB", Quantity(512, "BYTES"))),
    ],
)
def test_values(raw, value):
    document = odl.parse(f"ns:Key = {raw}\r\nEND\r\n".encode())
    assert (document["NS:KEY"], type(document["ns:key"])) == (value, type(value))
    assert document.findings == ()


def test_blocks_nest_and_reading_stops_at_end():
    data = b"OBJECT = A\nGROUP = B\nX = 1\nEND_GROUP\nEND_OBJECT = A\nY = 2\nEND\n\xff\xfe rows = ("
    document = odl.parse(data)
    assert (document["A"]["B"]["X"], document["X"], list(document)) == (1, 1, ["A", "Y"])
    assert bytes(document) == data


@pytest.mark.parametrize(
    ("data", "value", "code"),
    [
        (b'A = "54" east, 7" north"\nB = 1\nEND\n', '54" east, 7" north', "inner-quote"),
        (b"A =\nB = 1\nEND\n", None, "empty-value"),
        (b"A = TWO WORDS\nB = 1\nEND\n", "TWO WORDS", "label-repaired"),
        (codecs.BOM_UTF8 + b"A = X\nB = 1\nEND\n", "X", "stray-bytes"),
        (b"A = X\nB = 1\nEND\n\0\0\0\x1a", "X", "stray-bytes"),
        ("A = X\nB = 1\nEND\n".encode("utf-16"), "X", "encoding"),
        ('A = "5°"\nB = 1\nEND\n'.encode(), "5°", "encoding"),
        ('A = "5°"\nB = 1\nEND\n'.encode("cp1252"), "5°", "encoding"),
        (b"A\t=\tX\rB = 1\rEND\r", "X", None),
    ],
)
def test_real_faults_are_recovered_from(data, value, code):
    document = odl.parse(data)
    assert (document["A"], document["B"], bytes(document)) == (value, 1, data)
    assert [each.code for each in document.findings] == [code] * bool(code)
    document["B"] = 7
    assert sum(a != b for a, b in zip(bytes(document), data, strict=True)) == 1


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b'A = 1\nB = "open\nC = 2\n', "f:2: .*no closing quotation mark"),
        (b"A = 1\nB = (1, 2\nC = 2\nEND\n", "f:2: .*brackets of B"),
        (b"A = 1\nOBJECT = T\nB = 2\n", "ends inside OBJECT = T"),
        (b"A = 1\n\n=?\nEND\n", "f:3: "),
        (b"<!DOCTYPE html><html>", "an HTML page"),
    ],
)
def test_what_has_no_one_reading_is_refused(data, message):
    with pytest.raises(FormatError, match=message):
        odl.parse(data, "f")


PIECES = ['"', "'", "(", ")", "{", "}", "/*", "*/", "=", "\n", "\r", " ", ",", "<", ">", "A", "1"]
PIECES += ["END", "OBJECT", "END_OBJECT", "A = ", "\nB = ", "#", "\0", "\xe9", "2001-01-01", "-"]


@given(st.lists(st.sampled_from(PIECES), max_size=25))
def test_any_text_is_kept_or_refused(pieces):
    data = "".join(["K = ", *pieces]).encode("latin-1")
    try:
        document = odl.parse(data)
    except FormatError as error:
        assert error.findings[0].line
        return
    assert bytes(document) == data
    for block in document.walk():
        for statement in block.statements.values():
            assert (statement.value is None) == (not statement.raw)
