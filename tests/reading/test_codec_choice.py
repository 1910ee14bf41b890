"""Which installed codec `pdsgen.read` chooses, and what becomes of its findings."""

import kaguya_rs
import numpy as np
import pdsgen
import pytest
from loose_tables import announce, import_spec, list_codes, make_codec, make_product
from pdsgen.runtime import FormatError, FormatWarning
from support import EXAMPLE, SMALL_SPEC, edit, generate, put, set_keyword
from support import pdsgen as command

DATA_SET = 'DATA_SET_ID = "SYNTHETIC-1"'


@pytest.fixture(scope="module")
def named(tmp_path_factory):
    """A codec whose spec fixes the data set."""
    return make_codec(tmp_path_factory.mktemp("named"), DATA_SET).__name__


@pytest.fixture(scope="module")
def nameless(tmp_path_factory):
    return make_codec(tmp_path_factory.mktemp("nameless")).__name__


@pytest.mark.parametrize("suffix", [".LBL", ".tab", ".CTG"])
def test_the_shipped_codec_reads_the_example(suffix):
    product = pdsgen.read(EXAMPLE.with_suffix(suffix))
    assert product == kaguya_rs.read(EXAMPLE)
    assert product.codec == "kaguya_rs"
    assert np.isnan(product.table.altitude[0])


def test_a_data_set_is_read_by_the_codec_that_knows_its_suffix(label):
    product = kaguya_rs.read(label)
    packed = product.write(label.with_suffix(".SL2"))
    label.with_suffix(".TAB").unlink()
    assert pdsgen.read(packed) == product


def test_a_damaged_product_is_still_its_codecs(label, table_file):
    edit(label, b'"ALTITUDE"', b'"HEIGHT"')
    edit(label, b"DATA_SET_ID", b"DATA_SET_XX")
    put(table_file, 2, 73, b"******")
    with pytest.raises(FormatError, match="bad-cell"):
        pdsgen.read(label)
    with pytest.warns(FormatWarning) as caught:
        assert pdsgen.read(label, salvage=True).codec == "kaguya_rs"
    assert [warning.filename for warning in caught] == [__file__]


def test_a_product_with_a_new_data_set_id_is_still_its_codecs(label):
    set_keyword(label, "DATA_SET_ID", '"ANOTHER"')
    with pytest.warns(FormatWarning, match="DATA_SET_ID.*wrong-constant"):
        assert pdsgen.read(label).codec == "kaguya_rs"


@pytest.mark.filterwarnings("ignore::pdsgen.runtime.FormatWarning")
def test_a_codec_that_nearly_fits_is_named(label):
    set_keyword(label, "PRODUCT_ID", '"ANOTHER"')
    product = pdsgen.read(label)
    assert product.codec is None
    assert 'kaguya_rs was not used, as PRODUCT_ID is "ANOTHER"' in product.findings[0].message


@pytest.mark.parametrize(
    "changes",
    [
        {"keywords": 'DATA_SET_ID = "SYNTHETIC-2"'},
        {"keywords": ""},
        {"columns": {"COUNT": "ASCII_INTEGER", "DEPTH": "ASCII_REAL"}},
        {"columns": {"COUNT": "ASCII_INTEGER"}, "rows": ["    1"]},
    ],
)
def test_an_imported_spec_claims_only_its_kind_of_table(changes, named, tmp_path, monkeypatch):
    announce(tmp_path, monkeypatch, named)
    product = pdsgen.read(make_product(tmp_path, DATA_SET))
    assert product.codec == named
    assert np.isnan(product.table.level[1])
    assert pdsgen.read(make_product(tmp_path, **{"keywords": DATA_SET} | changes)).codec is None


def test_a_spec_without_identifiers_claims_by_its_columns(nameless, tmp_path, monkeypatch):
    announce(tmp_path, monkeypatch, nameless)
    assert pdsgen.read(make_product(tmp_path)).codec == nameless
    other_columns = {"COUNT": "ASCII_INTEGER", "DEPTH": "ASCII_REAL"}
    assert pdsgen.read(make_product(tmp_path, columns=other_columns)).codec is None


def test_of_two_claims_the_more_specific_wins(named, nameless, tmp_path, monkeypatch):
    announce(tmp_path, monkeypatch, named, nameless)
    with pytest.warns(FormatWarning, match=f"{nameless}.*codec-ambiguous"):
        assert pdsgen.read(make_product(tmp_path, DATA_SET)).codec == named


def test_a_codec_that_cannot_be_imported_stops_nothing(tmp_path, monkeypatch):
    site = announce(tmp_path, monkeypatch, "broken_codec", "absent_codec")
    (site / "broken_codec.py").write_text("1 / 0")
    with pytest.warns(FormatWarning, match="broken_codec.*ZeroDivisionError"):
        product = pdsgen.read(EXAMPLE)
    assert product.codec == "kaguya_rs"
    assert list_codes(product.findings).count("codec-unusable") == 2


def test_a_packaged_codec_raises_and_warns_with_the_classes_of_pdsgen(tmp_path, monkeypatch):
    label = make_product(tmp_path, DATA_SET)
    (tmp_path / "levels.yaml").write_text(import_spec(label))
    assert command("package", tmp_path / "levels.yaml", "-o", tmp_path / "project").status == 0
    assert 'levels = "levels"' in (tmp_path / "project/pyproject.toml").read_text()
    monkeypatch.syspath_prepend(tmp_path / "project/src")
    announce(tmp_path, monkeypatch, "levels")

    assert "the codec levels" in command("read", label).out
    assert command("read", label, "-o", "-").out.splitlines()[2] == "2,"
    put(label.with_suffix(".TAB"), 1, 1, b"*****")
    with pytest.raises(FormatError, match="bad-cell"):
        pdsgen.read(label)
    with pytest.warns(FormatWarning, match="bad-cell"):
        assert pdsgen.read(label, salvage=True).codec == "levels"


def test_a_spec_may_still_name_a_table_codec(tmp_path):
    spec = SMALL_SPEC + "  CODEC: {line_ending: CRLF, columns: [{name: A, format: I2}]}\n"
    codec = generate(spec, tmp_path)
    table = codec.Table(count=[1], level=[2])
    product = codec.Product.create(table, codec=codec.Codec(a=[3]), stem="P")
    assert codec.read(product.write(tmp_path / "out")).codec.a.tolist() == [3]
