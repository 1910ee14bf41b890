"""What a PDS4 label and a bundle say, against values typed out from the format description."""

import shutil
import warnings
from xml.etree import ElementTree

import kaguya_rs
import pytest
from products import STEM, synthetic_product
from support import SMALL_SPEC, codec_command, contents, edit, generate, imported, toy


def test_the_label_has_the_errata_corrected(label):
    before = contents(label.parent)
    path = kaguya_rs.read(label).write(label.parent, dialect="pds4")  # beside the files themselves
    assert path.name == f"{STEM}.xml" and before.items() < contents(label.parent).items()
    assert kaguya_rs.read(path) == kaguya_rs.read(label)
    root = ElementTree.parse(path).getroot()
    fields = {each.findtext("{*}name"): each for each in root.iterfind(".//{*}Field_Character")}
    keys = (
        "field_location",
        "field_length",
        "data_type",
        "unit",
        "Special_Constants/{*}missing_constant",
    )
    assert [fields["ALTITUDE"].findtext("{*}" + key) for key in keys] == [
        "36",
        "8",
        "ASCII_Real",
        "km",
        "99999.99",
    ]
    assert fields["SPACECRAFT-ANTENNA DISTANCE"].findtext("{*}data_type") == "ASCII_Integer"
    assert {each.findtext("{*}unit") for each in fields.values()} == {
        None,
        "m**-2",
        "km",
        "deg",
        "hr",
    }
    assert root.findtext(".//{*}start_date_time") == "2007-11-06T00:55:00.931Z"
    supplements = root.iterfind("{*}File_Area_Observational_Supplemental/{*}File/{*}file_name")
    assert [each.text for each in supplements] == [f"{STEM}.LBL", f"{STEM}.CTG"]
    with pytest.raises(FileExistsError):
        kaguya_rs.read(label).write(label.parent, dialect="pds4")


def bundle(source, output, *more):
    return codec_command("convert", source, "--dialect", "pds4", "--bundle", "-o", output, *more)


def test_a_bundle_is_the_same_each_time_and_takes_its_identifier(label, tmp_path):
    synthetic_product(recorder="IPVLBI").write(label.parent / "more" / "B.SL2")
    for jobs in "12":
        assert (
            bundle(
                label.parent, tmp_path / jobs, "--jobs", jobs, "--bundle-id", "urn:jaxa:darts:rs"
            ).status
            == 0
        )
    files = contents(tmp_path / "1")
    assert files == contents(tmp_path / "2") and "bundle.xml" in files
    lines = [f"P,urn:jaxa:darts:rs:data:rs200711060055{letter}::1.0" for letter in "ab"]
    assert files["data/collection_data.csv"].decode().splitlines() == lines
    assert not any(b"placeholder" in each for each in files.values())
    assert codec_command("validate", tmp_path / "1").out.startswith("2 of 2")
    assert bundle(label.parent, tmp_path / "3", "--bundle-id", "RS").status == 2


def test_a_bundle_that_is_not_complete_gets_no_label(label, tmp_path):
    shutil.copytree(label.parent, label.parent / "again")
    result = bundle(label.parent, tmp_path / "out")
    assert result.status == 1 and "both became urn:" in result.err
    assert not list((tmp_path / "out").glob("*.xml"))


def test_a_new_identifier_replaces_the_bundles_label(label, tmp_path):
    assert bundle(label, tmp_path / "out").status == 0
    again = bundle(label, tmp_path / "out", "--overwrite", "--bundle-id", "urn:jaxa:darts:rs")
    assert again.status == 0
    assert not any(b"placeholder" in each for each in contents(tmp_path / "out").values())


@pytest.mark.filterwarnings("ignore::pdsgen.runtime.FormatWarning")
def test_a_table_that_was_cut_off_is_not_labelled_as_a_whole_one(label, table_file, tmp_path):
    table_file.write_bytes(table_file.read_bytes()[:-40])
    salvaged = kaguya_rs.read(label, salvage=True)
    with pytest.raises(ValueError, match=r"\.TAB: row \d+: the product is damaged \[row-count]"):
        salvaged.write(tmp_path / "out", dialect="pds4")
    assert not (tmp_path / "out").exists()
    copy = kaguya_rs.read(salvaged.write(tmp_path / "copy", dialect="pds3"))
    assert kaguya_rs.read(copy.write(tmp_path / "out", dialect="pds4")).table == salvaged.table


