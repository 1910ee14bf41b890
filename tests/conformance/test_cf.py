"""netCDF exports, judged by the CF compliance checker and by UDUNITS."""

import cf_units
import pytest
from compliance_checker.runner import CheckSuite, ComplianceChecker
from pdsgen.runtime.layout import spell_udunits
from pdsgen.runtime.layout.units import _SPELLINGS
from support import EXAMPLE, SPECS, codec_command, generate, put


def assert_follows_cf(path, *skipped):
    CheckSuite.load_all_available_checkers()
    report = path.with_suffix(".txt")
    passed, crashed = ComplianceChecker.run_checker(
        str(path), ["cf:1.11"], 0, "normal", skip_checks=list(skipped), output_filename=str(report)
    )
    assert passed and not crashed, report.read_text()


def test_the_example(tmp_path):
    assert codec_command("export", EXAMPLE, "-o", tmp_path / "a.nc").status == 0
    assert_follows_cf(tmp_path / "a.nc")


def test_a_table_with_a_missing_time(table_file, tmp_path):
    put(table_file, 7, 1, b"XXXX")
    codec_command("export", table_file, "--salvage", "-o", tmp_path / "a.nc")
    assert_follows_cf(tmp_path / "a.nc")


def test_every_kind_of_column(everything, attached, tmp_path):
    for table in everything.read(attached).tables:
        path = tmp_path / f"{table}.nc"
        codec_command("export", attached, "--table", table, "-o", path, codec=everything)
        # CF recommends items before time. Exports keep the order of the table's arrays.
        assert_follows_cf(path, "check_dimension_order")


@pytest.mark.parametrize("dimension", ["band", "wavelength"])
def test_tables_that_share_dimensions(dimension, tmp_path):
    spec = (SPECS / "spectrometer.yaml").read_text().replace("  band:", f"  {dimension}:")
    codec = generate(spec, tmp_path)
    product = codec.Product.create(
        codec.Table(clock=[1], latitude=[2]),
        bands=codec.Bands(wavelength=[[5, 6, 7, 6, 8]], slit=[1]),
        spectra=codec.Spectra(reflectance=[[1, 2, None, 4, 5]]),
        quality=codec.Quality(dead=[[0, 0, 1, 0, 0]]),
        notes=codec.Notes(mode=[1]),
        stem="S",
    )
    codec_command("export", product.write(tmp_path / "p"), "-o", tmp_path / "a.nc", codec=codec)
    assert_follows_cf(tmp_path / "a.nc")


@pytest.mark.parametrize("word", _SPELLINGS)
def test_udunits_knows_each_unit(word):
    assert cf_units.Unit(spell_udunits(word) or word).is_udunits()


@pytest.mark.parametrize(
    ("unit", "meaning", "size"),
    [("S", "second", 1), ("KM/SEC", "m/s", 1000), ("m-2", "cm-2", 1e-4), ("AU", "km", 1.495979e8)],
)
def test_udunits_reads_a_unit_as_the_label_means_it(unit, meaning, size):
    assert cf_units.Unit(spell_udunits(unit)).convert(1, meaning) == pytest.approx(size, rel=1e-6)
