"""The KAGUYA RS codec against values typed out from JAXA's format description."""

import re
import tarfile

import kaguya_rs
import numpy as np
import pytest
from pdsgen.runtime import odl
from pdsgen.spec.load import load_spec
from products import (
    PAIRS,
    STEM,
    assert_holds,
    format_rows,
    in_fortran_style,
    slice_rows,
    synthetic_product,
    synthetic_table,
)
from products import create as create_product
from support import KAGUYA, codes

COLUMNS = [
    ("TIME", 23, "ASCII", 1, "YYYY-MM-DDTHH:MM:SS.sss", "N/A"),
    ("ELECTRON COLUMN DENSITY", 10, "ASCII_REAL", 25, "E10.3", "m-2"),
    ("ALTITUDE", 6, "ASCII_REAL", 36, "F8.2", "km"),
    ("LONGITUDE", 6, "ASCII_REAL", 45, "F6.2", "degree"),
    ("LATITUDE", 6, "ASCII_REAL", 52, "F6.2", "degree"),
    ("SOLAR ZENITH ANGLE", 6, "ASCII_REAL", 59, "F6.2", "degree"),
    ("LOCAL SOLAR TIME", 6, "ASCII_REAL", 66, "F6.3", "hour"),
    ("SPACECRAFT-ANTENNA DISTANCE", 6, "ASCII_REAL", 73, "I6", "km"),
    ("ANTENNA AZIMUTH ANGLE", 6, "ASCII_REAL", 80, "F6.2", "degree"),
    ("ANTENNA ELEVATION ANGLE", 6, "ASCII_REAL", 87, "F6.2", "degree"),
]
KEYWORDS = {
    "PDS_VERSION_ID": "PDS3",
    "RECORD_TYPE": "FIXED_LENGTH",
    "RECORD_BYTES": "93",
    "FILE_RECORDS": "20",
    "^TABLE": "RS200711060055A.TAB",
    "PRODUCT_CREATION_TIME": "2009-10-09T18:10:10.234",
    "DATA_SET_ID": "RS_ELECTRON_COLUMN_DENSITY",
    "PRODUCT_ID": "RS_ELECTRON_COLUMN_DENSITY",
    "INSTRUMENT_HOST_NAME": "SELENE",
    "INSTRUMENT_NAME": "RS",
    "TARGET_NAME": "MOON",
    "NOTE": "Synthetic.",
    "RECORDER": "OCCULT",
    "START_TIME": "2007-11-06T00:55:00.931",
    "STOP_TIME": "2007-11-06T00:55:02.176",
    "SAMPLING_INTERVAL": "0.065536",
    "OCCULTATION_TIME": "2007-11-06T00:55:01.259",
    "LATITUDE": "-86.02",
    "LONGITUDE": "15.69",
    "SOLAR_ZENITH_ANGLE": "91.91",
    "LOCAL_SOLAR_TIME": "21.878",
    "RECORD_FORMAT": "(23s, 1X, E10.3, 1X, F8.2, 1X, F6.2, 1X, F6.2, 1X, F6.2, 1X, F6.3, 1X, I6, "
    "1X, F6.2, 1X, F6.2)",
}


def test_a_new_label_has_the_96_items(tmp_path):
    document = odl.parse(synthetic_product(note="Synthetic.").write(tmp_path).read_bytes())
    assert {name: each.text for name, each in document.statements.items()} == KEYWORDS
    assert list(document.statements) == list(KEYWORDS)
    table = document["TABLE"]
    assert {name: table[name] for name in table.statements} == {
        "COLUMNS": 10,
        "INTERCHANGE_FORMAT": "ASCII",
        "ROW_BYTES": 93,
        "ROWS": 20,
    }
    names = ("NAME", "BYTES", "DATA_TYPE", "START_BYTE", "FORMAT", "UNIT")
    assert [tuple(column[name] for name in names) for column in table.blocks] == COLUMNS
    assert all(column["DESCRIPTION"] for column in table.blocks)
    assert sum(len(block.statements) for block in document.walk()) == 96


