"""PDS4 labels, judged by NASA's schemas and read by pds4_tools."""

import json
import re
import subprocess
import sys

import kaguya_rs
import numpy as np
import pds4_tools
import pytest
from products import create, synthetic_table
from real_products import each_real_product, open_real
from support import EXAMPLE, SPECS, codec_command, generate, python, spreadsheet, toy

pytestmark = pytest.mark.filterwarnings("ignore::pdsgen.runtime.FormatWarning")

REFUSED = {
    "tables/dawn-vir-hk": "is damaged",
    "more-tables/galileo-probe-dwe": "ETMUTC holds .*D",
    "more-tables/msl-chemin-index": "do not all end alike",  # the last has no line end
    "binary/magellan-adf": "VAX_REAL",
    "binary/pvo-sedr": "IBM_REAL",
}
WITH_WORDS_OR_BLANKS = {
    "tables/cassini-iss-index",
    "tables/sakigake-imf",
    "more-tables/galileo-probe-nms",
    "delimited/msl-chemin-energy",
}
"""NASA's Validate allows these among numbers, but pds4_tools reads them only as text."""


def assert_valid(corpus, *labels):
    assert python(corpus.parent / "tools/check_pds4.py", *labels).count("ok  ") == len(labels)


def fields_of(table):
    """By name: each field's values with a row for each record, and those of the bit fields."""
    found = {}
    for field in table.as_masked().fields:
        values, about = field.reshape(len(field), -1), field.meta_data
        found[about["name"]] = np.ma.asarray(values)
        bits = about.get("Packed_Data_Fields", {}).get("Field_Bit", [])
        for each in bits if isinstance(bits, list) else [bits]:
            first, last, size = (
                each["start_bit_location"],
                each["stop_bit_location"],
                about["length"],
            )
            wholes = [
                int.from_bytes(bytes(cell).ljust(size, b"\0")) for cell in np.asarray(values).flat
            ]
            numbers = np.array(
                [whole >> 8 * size - last & 2 ** (last - first + 1) - 1 for whole in wholes]
            )
            if each["data_type"] == "SignedBitString":
                numbers -= (numbers >> last - first) << last - first + 1
            scaled = numbers * each.get("scaling_factor", 1) + each.get("value_offset", 0)
            found[each["name"]] = np.ma.asarray(scaled.reshape(values.shape))
    return found


def assert_reads_alike(path, product):
    theirs = pds4_tools.read(str(path), quiet=True)
    for title, table in product.tables.items():
        fields = fields_of(theirs[title])
        for name in table.columns:
            ours = np.ma.asarray(table[name]).reshape(len(table), -1)
            numbered = (fields[f"{name}_{n + 1}"] for n in range(ours.shape[1]))
            read = fields[name] if name in fields else np.ma.hstack(list(numbered))
            if ours.dtype.kind == "U":
                assert np.strings.strip(np.asarray(read)).tolist() == ours.tolist(), name
            elif ours.dtype.kind == "M":
                known = ~np.isnat(ours.data)
                assert not np.ma.getmaskarray(read)[known].any(), name
                assert [as_time(each) for each in np.asarray(read)[known]] == list(
                    ours.data[known]
                ), name
            else:
                ours, read = (np.ma.masked_invalid(each) for each in (ours, read))
                assert np.array_equal(np.ma.getmaskarray(ours), np.ma.getmaskarray(read)), name
                np.testing.assert_allclose(
                    read.compressed(), ours.compressed(), rtol=1e-15, err_msg=name
                )


def as_time(text):
    day, _, clock = text.strip().rstrip("Z").partition("T")
    if clock.startswith("23:59:60."):  # NumPy has no leap second, so a codec gives the last instant
        clock = "23:59:59.".ljust(len(clock), "9")
    date = np.datetime64(day[:4], "D") + int(day[5:]) - 1 if len(day) == 8 else np.datetime64(day)
    return np.datetime64(f"{date}T{clock or '00'}")


def test_the_examples_bundle(corpus, tmp_path):
    kaguya_rs.read(EXAMPLE).with_thumbnail().write(tmp_path / "in")
    create(synthetic_table(start="2008-01-01T00:00:00.000"), "2.0").write(tmp_path / "in/old.SL2")
    result = codec_command(
        "convert", tmp_path / "in", "--dialect", "pds4", "--bundle", "-o", tmp_path / "b"
    )
    labels = sorted((tmp_path / "b").rglob("*.xml"))
    assert (result.status, len(labels)) == (0, 4)
    assert_valid(corpus, *labels)
    for label in (each for each in labels if each.name.startswith("RS")):
        assert_reads_alike(label, kaguya_rs.read(label))


def test_each_readable_rs_product(corpus, tmp_path):
    cases, labels, refused = json.loads((corpus / "kaguya-rs/cases.json").read_text()), [], {}
    for name in (name for name, case in cases.items() if case["read"] == "ok"):
        product = kaguya_rs.read(corpus / "kaguya-rs" / name / cases[name]["open"])
        try:
            labels.append(product.write(tmp_path / name, dialect="pds4"))
        except ValueError as error:
            refused[name] = str(error)
        else:
            assert_reads_alike(labels[-1], product)
    assert_valid(corpus, *labels)
    # Its last record is shorter than the others, which PDS4 does not allow.
    assert list(refused) == ["no-final-newline"] and "end alike" in refused["no-final-newline"]


