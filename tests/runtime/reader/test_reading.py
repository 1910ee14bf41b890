"""Reading part of a product: its label, some columns, or some rows at a time."""

import builtins
import pickle
import tracemalloc

import kaguya_rs
import numpy as np
import pytest
from products import synthetic_product
from support import put


def test_reading_a_label_does_not_open_the_table(label, monkeypatch):
    opened, real = [], open
    monkeypatch.setattr(
        builtins, "open", lambda path, *a, **k: opened.append(path) or real(path, *a, **k)
    )
    assert kaguya_rs.read_label(label).recorder == "OCCULT"
    assert {str(path)[-4:] for path in opened} == {".LBL", ".CTG"}


def test_only_the_columns_asked_for_are_decoded(label, table_file, tmp_path):
    whole = kaguya_rs.read(label).table
    put(table_file, 1, 73, b"******")
    product = kaguya_rs.read(label, columns=["ALTITUDE", "time"])
    assert product.table.columns == ("TIME", "ALTITUDE")
    np.testing.assert_array_equal(product.table.altitude, whole.altitude)
    with pytest.raises(AttributeError, match="not among the columns read"):
        _ = product.table.latitude
    with pytest.raises(ValueError, match="needs the column"):
        product.write(tmp_path / "copy")
    with pytest.raises(ValueError, match="no column 'height'"):
        kaguya_rs.read(label, columns=["height"])


@pytest.mark.parametrize("rows", [1, 7, 20, 1000])
def test_chunks_add_up_to_the_table(label, rows):
    whole, chunks = kaguya_rs.read(label).table, list(kaguya_rs.read_chunks(label, rows))
    assert chunks == [whole[start : start + rows] for start in range(0, 20, rows)]


def test_a_chunk_with_a_bad_cell_is_never_given_out(label, table_file):
    put(table_file, 12, 36, b"x")
    chunks = kaguya_rs.read_chunks(label, 10)
    assert len(next(chunks)) == 10
    with pytest.raises(kaguya_rs.FormatError, match="row 12"):
        next(chunks)


def peak_of(work):
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def test_memory(tmp_path):
    small, large = (synthetic_product(n).write(tmp_path / str(n)) for n in (39_424, 400_000))
    for label in (small, large):
        size = label.with_suffix(".TAB").stat().st_size
        assert peak_of(lambda label=label: kaguya_rs.read(label)) < 3 * size
    assert peak_of(lambda: sum(map(len, kaguya_rs.read_chunks(large, 5000)))) < 3_000_000


def test_a_forced_revision_is_held_against_the_files(label):
    with pytest.warns(kaguya_rs.FormatWarning, match="SAMPLING_INTERVAL"):
        assert kaguya_rs.read(label, revision="2.0").revision == "2.0"
    with pytest.raises(ValueError, match="no revision '3'"):
        kaguya_rs.read(label, revision="3")


def test_repr_and_pickle(label):
    product = kaguya_rs.read(label)
    assert repr(product) == "<Product RS200711060055A, revision 2.2, TABLE: 20 rows of 10 columns>"
    assert repr(product.table).startswith("<Table of 20 rows: time, electron_column_density,")
    assert pickle.loads(pickle.dumps(product)) == product
    error = pickle.loads(pickle.dumps(kaguya_rs.FormatError(*product.findings)))
    assert error.findings == product.findings
