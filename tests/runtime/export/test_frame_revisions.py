"""A table keeps its revision through a DataFrame, Arrow and Parquet."""

from dataclasses import replace

import pandas as pd
import pytest
from support import codec_command, generate

SPEC = """\
language: 1
package: oven
product: {title: A synthetic oven}
revisions: [{id: 1}, {id: 2}, {id: 3}]
label:
  VERSION: {constant: {1: ONE, 2: TWO, 3: THREE}}
tables:
  TABLE:
    binary: true
    columns:
      - {name: TIME, format: YYYY-MM-DDTHH:MM:SS}
      - {name: DAY, format: YYYY-MM-DD}
      - {name: NOTE, format: A4}
      - {name: HEAT, format: IEEE_REAL*8, unit: {1: K, 2: degC}}
      - name: DOOR
        format: MSB_INTEGER*1
        codes: {1: {0: shut, 1: open}, 3: {0: open, 1: shut}}
      - {name: COUNTS, format: MSB_INTEGER*2, items: 2, fill: -1}
      - {name: TIMES, format: YYYY-MM-DDTHH:MM:SS, items: 2}
      - {name: FAN, format: MSB_INTEGER*2, scale: {1: 0.5, 2: 0.25}}
      - {name: EXTRA, format: MSB_INTEGER*2, since: 2}
  SPECTRA:
    file: .SPC
    binary: true
    columns:
      - {name: BINS, format: {1: MSB_INTEGER*2, 3: IEEE_REAL*4}, items: {1: 3, 2: 2}}
"""
TIMES = ["2031-04-01T10:00:00", "2031-04-01T10:00:30"]
REFUSAL = "mean something else"


@pytest.fixture(scope="module")
def oven(tmp_path_factory):
    return generate(SPEC, tmp_path_factory.mktemp("oven"))


def make(oven, revision, table=None):
    if table is None:
        table = oven.Table(
            revision=revision,
            time=TIMES,
            day=["2031-04-01", "2031-04-02"],
            note=["a", "b"],
            heat=[300.0, 280.0],
            door=[0, 1],
            counts=[[1, None], [3, 4]],
            times=[TIMES, TIMES],
            fan=[1.5, 2.0],
            extra=None if revision == "1" else [7, 8],
        )
    spectra = oven.Spectra(bins=[[1, 2, 3]] if revision == "1" else [[1, 2]])
    return oven.Product.create(table, spectra=spectra, stem=f"R{revision}", revision=revision)


def through_pandas_parquet(product, folder):
    product.table.to_pandas().to_parquet(folder / "t.parquet")
    return pd.read_parquet(folder / "t.parquet")


def through_export(product, folder):
    path = folder / "t.parquet"
    codec = __import__(type(product).__module__.partition(".")[0])
    assert codec_command("export", product.write(folder), "-o", path, codec=codec).status == 0
    return pd.read_parquet(path)


ROUTES = {
    "frame": lambda product, _: product.to_pandas(),
    "index": lambda product, _: product.to_pandas().set_index("time"),
    "arrow": lambda product, _: product.table.to_arrow().to_pandas(),
    "to_parquet": through_pandas_parquet,
    "export": through_export,
}


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize("revision", ["1", "2"])
def test_a_table_comes_back_in_its_revision(oven, tmp_path, route, revision):
    product = make(oven, revision)
    frame = ROUTES[route](product, tmp_path)
    table = oven.Table.from_pandas(frame.sort_values("heat").iloc[::-1])
    assert (table, table.revision) == (product.table, revision)
    edited = frame.iloc[:1].assign(heat=5.0, extra=1)
    with pytest.raises(ValueError, match=REFUSAL):
        make(oven, "3", oven.Table.from_pandas(edited))


def test_values_that_were_converted_by_hand_can_be_declared(oven):
    frame = make(oven, "1").to_pandas().assign(heat=[27.0, 7.0], extra=0)
    table = replace(oven.Table.from_pandas(frame), revision="2")
    assert make(oven, "2", table).table.heat.tolist() == [27, 7]
    frame.attrs["units"]["heat"] = "degC"
    assert oven.Table.from_pandas(frame).revision == "2"
    frame.attrs["units"]["heat"] = "degF"
    with pytest.raises(ValueError, match=r"no revision has the units .* others for heat"):
        oven.Table.from_pandas(frame)
    frame.attrs.clear()
    assert oven.Table.from_pandas(frame).revision is None


def test_a_frame_that_lost_a_column_keeps_its_units(oven):
    table = oven.Table.from_pandas(make(oven, "2").to_pandas().drop(columns="extra"))
    with pytest.raises(ValueError, match=REFUSAL):
        make(oven, "1", table)


def test_raw_values_keep_their_scale(oven, tmp_path):
    raw = oven.read(make(oven, "1").write(tmp_path), raw=True)
    table = oven.Table.from_pandas(raw.to_arrow().to_pandas())
    assert (table.raw, table.revision, table.fan.tolist()) == (True, "1", [3, 4])


def test_an_archives_frame_is_in_its_newest_revision(oven, tmp_path):
    for revision in "12":
        make(oven, revision).write(tmp_path / "all")
    path = tmp_path / "all.parquet"
    done = codec_command("export", tmp_path / "all", "-o", path, codec=oven)
    assert done.status == 0, done.err
    for frame in (oven.Archive(tmp_path / "all").to_pandas(), pd.read_parquet(path)):
        table = oven.Table.from_pandas(frame.drop(columns="product").assign(extra=0))
        assert table.revision == "2"
        assert table.heat.tolist() == pytest.approx([26.85, 6.85, 300, 280])


def test_an_edit_moves_a_frame_to_a_revision_that_can_hold_it(oven):
    frame = make(oven, "1").to_pandas("SPECTRA")
    assert oven.Spectra.from_pandas(frame).bins.tolist() == [[1, 2, 3]]
    table = oven.Spectra.from_pandas(frame.drop(columns="bins[2]") / 2)
    assert (table.revision, table.bins.tolist()) == ("3", [[0.5, 1]])