@each_real_product
def test_a_real_product(corpus, name, tmp_path):
    codec, label, is_damaged = open_real(name, tmp_path / "codec")
    product = codec.read(label, salvage=is_damaged)
    if name in REFUSED:
        with pytest.raises(ValueError, match=REFUSED[name]):
            product.write(tmp_path / "pds4", dialect="pds4")
        return
    path = product.write(tmp_path / "pds4", dialect="pds4")
    if name in WITH_WORDS_OR_BLANKS:
        assert_valid_but_for_words_and_blanks(corpus, path)
        assert_numbers_read_alike_as_text(path, product)
        return
    assert_valid(corpus, path)
    assert_reads_alike(path, codec.read(path, salvage=is_damaged))


def assert_valid_but_for_words_and_blanks(corpus, path):
    command = [sys.executable, corpus.parent / "tools/check_pds4.py", path]
    result = subprocess.run(command, check=False, capture_output=True, text=True)
    _, *problems = result.stdout.splitlines()
    *cell_problems, read_problem = problems
    assert all("'' is not a valid value" in problem for problem in cell_problems)
    assert "ValueError: Unable to convert field" in read_problem


def assert_numbers_read_alike_as_text(path, product):
    """Check that each cell is a number, or else a blank or a constant where a value is missing."""
    text = re.sub("ASCII_(Real|Integer)", "ASCII_String", path.read_text())
    path.write_text(text)
    theirs = pds4_tools.read(str(path), quiet=True, no_scale=True)
    for title, table in product.tables.items():
        for field in theirs[title].fields:
            name = field.meta_data["name"]
            if name not in table.columns or table[name].dtype.kind not in "iuf":
                continue
            constants = field.meta_data.get("Special_Constants", {}).values()
            cells = np.strings.strip(np.asarray(field)).ravel()
            is_word = np.isin(cells, ["", *map(str, constants)])
            ours = np.ma.masked_invalid(table[name]).ravel()
            is_missing = np.ma.getmaskarray(ours)
            assert is_missing[is_word].all(), name
            numbers = cells[~is_word].astype(float)
            assert numbers[~is_missing[~is_word]].tolist() == ours.compressed().tolist(), name


SECTION = """
pds4:
  investigation: {name: "A <synthetic> & mission", type: Mission}
  observing_system: [{name: X, type: Instrument}]
  target: {name: Mars, type: Planet}
"""


def test_groups_bits_scaling_and_fills_in_every_encoding(corpus, tmp_path):
    codec = generate((SPECS / "encodings.yaml").read_text() + SECTION, tmp_path)
    table = codec.Table(
        clock=[1, 2**63],
        mode=[0, 5],
        trim=[-3, 4],
        lamps=[[0, 1, 2]] * 2,
        row=[511, 0],
        volts=[1.5, None],
        flux=[None, 2.5],
        pairs=[[1, 2, 3, -4]] * 2,
        tag=["A", "BC"],
        day=["2004-01-02"] * 2,
    )
    sheet = codec.Sheet(
        name=["a|b", ""],
        level=[None, 2],
        counts=[[1, None], [3, 4]],
        when=["2004-01-02T00:00:00"] * 2,
    )
    series = codec.Series(x=[1.5], y=[2.5])
    product = codec.Product.create(table, sheet=sheet, series=series, stem="T")
    path = product.write(tmp_path / "pds4", dialect="pds4")
    assert_valid(corpus, path)
    assert_reads_alike(path, product)


def test_items_that_interleave_or_fill_the_row(corpus, tmp_path):
    def items(name, start, step):
        return (
            name,
            start,
            step + 1,
            f"DATA_TYPE = ASCII_INTEGER; ITEMS = 2; ITEM_BYTES = 1; ITEM_OFFSET = {step}",
        )

    for number, (columns, row) in enumerate(
        [([items("A", 1, 4), items("B", 3, 4)], "1,2,3,4 "), ([items("A", 1, 2)], "1,2")]
    ):
        codec, label = toy(tmp_path / str(number), columns, [row])
        path = codec.read(label).write(tmp_path / f"pds4-{number}", dialect="pds4")
        assert path.read_text().count("<Group_Field_Character>") == 1 - number
        assert_valid(corpus, path)
        assert_reads_alike(path, codec.read(path))


def test_trailing_delimiters_and_bits_outside_a_mask(corpus, tmp_path):
    made = [
        spreadsheet(
            tmp_path / "a", [("N", "ASCII_INTEGER"), ("X", "ASCII_REAL")], "1,2.5,\n3,,\n", 2
        ),
        toy(
            tmp_path / "b",
            [("M", 1, 2, "DATA_TYPE = MSB_UNSIGNED_INTEGER; BIT_MASK = 2#1111110#")],
            [b"\xff\xff"],
        ),
    ]
    for number, (codec, label) in enumerate(made):
        path = codec.read(label).write(tmp_path / f"pds4-{number}", dialect="pds4")
        assert_valid(corpus, path)
        assert_reads_alike(path, codec.read(path))
