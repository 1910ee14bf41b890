"""A bundle's folders, the files that its products share, and what an overwrite leaves."""

import tarfile
from dataclasses import replace
from xml.etree import ElementTree

import kaguya_rs
import pytest
from pdsgen.runtime.base import make_finding
from pdsgen.runtime.cli import conversion
from products import STEM
from support import codec_command, contents, imported

LABEL = """PDS_VERSION_ID = PDS3
RECORD_TYPE = FIXED_LENGTH
RECORD_BYTES = 4
FILE_RECORDS = 1
DATA_SET_ID = "SYNTHETIC-M-X-2-Y-V1.0"
PRODUCT_CREATION_TIME = 2010-01-01T00:00:00
^TABLE = "{stem}.TAB"
OBJECT = TABLE
INTERCHANGE_FORMAT = ASCII
ROWS = 1
COLUMNS = 1
ROW_BYTES = 4
^STRUCTURE = "ROW.FMT"
END_OBJECT = TABLE
END
"""
FORMAT = """OBJECT = COLUMN
NAME = N
DATA_TYPE = ASCII_INTEGER
START_BYTE = 1
BYTES = 2
END_OBJECT = COLUMN
"""


def write_products(folder, *names):
    for name in names:
        label = folder / f"{name}.LBL"
        label.parent.mkdir(parents=True, exist_ok=True)
        label.write_text(LABEL.format(stem=label.stem), newline="\r\n")
        label.with_suffix(".TAB").write_bytes(b"12\r\n")
        label.with_name("ROW.FMT").write_text(FORMAT, newline="\r\n")


@pytest.fixture(scope="module")
def bundle(tmp_path_factory):
    folder = tmp_path_factory.mktemp("codec")
    write_products(folder, "P")
    codec = imported(folder / "P.LBL", folder / "codec")

    def run(source, output, *more):
        options = ("--dialect", "pds4", "--bundle", "--jobs", "1", "-o", output)
        return codec_command("convert", source, *options, *more, codec=codec)

    return run


def test_each_file_has_one_label_and_each_label_is_listed(bundle, tmp_path):
    write_products(tmp_path / "in", "P", "Q", "more/R")
    assert bundle(tmp_path / "in", tmp_path / "out").status == 0
    collection = tmp_path / "out/data"
    listed = []
    identifiers = []
    for label in collection.rglob("*.xml"):
        root = ElementTree.parse(label)
        listed += [label.with_name(name.text) for name in root.iterfind(".//{*}file_name")]
        if not label.name.startswith("collection"):
            identifiers.append(f"P,{root.findtext('.//{*}logical_identifier')}::1.0")
    files = [path for path in collection.rglob("*.*") if path.suffix != ".xml"]
    assert sorted(listed) == sorted(files)
    assert len(set(identifiers)) == 5
    assert sorted((collection / "collection_data.csv").read_text().split()) == sorted(identifiers)


def test_folders_get_names_that_pds4_allows(bundle, tmp_path):
    write_products(tmp_path / "in", "DATA/P", "data/sol 3.5/Q", "geometry/_old/R")
    assert bundle(tmp_path / "in", tmp_path / "out").status == 0
    assert {name for name in contents(tmp_path / "out") if name.endswith(".TAB")} == {
        "data/P.TAB",
        "data/sol_3_5/Q.TAB",
        "data/geometry_files/old/R.TAB",
    }


def test_format_files_that_differ_cannot_share_a_folder(bundle, tmp_path):
    write_products(tmp_path / "in", "a.b/P", "a_b/Q")
    (tmp_path / "in/a_b/ROW.FMT").write_text("/* another */\n" + FORMAT, newline="\r\n")
    result = bundle(tmp_path / "in", tmp_path / "out", "--overwrite")
    assert result.status == 1 and "needs another file of this name" in result.err
    assert not (tmp_path / "out/bundle.xml").exists()


def test_an_overwritten_bundle_equals_a_new_one(bundle, tmp_path):
    write_products(tmp_path / "old", "P", "Q", "deep/down/R")
    write_products(tmp_path / "new", "P")
    assert bundle(tmp_path / "old", tmp_path / "out").status == 0
    result = bundle(tmp_path / "new", tmp_path / "out", "--overwrite")
    assert result.status == 0 and "note: removed" in result.err
    assert bundle(tmp_path / "new", tmp_path / "fresh").status == 0
    assert contents(tmp_path / "out") == contents(tmp_path / "fresh")
    assert not (tmp_path / "out/data/deep").exists()


def test_an_overwrite_spares_what_may_be_the_only_copy(bundle, tmp_path):
    write_products(tmp_path / "in", "P", "Q")
    for output in ("edited", "in_place"):
        assert bundle(tmp_path / "in", tmp_path / output).status == 0
    (tmp_path / "edited/data/Q.TAB").write_bytes(b"13\r\n")
    for output, source in [("edited", "in/P.LBL"), ("in_place", "in_place/data/P.LBL")]:
        result = bundle(tmp_path / source, tmp_path / output, "--overwrite")
        assert "Q.xml is not part of the bundle" in result.err
        assert (tmp_path / output / "data/Q.TAB").exists()


@pytest.mark.filterwarnings("ignore::pdsgen.runtime.FormatWarning")
@pytest.mark.parametrize(
    ("charset", "standard"), [("utf-8", "UTF-8 Text"), ("latin-1", None), ("utf-16-le", None)]
)
def test_a_file_is_called_utf8_only_if_it_is(label, tmp_path, charset, standard):
    label.with_suffix(".TXT").write_text("20 °C\n", charset)
    with tarfile.open(tmp_path / f"{STEM}.SL2", "w") as data_set:
        for suffix in (".LBL", ".TAB", ".CTG", ".TXT"):
            data_set.add(label.with_suffix(suffix), STEM + suffix)
    path = kaguya_rs.read(tmp_path / f"{STEM}.SL2").write(tmp_path / "out", dialect="pds4")
    area = ElementTree.parse(path).getroot()[-1]
    assert area.findtext(".//{*}file_name") == f"{STEM}.TXT"
    assert area.findtext(".//{*}parsing_standard_id") == standard


@pytest.mark.parametrize("dialect", ["pds3", "pds4"])
def test_convert_prints_what_a_write_finds(label, tmp_path, monkeypatch, dialect):
    write_product = conversion.write_product
    finding = make_finding("bytes-lost", "T.TAB", "a synthetic loss")
    monkeypatch.setattr(
        conversion,
        "write_product",
        lambda *given: replace(write_product(*given), findings=(finding,)),
    )
    result = codec_command("convert", label, "--dialect", dialect, "-o", tmp_path / "out")
    assert result.status == 0 and "a synthetic loss" in result.err
