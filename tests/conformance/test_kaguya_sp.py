"""The shipped codec reads a real Spectral Profiler product of each version.

The expected numbers were worked out from the bytes, without pdsgen.
"""

import shutil
from dataclasses import replace

import kaguya_sp
import numpy as np
import pdr
import pytest
from pdsgen.runtime import odl
from support import codec_command, contents

LABELS = {
    "02": "kaguya-sp/SP_2C_02_03860_S136_E3557.spc",
    "03": "binary/kaguya-sp-v3/SP_2C_03_04184_N187_E0053.lbl",
}
OTHER_VERSION = {"02": "03", "03": "02"}
NAME_PARTS = {"02": ("02", 3860, -13.6, 355.7), "03": ("03", 4184, 18.7, 5.3)}

# For each object: its column, its scale, and the sum of its stored numbers in each version.
SPECTRA = {
    "SP_SPECTRUM_WAV": ("WAVELENGTH", 0.1, {"02": 4_321_966, "03": 4_321_966}),
    "SP_SPECTRUM_RAW": ("COUNTS", 1, {"02": 96_518_220, "03": 102_069_259}),
    "SP_SPECTRUM_RAD": ("RADIANCE", 0.01, {"02": 12_034_385, "03": 13_904_801}),
    "SP_SPECTRUM_REF1": ("HIGHLAND_REFLECTANCE", 0.0001, {"02": 14_692_387, "03": 10_559_705}),
    "SP_SPECTRUM_REF2": ("MARE_REFLECTANCE", 0.0001, {"02": 14_754_315, "03": 10_540_780}),
}
QUALITY_SUMS = {"02": 19_581_537, "03": 19_413_213}

# The lowest bit of each field as JAXA counts, which is from 1 at the least significant.
LOWEST_BITS = {
    "VIS_DARK_DATA": 1,
    "NEGATIVE_SIGNAL": 4,
    "SATURATION": 5,
    "VIS_WAVELENGTH_SHIFT": 6,
    "VIS_NIR1_GAP": 8,
    "NIR1_NIR2_GAP": 10,
    "UNUSED_BITS": 12,
    "NIR1_LONG_END": 14,
    "VIS_NIR1_ENDS": 15,
    "DEAD_PIXEL": 16,
}


@pytest.fixture(params=LABELS)
def version(request):
    return request.param


@pytest.fixture
def path(corpus, version):
    return corpus / LABELS[version]


@pytest.fixture
def product(path):
    return kaguya_sp.read(path)


def rebuild_quality_words(product):
    return sum(product.quality[name] << (bit - 1) for name, bit in LOWEST_BITS.items())


def stated_values(path):
    """The top-level keywords of a label, but for its pointers, as they are spelled."""
    statements = odl.parse(path.read_bytes()).statements
    return {name: " ".join(each.raw.split()) for name, each in statements.items() if name[0] != "^"}


def test_it_reads_with_nothing_found(product, version):
    name = product.name
    assert (product.revision, product.findings) == (version, ())
    assert (name.version, name.revolution, name.latitude, name.longitude) == NAME_PARTS[version]
    assert product.label.vis_spectral_coverage == (482.6, 980.6)
    assert product.label.satellite_moving_direction == 1


@pytest.mark.parametrize("name", SPECTRA)
def test_the_sums_of_the_spectra(path, product, version, name):
    column, scale, sums = SPECTRA[name]
    assert kaguya_sp.read(path, raw=True).tables[name][column].sum() == sums[version]
    assert product.tables[name][column].sum() == pytest.approx(sums[version] * scale, rel=1e-12)


def test_the_spans_of_the_detectors(product):
    [wavelengths] = product.wavelengths.wavelength
    ends = wavelengths[[0, 83, 84, 183, 184, 295]]
    assert ends == pytest.approx([512.6, 1010.7, 883.5, 1676.0, 1702.1, 2587.9])


def test_the_quality_bits(product, version):
    quality = product.quality
    assert rebuild_quality_words(product).sum() == QUALITY_SUMS[version]
    assert list(np.flatnonzero(quality.dead_pixel[0])) == [99, 214]
    assert list(np.flatnonzero(quality.vis_nir1_ends[0])) == list(range(74, 93))
    assert list(np.flatnonzero(quality.nir1_long_end[0])) == list(range(180, 186))


