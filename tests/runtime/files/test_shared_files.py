"""Products that share a format file, which another writer brings at the worst moment."""

import errno
import os

import pytest
from pdsgen.runtime.files import Transaction, put_product, transaction

FILES = {"B.LBL": b"label", "B.TAB": b"rows", "ROW.FMT": b"columns"}


def put(folder, overwrite=False):
    put_product(FILES, folder, "B", overwrite, shared=["ROW.FMT"])


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture(params=["stage", "_commit"])
def rival_brings(request, monkeypatch, tmp_path):
    """Have the format file appear after the write has found it absent."""
    step = getattr(Transaction, request.param)

    def bring(content):
        def step_after_rival(*arguments):
            (tmp_path / "ROW.FMT").write_bytes(content)
            return step(*arguments)

        monkeypatch.setattr(Transaction, request.param, step_after_rival)

    return bring


@pytest.mark.parametrize("overwrite", [False, True])
def test_the_same_file_is_accepted(rival_brings, tmp_path, overwrite):
    rival_brings(b"columns")
    put(tmp_path, overwrite)
    assert contents(tmp_path) == FILES


def test_another_file_is_refused(rival_brings, tmp_path):
    rival_brings(b"other columns")
    with pytest.raises(FileExistsError, match=r"ROW\.FMT"):
        put(tmp_path)
    assert contents(tmp_path) == {"ROW.FMT": b"other columns"}


def test_another_file_is_replaced_if_asked(rival_brings, tmp_path):
    rival_brings(b"other columns")
    put(tmp_path, overwrite=True)
    assert contents(tmp_path) == FILES


def test_a_failure_does_not_take_the_file_from_a_product_that_relies_on_it(tmp_path, monkeypatch):
    sibling = {"A.LBL": b"label", "ROW.FMT": b"columns"}
    take_free_name = transaction._take_free_name

    def fail_after_sibling(file):
        if file.target.name == "B.LBL":
            put_product(sibling, tmp_path, "A", overwrite=False, shared=["ROW.FMT"])
            raise OSError(errno.EIO, os.strerror(errno.EIO))
        take_free_name(file)

    monkeypatch.setattr(transaction, "_take_free_name", fail_after_sibling)
    with pytest.raises(OSError, match=r"B\.LBL"):
        put(tmp_path)
    assert contents(tmp_path) == sibling