def test_a_write_warns_if_it_leaves_a_pds4_label_out_of_date(label):
    product = kaguya_rs.read(kaguya_rs.read(label).write(label.parent, dialect="pds4"))
    with warnings.catch_warnings(action="error"):
        product.write(label.parent, overwrite=True)
        product.table.electron_column_density[0] = 1e15
        product.write(label.with_suffix(".SL2"), overwrite=True)
    with pytest.warns(kaguya_rs.FormatWarning, match=f"no longer describes {STEM}.TAB;"):
        product.write(label.parent, overwrite=True)
    result = codec_command("convert", label, "--dialect", "pds3", "-o", label.parent, "--overwrite")
    assert result.status == 0 and "[pds4-outdated]" in result.err


def test_the_message_names_the_keys_that_a_spec_lacks(tmp_path):
    codec = generate(SMALL_SPEC + "pds4: {target: {name: Mars, type: Planet}}\n", tmp_path)
    product = codec.Product.create(codec.Table(count=[1], level=[2]), stem="T")
    with pytest.raises(ValueError, match='under "pds4" add investigation, observing_system, and'):
        product.write(tmp_path / "pds4", dialect="pds4")
    result = codec_command(
        "convert",
        product.write(tmp_path / "in"),
        "--dialect",
        "pds4",
        "--bundle",
        "-o",
        tmp_path / "pds4",
        codec=codec,
    )
    assert "processing_level, citation" in result.err and not (tmp_path / "pds4").exists()


@pytest.mark.parametrize(
    ("kind", "row", "cause"),
    [
        ("VAX_REAL", b"\x80\x40\0\0", "X has the type VAX_REAL"),
        ("LSB_INTEGER", b"\1\2\3", "bits of X do not lie in a row"),
        ("ASCII_REAL", "1.5D+02", 'X holds "1.5D\\+02"'),
    ],
)
def test_what_pds4_cannot_describe_is_refused_by_name(tmp_path, kind, row, cause):
    codec, label = toy(tmp_path, [("X", 1, len(row), f"DATA_TYPE = {kind}")], [row])
    with pytest.raises(ValueError, match=f"PDS4 cannot describe TABLE of T.TAB: .*{cause}"):
        codec.read(label).write(tmp_path / "out", dialect="pds4")
    assert not (tmp_path / "out").exists()


@pytest.mark.filterwarnings("ignore::pdsgen.runtime.FormatWarning")
def test_a_label_follows_the_line_ends_that_the_file_has(table_file, tmp_path):
    rows = table_file.read_bytes()
    table_file.write_bytes(rows.replace(b"\n", b"\r\n"))
    text = kaguya_rs.read(table_file).write(tmp_path / "a", dialect="pds4").read_text()
    assert '<record_length unit="byte">94<' in text
    table_file.write_bytes(rows.replace(b"\n", b"\r\n", 3))
    with pytest.raises(ValueError, match="do not all end alike"):
        kaguya_rs.read(table_file).write(tmp_path / "b", dialect="pds4")


def test_text_stays_text_and_a_sibling_has_its_own_target(tmp_path):
    about = 'DATA_TYPE = ASCII_REAL; DESCRIPTION = "</description><b>&amp ]]>"'
    _, label = toy(tmp_path, [("X", 1, 3, about)], ["1.5"])
    edit(label, b"^TABLE", b"TARGET_NAME = MARS\r\n^TABLE")
    codec = imported(label, tmp_path / "again")
    edit(label, b"MARS", b"PHOBOS")
    root = ElementTree.parse(codec.read(label).write(tmp_path / "out", dialect="pds4")).getroot()
    assert root.findtext(".//{*}Field_Character/{*}description") == "</description><b>&amp ]]>"
    assert [each.text for each in root.find(".//{*}Target_Identification")] == [
        "PHOBOS",
        "Satellite",
    ]
