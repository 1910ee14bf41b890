"""`pdsgen import`, on synthetic products that each have one of the traits of real ones."""

from types import SimpleNamespace

import numpy as np
import pytest
from products import assert_holds, slice_rows
from support import (
    assert_generated_tests_pass,
    assert_passes_ruff_and_mypy,
    codes,
    contents,
    edit,
    generate,
    pdsgen,
)


def column(name, data_type, start, size, *more):
    terms = [
        f'NAME = "{name}"',
        f"DATA_TYPE = {data_type}",
        f"START_BYTE = {start}",
        f"BYTES = {size}",
    ]
    return "\n".join(["OBJECT = COLUMN", *terms, *more, "END_OBJECT = COLUMN\n"])


def integer(*terms):
    return column(terms[0], "ASCII_INTEGER", *terms[1:])


def real(*terms):
    return column(terms[0], "ASCII_REAL", *terms[1:])


def text(*terms):
    return column(terms[0], "CHARACTER", *terms[1:])


def table(rows, columns, name="TABLE", size=None):
    counts = f"ROWS = {len(rows)}\nROW_BYTES = {size or len(rows[0]) + 2}\n"
    return f"OBJECT = {name}\nINTERCHANGE_FORMAT = ASCII\n{counts}{columns}END_OBJECT = {name}\n"


def crlf(lines):
    return "".join(line + "\r\n" for line in lines).encode("latin-1")


def write(folder, rows, columns, more="", stem="P", size=None):
    folder.mkdir(parents=True, exist_ok=True)
    head = f'PDS_VERSION_ID = PDS3\nDATA_SET_ID = "SYNTHETIC"\n^TABLE = "{stem}.TAB"\n{more}'
    (folder / f"{stem}.LBL").write_bytes(
        crlf(f"{head}{table(rows, columns, size=size)}END".split("\n"))
    )
    (folder / f"{stem}.TAB").write_bytes(crlf(rows))
    return folder / f"{stem}.LBL"


@pytest.fixture
def imported(tmp_path):
    def run(*labels):
        """Import, generate, read the first product, and see that it goes back unchanged."""
        result = pdsgen("import", *labels, "--package", "found", "-o", tmp_path / "found.yaml")
        assert result.status == 0, result.err
        spec = (tmp_path / "found.yaml").read_text()
        codec = generate(spec, tmp_path / "codec")
        product = codec.read(labels[0])
        copies = contents(product.write(tmp_path / "copy").parent)
        originals = contents(labels[0].parent)
        assert all(originals.get(name, data) == data for name, data in copies.items())
        assert codec.read(product.write(tmp_path / "pds3", dialect="pds3")).tables == product.tables
        return SimpleNamespace(codec=codec, product=product, told=result.out, spec=spec)

    return run


def values(found, name="TABLE"):
    table = found.product.tables[name]
    return [table[each].tolist() for each in table.columns]