def test_a_new_catalog(label):
    assert label.with_suffix(".CTG").read_text().splitlines() == [
        "DataFileName = RS200711060055A.TAB",
        "DataFileSize = 1860",
        "DataFileFormat = PDS",
        "InstrumentName = RS",
        "ProcessingLevel = Higher level",
        "ProductID = RS_ELECTRON_COLUMN_DENSITY",
        "ProductVersion = 1",
        "AccessLevel = 4",
        "StartDateTime = 2007-11-06T00:55:00.931000Z",
        "EndDateTime = 2007-11-06T00:55:02.176000Z",
    ]


@pytest.mark.parametrize(
    ("revision", "stem", "ending", "level"),
    [
        ("1.0", "RS200711060055", "\r\n", "N/A"),
        ("2.0", "RS200711060055", "\r\n", "Higher level"),
        ("2.1", "RS200711060055", "\n", "Higher level"),
        ("2.2", "RS200711060055A", "\n", "Higher level"),
    ],
)
def test_each_revision_is_written_and_detected(revision, stem, ending, level, tmp_path):
    product = synthetic_product(revision=revision)
    again = kaguya_rs.read(product.write(tmp_path))
    assert (tmp_path / f"{stem}.TAB").read_bytes() == format_rows(product.table, ending)
    assert (again.revision, again.catalog.processing_level) == (revision, level)
    assert again.label.record_bytes == 92 + len(ending)
    assert (again.label.sampling_interval is None) == (revision < "2.1")


@pytest.mark.parametrize("respell", [bytes, in_fortran_style])
@pytest.mark.parametrize("rows", [39_424, 100_001])
def test_a_full_size_product_agrees_with_the_plain_reader_and_writer(rows, respell, tmp_path):
    product = synthetic_product(rows)
    path = product.write(tmp_path).with_suffix(".TAB")
    assert path.read_bytes() == format_rows(product.table)
    path.write_bytes(respell(path.read_bytes()))
    assert_holds(kaguya_rs.read(path).table, slice_rows(path.read_bytes()))


def test_names():
    name = kaguya_rs.Name.parse("downloads/rs200708012345b.sl2")
    assert (name.start, name.recorder) == (np.datetime64("2007-08-01T23:45"), "IPVLBI")
    assert str(kaguya_rs.Name(start="2007-08-01T23:45:59", recorder="OCCULT")) == "RS200708012345A"
    for wrong in ("RS200713012345A", "RS200708012345C", "RS20070801234A"):
        with pytest.raises(ValueError, match="not a product name"):
            kaguya_rs.Name.parse(wrong)


def test_a_data_set_is_a_plain_tar_of_the_files(tmp_path):
    path = synthetic_product(thumbnail=b"\xff\xd8\xff\xd9").write(tmp_path / f"{STEM}.SL2")
    with tarfile.open(path) as archive:
        assert archive.getnames() == [f"{STEM}.{end}" for end in ("LBL", "TAB", "CTG", "JPG")]
    assert kaguya_rs.read(path).thumbnail == b"\xff\xd8\xff\xd9"
    assert list(tmp_path.iterdir()) == [path]


def test_an_altitude_that_is_another_columns_fill_is_real(tmp_path):
    table = synthetic_table()
    table.altitude[0] = 999.99
    label = create_product(table).write(tmp_path)
    assert kaguya_rs.read(label).table.altitude[0] == 999.99
    assert np.isnan(kaguya_rs.read(label).table.altitude[-1])
    assert kaguya_rs.read(label, raw=True).table.altitude[-1] == 99999.99
    assert codes(label) == []


def test_the_spec_holds_the_archives_pairs_and_counts():
    holdings = load_spec(KAGUYA).holdings
    assert list(holdings.pairs) == PAIRS
    assert [count for _, count in holdings.counts] == [379, 78, 325]


def test_the_generator_knows_nothing_of_the_product():
    sources = [*KAGUYA.parents[1].glob("generator/pdsgen/**/*.py")]
    sources += KAGUYA.parents[1].glob("templates/*/*.j2")
    pattern = re.compile("(?i)kaguya|selene|ipvlbi|voyager|cassini|sakigake|stardust")
    assert len(sources) > 100
    assert [path for path in sources if pattern.search(path.read_text("utf-8"))] == []
