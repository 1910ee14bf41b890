"""Any valid product round-trips, and a damaged one is refused or read as a plain reader would."""

import json
import tempfile
import warnings
from contextlib import suppress
from pathlib import Path

import jsonschema
import kaguya_rs
import numpy as np
import pytest
import yaml
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from pdsgen.runtime.layout import parse_spelled_format
from products import NUMBERS, assert_holds, create, format_rows, slice_rows, synthetic_product
from strategies import formats, values_for
from support import contents, generate, grave, output_of

BOUNDS = {
    "electron_column_density": (-9e30, 9e30),
    "altitude": (-9999, 99999),
    "longitude": (0, 360),
    "latitude": (-90, 90),
    "solar_zenith_angle": (0, 180),
    "local_solar_time": (0, 24),
    "antenna_azimuth_angle": (0, 360),
    "antenna_elevation_angle": (-90, 90),
}


@st.composite
def tables(draw):
    rows = draw(st.integers(1, 40))

    def column(values):
        return np.resize(draw(st.lists(values, min_size=1, max_size=8)), rows)

    columns = {name: column(st.floats(*ends, width=64)) for name, ends in BOUNDS.items()}
    density, gaps = columns["electron_column_density"], column(st.booleans())
    density[np.abs(density) < 1e-90] = 0
    for name in (name for name, (*_, fill) in NUMBERS.items() if fill):
        columns[name][gaps] = np.nan
    tick = np.timedelta64(1, "ms")
    start = np.datetime64("2007-10-01", "ms") + tick * draw(st.integers(0, 600 * 86_400_000))
    return kaguya_rs.Table(
        time=start + np.arange(rows) * 50 * tick,
        spacecraft_antenna_distance=column(st.integers(-99_999, 999_999)),
        **columns,
    )


@given(tables(), st.sampled_from(kaguya_rs.REVISIONS), st.sampled_from(["OCCULT", "IPVLBI"]))
def test_any_valid_product_round_trips(table, revision, recorder):
    interval = {"sampling_interval": 0.05} if revision >= "2.1" else {}
    with tempfile.TemporaryDirectory() as folder:
        label = create(table, revision, recorder=recorder, **interval).write(Path(folder, "a"))
        rows = label.with_suffix(".TAB").read_bytes()
        assert rows == format_rows(table, "\n" if interval else "\r\n")
        again = kaguya_rs.read(label)
        assert (again.revision, again.label.recorder) == (revision, recorder)
        assert_holds(again.table, slice_rows(rows))
        assert contents(again.write(Path(folder, "b")).parent) == contents(label.parent)
        assert kaguya_rs.Product.from_json(again.to_json()) == again


def stored(cell, value):
    """The value as the plain path reads it back, or None if it does not fit."""
    with suppress(ValueError):
        value = cell.decode(cell.encode(value))
        return value.value if cell.kind == "time" else value
    return None


@settings(max_examples=settings().max_examples // 3)
@given(st.data(), st.lists(formats(), min_size=1, max_size=5))
def test_any_spec_round_trips(data, formats):
    table = {
        "line_ending": data.draw(st.sampled_from(["LF", "CRLF", "NONE"])),
        "separator": data.draw(st.sampled_from(["", " ", ",", "\t", 3])),
        "prefix": data.draw(st.sampled_from(["", "#"])),
        "columns": [],
    }
    values, rows = {}, data.draw(st.sampled_from([0, 1, 30, 600]))
    for number, format in enumerate(formats):
        cell, items = parse_spelled_format(format), data.draw(st.sampled_from([None, None, 2]))
        table["columns"].append(
            {"name": f"C{number}", "format": format} | ({"items": 2} if items else {})
        )
        drawn = data.draw(st.lists(values_for(cell), min_size=3, max_size=9))
        fitting = [each for value in drawn if (each := stored(cell, value)) is not None]
        assume(fitting and all(stored(cell, each) == each for each in fitting))
        values[f"c{number}"] = np.resize(np.array(fitting), (rows, items) if items else rows)
    spec = {
        "language": 1,
        "package": "drawn",
        "product": {
            "title": "Drawn",
            "format": data.draw(st.sampled_from(["attached", "detached"])),
        },
        "label": {"PDS_VERSION_ID": {"constant": "PDS3"}},
        "tables": {"TABLE": table},
    }
    with tempfile.TemporaryDirectory() as folder:
        codec = generate(yaml.safe_dump(spec), Path(folder))
        product = codec.Product.create(codec.Table(**values), stem="X")
        label = product.write(Path(folder, "a"))
        again = codec.read(label)
        assert (again, grave(again.findings)) == (product, [])
        assert contents(again.write(Path(folder, "b")).parent) == contents(label.parent)
        schema = json.loads((output_of(codec, "json-schema") / "1/product.schema.json").read_text())
        if rows < 100:
            jsonschema.validate(again.to_json(), schema)
            assert codec.Product.from_json(again.to_json()) == product


@pytest.fixture(scope="module")
def originals(tmp_path_factory):
    """With 600 rows, both the fast path and the plain one have work to do."""
    folder = tmp_path_factory.mktemp("originals")
    return contents(synthetic_product(600).write(folder).parent)


@settings(max_examples=settings().max_examples * 4)
@given(data=st.data(), suffix=st.sampled_from([".TAB", ".TAB", ".TAB", ".LBL", ".CTG"]))
def test_a_changed_or_cut_file_is_refused_or_read_right(originals, data, suffix):
    files = {name[-4:]: content for name, content in originals.items()}
    content = files[suffix]
    at = data.draw(st.randoms(use_true_random=False)).randrange(len(content))
    byte = data.draw(st.sampled_from(b" +-.0159eE\n\r\0") | st.integers(0, 255))
    files[suffix] = data.draw(
        st.sampled_from([content[:at] + bytes([byte]) + content[at + 1 :], content[:at]])
    )
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore", kaguya_rs.FormatWarning)
        for name in originals:
            Path(folder, name).write_bytes(files[name[-4:]])
        path = Path(folder, next(iter(originals))).with_suffix(".LBL")
        try:
            table = kaguya_rs.read(path).table
        except kaguya_rs.FormatError:
            assert not kaguya_rs.validate(path).ok
            return
        assert kaguya_rs.validate(path).ok
        assert len(table) == 600
        assert_holds(table, slice_rows(files[".TAB"].rstrip(b"\0\x1a")))
