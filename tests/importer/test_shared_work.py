"""Loading a file and finding its lines only once changes no result."""

from codecs import BOM_UTF8
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pdsgen.importer.framing import TableText
from pdsgen.importer.framing.lines import find_even_lines
from pdsgen.runtime.files import File, find_file
from pdsgen.runtime.reader import Extent, keep_loaded_files, open_data_file
from pdsgen.runtime.rows import LINE_END

PIECES = st.sampled_from(
    [b"\r\n", b"\n", b"\r", b" ", b"a", b"\t", b"\0", b"\x1a", b"\1", BOM_UTF8]
)


def make_extent(content, start, end):
    file = File("T", "T", len(content), lambda start, count: content[start : start + count])
    data = open_data_file(file, load=True, is_binary=True)
    return Extent(data, start, end)


def load(path):
    return open_data_file(find_file(path), load=True).content


@given(*[st.lists(PIECES, max_size=12).map(b"".join)] * 3)
def test_the_importer_counts_the_lines_that_the_reader_counts(before, table, after):
    place = (before + table + after, len(before), len(before + table))
    text = TableText(*place)
    assert text.count_lines() == make_extent(*place).count_lines()
    assert text.content == table.removeprefix(BOM_UTF8).rstrip(b"\0\x1a")
    assert (b"\r\n" in text) == (b"\r\n" in table)


@pytest.mark.parametrize("width", [0, 1, 3])
@pytest.mark.parametrize("ending", [b"\r\n", b"\n", b"\r", b"\r\r\n"])
def test_even_lines_miss_no_odd_byte(width, ending):
    sound = (b"a" * width + ending) * 4
    assert list(find_even_lines(memoryview(sound))) == LINE_END.split(sound)
    for place, byte in product(range(len(sound)), b"\r\n\1a"):
        content = sound[:place] + bytes([byte]) + sound[place + 1 :]
        if lines := find_even_lines(memoryview(content)):
            assert list(lines) == LINE_END.split(content)
            assert b"\1" not in content


def test_a_file_is_kept_only_within_the_block(tmp_path):
    path = tmp_path / "T.TAB"
    path.write_bytes(b"1,2\r\n")
    with keep_loaded_files():
        first = load(path)
        assert load(path) is first
    assert load(path) is not first


def test_a_file_that_was_replaced_is_loaded_again(tmp_path):
    path = tmp_path / "T.TAB"
    path.write_bytes(b"1,2\r\n")
    with keep_loaded_files():
        load(path)
        (tmp_path / "NEW").write_bytes(b"3,4\r\n")
        (tmp_path / "NEW").replace(path)
        assert load(path) == b"3,4\r\n"
