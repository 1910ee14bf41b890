"""Pointers in each form that PDS3 allows, against offsets worked out by hand."""

import pytest
from pdsgen.runtime import odl
from pdsgen.runtime.base import open_window
from pdsgen.runtime.label import Pointer, find_offset, read_pointer, spell_pointer

LINES = b"one\r\nthree\r\n\r\nlast"


def parse_pointer(text):
    return read_pointer(odl.parse(f"^TABLE = {text}\nEND\n".encode()).statements["^TABLE"])


@pytest.mark.parametrize(
    ("text", "pointer"),
    [
        ('"A.TAB"', Pointer("A.TAB")),
        ('("A.TAB")', Pointer("A.TAB")),
        ('("A.TAB", 12)', Pointer("A.TAB", 12)),
        ('("A.TAB", 601 <BYTES>)', Pointer("A.TAB", 601, in_bytes=True)),
        ("12", Pointer(None, 12)),
        ("601 <bytes>", Pointer(None, 601, in_bytes=True)),
    ],
)
def test_each_form_is_read(text, pointer):
    assert parse_pointer(text) == pointer


@pytest.mark.parametrize("text", ['""', "0", "1.5", "3 <KM>", '(3, "A.TAB")', '("A.TAB", 1, 2)'])
def test_a_malformed_pointer_is_not_guessed_at(text):
    assert parse_pointer(text) is None


@pytest.mark.parametrize(
    ("text", "record_bytes", "offset"),
    [("3", 80, 160), ("3 <BYTES>", 80, 2), ("1", None, 0), ("3", None, 12), ("4", None, 14)],
)
def test_records_have_one_length_or_are_lines(text, record_bytes, offset):
    assert find_offset(parse_pointer(text), record_bytes, open_window(LINES), len(LINES)) == offset


def test_a_line_that_is_not_there_lies_past_the_end():
    assert find_offset(parse_pointer("5"), None, open_window(LINES), len(LINES)) > len(LINES)


@pytest.mark.parametrize(
    ("file", "offset", "text"),
    [
        ("A.TAB", 0, '"A.TAB"'),
        ("A.TAB", 160, '("A.TAB", 3)'),
        ("A.TAB", 161, '("A.TAB", 162 <BYTES>)'),
        (None, 80, "2"),
    ],
)
def test_a_pointer_counts_records_where_it_can(file, offset, text):
    assert spell_pointer(file, offset, 80) == text