A_B = integer("A", 1, 2) + integer("B", 4, 2)
CONTAINER = "OBJECT = CONTAINER\nSTART_BYTE = 1\nBYTES = 6\nREPETITIONS = 2\n{}END_OBJECT\n"
CASES = {
    "commas": ([" 1, 2", "-3,44"], A_B, [[1, -3], [2, 44]], ""),
    "tabs": ([" 1\t 2"], A_B, [[1], [2]], ""),
    "nothing between": (["1234"], integer("A", 1, 2) + integer("B", 3, 2), [[12], [34]], ""),
    "out of order": ([" 1  2"], integer("B", 4, 2) + integer("A", 1, 2), [[1], [2]], ""),
    "hyphens that are no signs": (["12-34", "56-78"], A_B, [[12, 56], [34, 78]], ""),
    "quotes outside": (['"a b ",1'], text("A", 2, 4) + integer("B", 8, 1), [["a b"], [1]], ""),
    "quotes inside": (['"a b ",1', '"c"   ,2'], text("A", 1, 6), [["a b", "c"]], "not read"),
    "items": (
        ["1.5,2.5"],
        real("A", 1, 7, "ITEMS = 2", "ITEM_BYTES = 3", "ITEM_OFFSET = 4"),
        [[[1.5, 2.5]]],
        "",
    ),
    "container": ([" 1, 2, 3, 4,"], CONTAINER.format(A_B), [[[1, 3]], [[2, 4]]], ""),
    "ragged numbers": (
        ["1.5   ", "  2e3 ", "    -7"],
        real("A", 1, 6, "FORMAT = F6.2"),
        [[1.5, 2e3, -7]],
        'decimal points, but none in row 3 ("-7")',
    ),
    "words": (["  1", "UNK", "   ", "N/A"], integer("A", 1, 3), [[1, None, None, None]], ""),
    "constants": (
        ["-1", "-2", " 3"],
        integer("A", 1, 2, "MISSING_CONSTANT = -1", "INVALID_CONSTANT = -2.0"),
        [[None, None, 3]],
        "",
    ),
    "a constant that is a word": (
        ["--", " 3"],
        integer("A", 1, 2, 'NULL_CONSTANT = "--"'),
        [[None, 3]],
        "",
    ),
    "a constant too wide": (
        [" 3"],
        integer("A", 1, 2, "MISSING_CONSTANT = -999"),
        [[3]],
        "MISSING_CONSTANT = -999",
    ),
    "scaling": (["10"], integer("A", 1, 2, "SCALING_FACTOR = 0.5", "OFFSET = 1"), [[6.0]], ""),
    "too narrow": (
        ["242.05 1"],
        real("A", 1, 5) + integer("B", 8, 1),
        [[242.05], [1]],
        "BYTES = 5",
    ),
    "sign cut off": (
        ["1  2.5", "1-12.5", "1 -2.5"],
        integer("A", 1, 1) + real("B", 3, 4),
        [[1, 1, 1], [2.5, -12.5, -2.5]],
        "START_BYTE = 3",
    ),
    "text cut off": (['"AB CD"', '"AB   "'], text("A", 2, 2), [["AB CD", "AB"]], "BYTES = 2"),
    "starts at the quote": (['"ABC"'], text("A", 1, 3), [["ABC"]], "START_BYTE = 1"),
    "takes in the comma": (
        ["12,34"],
        integer("A", 1, 3) + integer("B", 4, 2),
        [[12], [34]],
        "BYTES = 3",
    ),
    "takes in the line end": (["12"], integer("A", 1, 4), [[12]], "BYTES = 4"),
    "a unit after the value": (["12km"], integer("A", 1, 2), [[12]], "not read"),
    "reals for integers": (["  1", "2.5"], integer("A", 1, 3), [[1, 2.5]], '"ASCII_INTEGER"'),
    "text for numbers": (["ON ", "OFF"], real("A", 1, 3), [["ON", "OFF"]], '"ASCII_REAL"'),
    "too many digits": (["1" * 25], integer("A", 1, 25), [["1" * 25]], '"ASCII_INTEGER"'),
    "digits as text": (["007"], text("A", 1, 3), [["007"]], ""),
    "a clock that is no time": (["12:30"], column("A", "TIME", 1, 5), [["12:30"]], '"TIME"'),
    "a fill in prose": (
        ["-999"],
        integer("A", 1, 4, 'DESCRIPTION = "Missing is -999."'),
        [[-999]],
        "fill: -999",
    ),
    "an implied point": (
        ["1234"],
        real("A", 1, 4, "FORMAT = F4.2"),
        [[1234]],
        "no cell has a decimal point",
    ),
}


@pytest.mark.parametrize(("rows", "columns", "expected", "told"), CASES.values(), ids=CASES)
def test_a_trait_of_real_tables(imported, rows, columns, expected, told, tmp_path):
    found = imported(write(tmp_path / "in", rows, columns))
    assert values(found) == expected
    assert told in found.told if told else found.told.startswith("Wrote")


def test_the_altitude_erratum_is_found(imported, label, table_file):
    found = imported(label)
    assert "erratum: TABLE, ALTITUDE: the label says BYTES = 6." in found.told
    assert "label_says: {BYTES: 6}" in found.spec
    assert_holds(
        found.codec.read(label, raw=True).table[:15], slice_rows(table_file.read_bytes()[: 15 * 93])
    )


def test_times_keep_the_precision_of_the_file(imported, tmp_path):
    rows = ["2004-366T23:59:59.123456 2004-02-29", "2004-001T00:00           N/A       "]
    columns = column("A", "TIME", 1, 24) + column("B", "DATE", 26, 10)
    table = imported(write(tmp_path / "in", rows, columns)).product.table
    assert list(map(str, table.a)) == ["2004-12-31T23:59:59.123456", "2004-01-01T00:00:00.000000"]
    assert list(map(str, table.b)) == ["2004-02-29", "NaT"]


