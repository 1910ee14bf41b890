"""The Spectral Profiler's spec, held against bytes and label lines of synthetic products."""

import struct

import kaguya_sp
import numpy as np
import pytest
from pdsgen.runtime import odl
from support import contents, set_keyword

BANDS = 296
ROW_BYTES = 166
LINE_BYTES = 2 * BANDS


def make_table(table_class, shape, revision, **columns):
    """Make a table whose columns are all zeros, but for those given."""
    names = [name for name in table_class.__annotations__ if not name.startswith("_")]
    zeros = {name: np.zeros(shape, int) for name in names}
    return table_class(**(zeros | columns), revision=revision)


def create(revision, observations=2, **quality):
    shape = (observations, BANDS)
    ones = np.ones(shape, int)
    clock = 900_000_000.25 + np.arange(observations)
    return kaguya_sp.Product.create(
        make_table(kaguya_sp.Table, observations, revision, spacecraft_clock_count=clock),
        wavelengths=kaguya_sp.Wavelengths(wavelength=ones[:1] * 600.5, revision=revision),
        counts=kaguya_sp.Counts(counts=ones * 4000, revision=revision),
        mare=kaguya_sp.Mare(mare_reflectance=ones * 0.125, revision=revision),
        radiances=kaguya_sp.Radiances(radiance=ones * 20.5, revision=revision),
        highland=kaguya_sp.Highland(highland_reflectance=ones * 0.25, revision=revision),
        quality=make_table(
            kaguya_sp.Quality, shape, revision, **{name: ones * n for name, n in quality.items()}
        ),
        start_time="2008-01-02T03:04:05.5",
        stop_time="2008-01-02T03:04:06.5",
        revolution_number=987,
        latitude=-4.5,
        longitude=120.0,
        short_exposure_duration=26,
        vis_spectral_coverage=(500.5, 900.5),
        revision=revision,
    )


def spellings(path):
    return {name: each.raw for name, each in odl.parse(path.read_bytes()).statements.items()}


def test_version_02_has_its_label_attached(tmp_path):
    path = create("02").write(tmp_path)
    assert list(contents(tmp_path)) == ["SP_2C_02_00987_S045_E1200.spc"]
    size = path.stat().st_size
    assert spellings(path).items() >= {
        ("^SP_SPECTRUM_QA", f"{size - 2 * LINE_BYTES + 1} <BYTES>"),
        ("^L2D_RESULT_ARRAY", f"{size + 1} <BYTES>"),
        ("START_TIME", "2008-01-02T03:04:05.500000Z"),
        ("SHORT_EXPOSURE_DURATION", "26.000 <msec>"),
        ("SPACECRAFT_CLOCK_STOP_COUNT", "900000001.2500 <sec>"),
        ("VIS_SPECTRAL_COVERAGE", "(500.5, 900.5) <nm>"),
        ("TM_LINES", '"N/A"'),
    }


def test_version_03_has_its_label_detached(tmp_path):
    path = create("03").write(tmp_path)
    data_file = "SP_2C_03_00987_S045_E1200.spc"
    assert sorted(contents(tmp_path)) == ["SP_2C_03_00987_S045_E1200.lbl", data_file]
    assert spellings(path).items() >= {
        ("^ANCILLARY_AND_SUPPLEMENT_DATA", f'("{data_file}", 1 <BYTES>)'),
        ("^SP_SPECTRUM_WAV", f'("{data_file}", 333 <BYTES>)'),
        ("START_TIME", "2008-01-02T03:04:05.500000"),
        ("SHORT_EXPOSURE_DURATION", "26.000 <ms>"),
        ("SPACECRAFT_CLOCK_STOP_COUNT", '"900000001.2500 <s>"'),
        ("VIS_SPECTRAL_COVERAGE", "(500.5 <nm>, 900.5 <nm>)"),
    }


def test_the_bytes_of_one_observation(tmp_path):
    path = create("03", observations=1, dead_pixel=1, vis_nir1_gap=2, vis_dark_data=3).write(
        tmp_path
    )
    row = struct.pack(">d", 900_000_000.25).ljust(ROW_BYTES, b"\0")
    stored = (6005, 4000, 1250, 2050, 2500, 0b1000_0001_0000_0011)
    lines = b"".join(struct.pack(">H", number) * BANDS for number in stored)
    assert path.with_suffix(".spc").read_bytes() == row + lines


@pytest.mark.parametrize("observations", [1, 60])
def test_an_archive_holds_both_versions(tmp_path, observations):
    for revision in kaguya_sp.REVISIONS:
        create(revision, observations).write(tmp_path)
    archive = kaguya_sp.Archive(tmp_path)
    assert [(entry.revision, entry.read().findings) for entry in archive] == [
        ("02", ()),
        ("03", ()),
    ]
    assert len(archive.to_pandas()) == 2 * observations


def test_other_modes_and_unknown_values_are_no_fault(tmp_path):
    path = create("03").write(tmp_path / "edited")
    set_keyword(path, "EXPOSURE_MODE_ID", '"LONG"')
    set_keyword(path, "IMAGER", '"TC1"')
    set_keyword(path, "SATELLITE_MOVING_DIRECTION", "-1")
    for name in ("STOP_TIME", "SPACECRAFT_CLOCK_STOP_COUNT", "SHORT_EXPOSURE_DURATION"):
        set_keyword(path, name, '"N/A"')

    product = kaguya_sp.read(path)
    assert product.findings == ()
    assert (product.label.satellite_moving_direction, product.label.stop_time) == (-1, None)
    assert contents(product.write(tmp_path / "copy").parent) == contents(path.parent)
    assert spellings(product.convert("02").write(tmp_path / "old"))["STOP_TIME"] == '"N/A"'
