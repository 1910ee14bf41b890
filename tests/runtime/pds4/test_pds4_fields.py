"""Constants, blanks, bit fields and targets, as NASA's Validate tool wants them."""

import json
from xml.etree import ElementTree

import pytest
from pdsgen.runtime.layout import TARGET_TYPES
from support import ROOT, SMALL_SPEC, edit, generate, imported, spreadsheet, toy

SECTION = """
pds4:
  investigation: {name: Synthetic, type: Mission}
  observing_system: [{name: X, type: Instrument}]
  target: {name: Mars, type: Planet}
"""


def label_of(codec, label, tmp_path):
    return ElementTree.parse(codec.read(label).write(tmp_path / "out", dialect="pds4"))


def constants_of(root):
    constants = root.iterfind(".//{*}Special_Constants/*")
    return {constant.tag.partition("}")[2]: constant.text for constant in constants}


@pytest.mark.parametrize("kind", ["ASCII_INTEGER", "ASCII_REAL"])
def test_words_are_constants_and_blanks_need_none(tmp_path, kind):
    column = ("X", 1, 4, f"DATA_TYPE = {kind}")
    codec, label = toy(tmp_path, [column], ["  12", " UNK", "N/A ", "    ", "NULL", "  13"])
    root = label_of(codec, label, tmp_path)
    assert root.findtext(".//{*}data_type").upper() == kind
    assert constants_of(root) == {
        "missing_constant": "NULL",
        "unknown_constant": "UNK",
        "not_applicable_constant": "N/A",
    }


def test_a_delimited_number_may_be_empty_but_not_blank(tmp_path):
    fields = [("N", "ASCII_INTEGER"), ("X", "ASCII_REAL"), ("M", "ASCII_INTEGER")]
    codec, label = spreadsheet(tmp_path / "a", fields, "1,2.5,1\n2,,1\n3,UNK,1\n", 3)
    assert constants_of(label_of(codec, label, tmp_path)) == {"unknown_constant": "UNK"}
    codec, label = spreadsheet(tmp_path / "b", fields, "1,2.5,1\n2,  ,1\n", 2)
    with pytest.raises(ValueError, match="X holds a field of blanks"):
        label_of(codec, label, tmp_path / "b")


def test_a_fill_keeps_its_role_and_null_takes_a_spare_one(tmp_path):
    column = (
        "{name: X, format: I3, fill: [-7, -8, -9], fill_roles: [not_applicable, 'null', missing]}"
    )
    spec = SMALL_SPEC[: SMALL_SPEC.index("columns:")] + f"columns: [{column}]\n" + SECTION
    codec = generate(spec, tmp_path)
    path = codec.Product.create(codec.Table(x=[1]), stem="T").write(tmp_path / "o", dialect="pds4")
    assert constants_of(ElementTree.parse(path)) == {
        "missing_constant": "-9",
        "error_constant": "-8",
        "not_applicable_constant": "-7",
    }


def test_bit_fields_follow_the_stored_bits(tmp_path):
    keywords = ["DATA_TYPE = LSB_BIT_STRING"]
    for name, start in [("HIGH", 2), ("MIDDLE", 17), ("LOW", 30)]:
        keywords.append(
            f"OBJECT = BIT_COLUMN; NAME = {name}; BIT_DATA_TYPE = UNSIGNED_INTEGER; "
            f"START_BIT = {start}; BITS = 3; END_OBJECT = BIT_COLUMN"
        )
    codec, label = toy(tmp_path, [("W", 1, 4, "; ".join(keywords))], [b"\1\2\3\4"])
    names = label_of(codec, label, tmp_path).iterfind(".//{*}Field_Bit/{*}name")
    assert [name.text for name in names] == ["LOW", "MIDDLE", "HIGH"]


@pytest.mark.parametrize(
    ("name", "stated_type", "expected"),
    [
        ("Sun", "SUN", "Star"),
        ("SOLAR CORONA", "SUN", "Star"),
        ("HALLEY", "N/A", "Comet"),
        ("ARROKOTH", "TRANS-NEPTUNIAN OBJ", "Trans-Neptunian Object"),
        ("LEONIDS", "METEOROID_STREAM", "Meteoroid Stream"),
        ("X" * 300, "SOMETHING ELSE", "Astrophysical"),
        (" ", " ", "Astrophysical"),
    ],
)
def test_import_guesses_a_type_that_pds4_has(tmp_path, name, stated_type, expected):
    _, label = toy(tmp_path, [("X", 1, 1, "DATA_TYPE = ASCII_INTEGER")], ["1"])
    keywords = f'TARGET_NAME = "{name}"\r\nTARGET_TYPE = "{stated_type}"\r\n^TABLE'
    edit(label, b"^TABLE", keywords.encode())
    root = label_of(imported(label, tmp_path / "again"), label, tmp_path)
    assert root.findtext(".//{*}Target_Identification/{*}type") == expected


def test_a_spec_allows_each_type_of_target():
    schema = json.loads((ROOT / "schema/spec.schema.json").read_text())
    assert list(TARGET_TYPES) == schema["$defs"]["target"]["properties"]["type"]["enum"]