@pytest.mark.filterwarnings("ignore:.*not ASCII")
def test_names_that_python_cannot_take(imported, tmp_path):
    names = [
        "CLASS",
        "SPARE",
        "SPARE",
        "2ND",
        "B+",
        "B-",
        "%",
        "RAW",
        "NO",
        "L",
        "Ångström",
        "X" * 120,
    ]
    columns = "".join(integer(name, n + 1, 1) for n, name in enumerate(names))
    more = 'CLASS = A\nSTEM = B\nTABLE = C\nNS:KEY = (1 <m>, 2)\nNOTE = "a "b" c"\nEMPTY = ""\n'
    found = imported(write(tmp_path / "in", ["123456789012"], columns, more))
    table = found.product.table
    assert (table.class_[0], table["SPARE_2"][0], table.column_2nd[0], table.b_2[0]) == (1, 3, 4, 6)
    assert_generated_tests_pass(found.codec)
    assert_passes_ruff_and_mypy(found.codec)


def test_a_wrong_row_length(imported, tmp_path):
    found = imported(write(tmp_path / "in", [" 1  2"] * 3, A_B, size=9))
    assert "ROW_BYTES = 9. Rows have 7 bytes" in found.told


def test_rows_with_no_line_end(imported, tmp_path):
    label = write(tmp_path / "in", [" 1  2", " 3  4"], A_B, size=5)
    label.with_suffix(".TAB").write_bytes(b" 1  2 3  4")
    assert values(imported(label)) == [[1, 3], [2, 4]]


def test_a_header_that_the_label_does_not_mention(imported, tmp_path):
    label = write(tmp_path / "in", [" 1  2"], A_B)
    label.with_suffix(".TAB").write_bytes(crlf(["Titles", " A  B", " 1  2"]))
    assert values(imported(label)) == [[1], [2]]


def test_a_prefix_and_a_suffix(imported, tmp_path):
    columns = "ROW_PREFIX_BYTES = 3\nROW_SUFFIX_BYTES = 4\n" + A_B
    found = imported(write(tmp_path / "in", ["00111 2277", "00233 4488"], columns, size=5))
    assert (values(found), found.told[:5]) == ([[11, 33], [22, 44]], "Wrote")


def test_a_format_file_in_the_volumes_label_folder(imported, tmp_path):
    label = write(tmp_path / "volume/data/2004", [" 1  2"], '^STRUCTURE = "ROWS.FMT"\n')
    (tmp_path / "volume/label").mkdir()
    (tmp_path / "volume/label/rows.fmt").write_text(A_B)
    assert values(imported(label)) == [[1], [2]]


@pytest.mark.parametrize("ending", [b"\r\n", b"\n"])
def test_an_attached_label_with_two_tables_and_an_image(imported, ending, tmp_path):
    one, two = [" 1  2   "], [" 3  4   ", " 5  6   "]
    head = "PDS_VERSION_ID = PDS3\nRECORD_TYPE = FIXED_LENGTH\n"
    head += "RECORD_BYTES = 10\nLABEL_RECORDS = 100\n"
    head += '^HK_TABLE = 101\n^TIME_SERIES = 1011 <BYTES>\n^IMAGE = "P.IMG"\n'
    head += table(one, A_B, "HK_TABLE") + table(two, A_B, "TIME_SERIES")
    data = crlf(f"{head}OBJECT = IMAGE\nLINES = 1\nEND_OBJECT\nEND".split("\n")).ljust(998)
    (tmp_path / "in").mkdir()
    (tmp_path / "in/p.dat").write_bytes((data + crlf(["", *one, *two])).replace(b"\r\n", ending))
    found = imported(tmp_path / "in/p.dat")
    assert (values(found, "HK_TABLE"), list(found.product.table.b)) == ([[1], [2]], [4, 6])
    assert "IMAGE is not a table of columns, and is left alone" in found.told
    assert_generated_tests_pass(found.codec)


def test_a_table_inside_a_file_object(imported, tmp_path):
    label = write(tmp_path / "in", [" 1  2"], A_B)
    edit(label, b'^TABLE = "P.TAB"', b'OBJECT = FILE\r\nFILE_NAME = "p.tab"\r\nFILE_RECORDS = 1')
    edit(label, b"END\r\n", b"END_OBJECT = FILE\r\nEND\r\n")
    assert values(imported(label)) == [[1], [2]]


