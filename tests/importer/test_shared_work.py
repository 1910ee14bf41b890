"""Loading a file and finding its lines only once changes no result."""

from codecs import BOM_UTF8

from hypothesis import given
from hypothesis import strategies as st
from pdsgen.importer.framing import TableText
from pdsgen.runtime.files import File, find_file
from pdsgen.runtime.reader import Extent, keep_loaded_files, open_data_file

PIECES = st.sampled_from(
    [b"\r\n", b"\n", b"\r", b" ", b"a", b"\t", b"\0", b"\x1a", b"\1", BOM_UTF8]
)


def make_extent(before, table, after=b""):
    content = before + table + after
    file = File("T", "T", len(content), lambda start, count: content[start : start + count])
    data = open_data_file(file, load=True, is_binary=True)
    return Extent(data, len(before), len(before) + len(table))


def load(path):
    return open_data_file(find_file(path), load=True).content


@given(*[st.lists(PIECES, max_size=12).map(b"".join)] * 3)
def test_the_importer_counts_the_lines_that_the_reader_counts(before, table, after):
    extent = make_extent(before, table, after)
    assert TableText(extent).count_lines() == extent.count_lines()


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
