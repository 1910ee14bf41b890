"""A synthetic archive with as many products as the real one, under the real names of its pairs."""

import shutil
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import kaguya_rs
import pytest
from dask.distributed import Client, LocalCluster
from pdsgen.runtime.base import run_all
from products import PAIRS, synthetic_product, write_archive
from support import put


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("archive")
    write_archive(folder, rows=80, interval=9)
    return folder


@pytest.fixture(scope="module")
def archive(folder):
    return kaguya_rs.Archive(folder)


def test_403_products_are_379_occultations(archive):
    pairs = sorted(
        tuple(sorted((a.name, b.name), key=lambda n: n[-1])) for a, b in archive.overlaps()
    )
    assert pairs == PAIRS
    assert (len(archive), len(archive) - len(pairs)) == (403, 379)
    assert [len(archive.select(recorder=each)) for each in ("OCCULT", "IPVLBI")] == [78, 325]


def test_selecting_and_gathering(archive):
    day = archive.select("2008-09-15", "2008-09-16", recorder={"OCCULT"}, latitude=lambda x: x < 0)
    assert sorted(entry.name for entry in day) == ["RS200809151356A", "RS200809151523A"]
    frame = day.to_pandas(columns=["altitude"])
    assert (list(frame.columns), len(frame)) == (["product", "altitude"], 160)
    assert (
        frame[frame["product"] == day[0].name]["altitude"].iloc[0]
        == day[0].read().table.altitude[0]
    )
    assert len(archive.select("2008-09-15T15:34", "2008-09-15T15:34")) == 1
    with pytest.raises(ValueError, match="the label has no recoder"):
        archive.select(recoder="OCCULT")


def test_one_bad_product_is_reported_and_stops_nothing(label, table_file):
    synthetic_product(recorder="IPVLBI").write(label.parent)
    shutil.copy(table_file, label.with_name("RS200801010000A.TAB"))
    put(table_file, 1, 36, b"x")
    with pytest.warns(kaguya_rs.FormatWarning, match="RS200801010000A.LBL: no such file"):
        archive = kaguya_rs.Archive(label.parent)
    assert (len(archive), len(archive.failures)) == (2, 1)
    assert [report.ok for report in archive.validate()] == [False, True, False]
    with pytest.warns(kaguya_rs.FormatWarning, match="bad-cell"):
        assert set(archive.to_pandas()["product"]) == {"RS200711060055B"}


def assert_runs_on(executor, folder, archive):
    month, alone = (
        kaguya_rs.Archive(folder / "2008-09", executor=executor),
        archive.select("2008-09-01"),
    )
    assert [report.ok for report in month.validate()] == [True] * 8
    assert month.to_pandas().equals(alone.to_pandas())


@pytest.mark.parametrize("kind", [ThreadPoolExecutor, ProcessPoolExecutor])
def test_any_executor(kind, folder, archive):
    with kind(2) as executor:
        assert_runs_on(executor, folder, archive)


@pytest.mark.slow
def test_a_dask_cluster(folder, archive):
    options = {"host": "127.0.0.1", "dashboard_address": None, "n_workers": 2}
    options["scheduler_kwargs"] = {"dashboard_address": "127.0.0.1:0", "dashboard": False}
    with LocalCluster(**options) as cluster, Client(cluster) as client:
        assert_runs_on(client.get_executor(pure=False), folder, archive)


def test_only_a_few_results_are_held_at_once():
    begun = []
    with ThreadPoolExecutor(2) as executor:
        for taken, _ in enumerate(run_all(begun.append, range(50), executor, "", ahead=3), 1):
            assert len(begun) <= taken + 2
    assert len(begun) == 50