def test_one_label_gives_a_codec_for_its_siblings(imported, tmp_path):
    more = "TARGET_NAME = IO\nEXPOSURE = 5\nPRODUCT_ID = 1\nSTOP_TIME = UNK\nNOTE = A\n"
    codec = imported(write(tmp_path / "in", [" 1  2 x"], A_B, more)).codec
    more = "TARGET_NAME = SUN\nEXPOSURE = 0.5\nPRODUCT_ID = B2\nSTOP_TIME = 2001-01-01\n"
    sibling = write(tmp_path / "in", ["-3 44 y", "5  6  z"], A_B, more, "Q")
    product = codec.read(sibling)
    assert (list(product.table.a), product.label.exposure) == ([-3, 5], 0.5)
    assert product.label.stop_time == np.datetime64("2001-01-01")
    edit(sibling, b"SYNTHETIC", b"ANOTHER")
    assert codes(sibling, codec) == ["wrong-constant"]


def test_several_labels_tell_constants_from_what_varies(imported, tmp_path):
    first = write(tmp_path / "in", [" 1  2"], A_B, "TARGET_NAME = IO\nORBIT = 1\nNOTE = A\n")
    second = write(tmp_path / "in", [" 3 .5"], A_B, "TARGET_NAME = IO\nORBIT = 2\n", "Q")
    found = imported(first, second)
    for line in ("TARGET_NAME: {constant: IO", "ORBIT: {type: integer, example", "NOTE: {optional"):
        assert line in found.spec
    assert found.codec.read(second).table.b[0] == 0.5


def refusal(*labels):
    spec = labels[0].with_name("s.yaml")
    result = pdsgen("import", *labels, "--package", "found", "-o", spec)
    assert (result.status, spec.exists()) == (1, False)
    return result.err


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (b"ROWS", b'^STRUCTURE = "X.FMT"\nROWS', '"X.FMT" is neither beside'),
        (b'"P.TAB"', b'"Q.TAB"', "Q.TAB is missing"),
        (b"START_BYTE = 4", b"START_BYTE = 1", "A and B overlap"),
        (b"START_BYTE = 4", b"START_BYTE = 5\nITEMS = 2\nITEM_BYTES = 2", "B ends at byte 8"),
        (b"START_BYTE = 4", b"START_BYTE = UNK", "B has no valid START_BYTE"),
    ],
)
def test_a_label_that_cannot_be_described_is_refused_by_name(old, new, cause, tmp_path):
    label = write(tmp_path, [" 1  2"], A_B)
    edit(label, old, new)
    assert cause in refusal(label)


def test_rows_that_cannot_be_described_are_refused_by_name(tmp_path):
    assert "not of fixed width: row 3 has 4" in refusal(
        write(tmp_path, [" 1, 2", " 3, 4", "5678"], A_B, size=20)
    )
    assert "byte 1 is no text" in refusal(write(tmp_path, ["\0\1 \0\2"], A_B))
    wider = write(tmp_path, [" 1  2 "], A_B, stem="Q")
    assert "import each on its own" in refusal(write(tmp_path, [" 1  2"], A_B), wider)


@pytest.mark.parametrize(
    ("rows", "content", "cause"),
    [
        ([], b"", "it has no rows"),
        ([], b"A,B\r\n", "it has no rows"),
        (["1,2"], b"\r\n", "no rows where the label points"),
        (["1,2"], b"1,2,3\r\n", "no delimiter parts its rows"),
    ],
)
def test_a_delimited_table_without_rows_is_refused_with_the_cause(rows, content, cause, tmp_path):
    label = write(tmp_path, rows, 'FIELD_DELIMITER = "COMMA"\n' + A_B, size=7)
    label.with_suffix(".TAB").write_bytes(content)
    assert cause in refusal(label)


@pytest.mark.parametrize("row_bytes", [6, 7])
def test_rows_that_lost_the_line_ends_that_the_label_counts_are_refused(row_bytes, tmp_path):
    label = write(tmp_path, [" 1  2", " 3  4"], A_B, size=row_bytes)
    label.with_suffix(".TAB").write_bytes(b" 1  2 3  4")
    assert f"2 rows of 5 bytes where the label gives them {row_bytes}" in refusal(label)


def test_a_spec_is_not_replaced_unasked(label):
    command = ("import", label, "--package", "found", "-o", label.with_name("s.yaml"))
    assert [pdsgen(*command, *more).status for more in ((), (), ("--overwrite",))] == [0, 1, 0]