@pytest.mark.filterwarnings("ignore::UserWarning:pdr")
def test_pdr_reads_the_same_stored_numbers(path, product, version, tmp_path):
    """pdr 1.4 loads nothing of version 02, so it gets that product converted to 03."""
    ours = kaguya_sp.read(path, raw=True)
    theirs = pdr.read(path if version == "03" else product.convert("03").write(tmp_path))
    rows = theirs["ANCILLARY_AND_SUPPLEMENT_DATA"]
    assert len(rows.columns) == 43
    for name in rows.columns:
        assert np.array_equal(ours.table[name], rows[name]), name
    for name, (column, _, _) in SPECTRA.items():
        assert np.array_equal(ours.tables[name][column], np.atleast_2d(theirs[name])), name
    assert np.array_equal(rebuild_quality_words(ours), theirs["SP_SPECTRUM_QA"])


def test_one_dataset_holds_all_the_tables(product):
    spectra = product.to_xarray()
    assert dict(spectra.sizes) == {"observation": 38, "band": 296}
    assert spectra.highland_reflectance.wavelength[0] == pytest.approx(512.6)
    assert spectra.center_latitude.dims == ("observation",)


def test_it_is_written_back_byte_for_byte(path, product, tmp_path):
    product.write(tmp_path)
    assert contents(tmp_path) == contents(path.parent)


def test_an_edit_changes_only_its_own_bytes(path, product, tmp_path):
    product.quality.saturation[3, 10] = 1
    written = product.write(tmp_path).with_suffix(".spc")
    before = np.fromfile(path.with_suffix(".spc"), np.uint8)
    after = np.fromfile(written, np.uint8)
    assert list((before ^ after)[before != after]) == [0b10000]
    assert kaguya_sp.read(written).quality.saturation[3, 10] == 1


def test_some_of_the_observations_make_a_product(product, tmp_path):
    attributes = ("table", "counts", "mare", "radiances", "highland", "quality")
    part = replace(product, **{name: getattr(product, name)[5:12] for name in attributes})
    written = part.write(tmp_path)
    again = kaguya_sp.read(written)
    assert (again.tables, again.findings) == (part.tables, ())
    first_count = product.table.spacecraft_clock_count[5]
    assert again.label.spacecraft_clock_start_count == round(first_count, 4)
    end = written.with_suffix(".spc").stat().st_size + 1
    assert f"{end} <BYTES>" in odl.parse(written.read_bytes()).statements["^L2D_RESULT_ARRAY"].raw


def test_converting_there_and_back(corpus, path, product, version, tmp_path):
    other = OTHER_VERSION[version]
    there_path = product.convert(other).write(tmp_path / "there")
    there = kaguya_sp.read(there_path)
    assert (there.revision, there.tables, there.findings) == (other, product.tables, ())
    assert there_path.stem == path.stem.replace(f"2C_{version}", f"2C_{other}")
    assert stated_values(there_path).keys() == stated_values(corpus / LABELS[other]).keys()

    back_path = there.convert(version).write(tmp_path / "back")
    assert stated_values(back_path) == stated_values(path)
    assert kaguya_sp.read(back_path).tables == product.tables


def test_an_archive_finds_both_in_one_folder(corpus, tmp_path):
    folder = tmp_path / "both"
    folder.mkdir()
    for label in LABELS.values():
        for file in (corpus / label).parent.iterdir():
            shutil.copy(file, folder)

    archive = kaguya_sp.Archive(folder)
    assert [entry.revision for entry in archive] == ["02", "03"]
    assert (archive.failures, archive.passed_over) == ((), ())
    assert archive.to_pandas().shape == (2 * 38, 1 + 43)
    assert [entry.revision for entry in archive.select(start="2008-09-01")] == ["03"]
    assert len(archive.select(short_exposure_duration=26, imager="MV2")) == 2

    index = codec_command("index", folder, codec=kaguya_sp)
    assert index.status == 0, index.err
    assert all(entry.name in index.out for entry in archive)
