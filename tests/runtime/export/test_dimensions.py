"""Tables that share dimensions: their datasets, their rules and their quick look."""

from dataclasses import replace

import numpy as np
import pytest
import xarray as xr
from support import (
    SMALL_SPEC,
    SPECS,
    assert_generated_tests_pass,
    codec_command,
    edit,
    generate,
    grave,
    swapped,
)

SPEC = (SPECS / "spectrometer.yaml").read_text()
WAVELENGTHS = [500, 600, 700, 650.5, 800]


@pytest.fixture(scope="module")
def codec(tmp_path_factory):
    return generate(SPEC, tmp_path_factory.mktemp("spectrometer"))


def make_product(codec, rows=3, **changes):
    arguments = {
        "table": codec.Table(clock=10 * np.arange(rows), latitude=np.zeros(rows)),
        "bands": codec.Bands(wavelength=[WAVELENGTHS], slit=[7]),
        "spectra": codec.Spectra(reflectance=np.arange(5.0 * rows).reshape(rows, 5)),
        "quality": codec.Quality(dead=np.eye(rows, 5, dtype=int)),
        "notes": codec.Notes(mode=[1, 2]),
    }
    return codec.Product.create(**arguments | changes, stem="S")


@pytest.fixture
def label(codec, tmp_path):
    return make_product(codec).write(tmp_path / "products")


def assert_is_whole_dataset(dataset):
    assert dict(dataset.sizes) == {"observation": 3, "band": 5}
    assert set(dataset.coords) == {"clock", "wavelength"}
    assert set(dataset.data_vars) == {"latitude", "slit", "reflectance", "dead"}
    assert dataset.reflectance.dims == ("observation", "band")
    assert dataset.reflectance[1].values.tolist() == [5, 6, 7, 8, 9]
    assert dataset.wavelength.values.tolist() == WAVELENGTHS
    assert dataset.wavelength.attrs["units"] == "nm"
    assert dataset.slit.values.tolist() == 7
    assert dataset.dead.attrs["flag_values"].tolist() == [0, 1]
    assert dataset.dead.attrs["flag_meanings"] == "alive dead_pixel"


def test_the_tables_make_one_dataset(codec, label):
    product = codec.read(label)
    assert grave(product.findings) == []
    assert_is_whole_dataset(product.to_xarray())


def test_a_netcdf_file_holds_the_same(codec, label, tmp_path):
    assert codec_command("export", label, "-o", tmp_path / "a.nc", codec=codec).status == 0
    assert_is_whole_dataset(xr.load_dataset(tmp_path / "a.nc"))


def test_so_does_each_file_of_a_folder(codec, label, tmp_path):
    codec_command("export", label.parent, "--format", "netcdf", "-o", tmp_path / "nc", codec=codec)
    assert_is_whole_dataset(xr.load_dataset(tmp_path / "nc" / "S.nc"))


@pytest.mark.slow
def test_the_generated_tests_keep_to_the_dimensions(tmp_path):
    assert_generated_tests_pass(generate(swapped(SPEC, "nm}", "nm, range: [1, 900]}"), tmp_path))


@pytest.mark.parametrize(
    ("table", "sizes", "variables"),
    [
        ("SPECTRA", {"observation": 3, "band": 5}, {"reflectance", "clock", "wavelength"}),
        ("TABLE", {"observation": 3}, {"clock", "latitude"}),
        ("BANDS", {"band": 5}, {"wavelength", "slit"}),
        ("NOTES", {"row": 2}, {"mode"}),
    ],
)
def test_a_named_table_comes_with_its_coordinates_alone(codec, table, sizes, variables):
    dataset = make_product(codec).to_xarray(table)
    assert (dict(dataset.sizes), set(dataset.variables)) == (sizes, variables)


def test_raw_values_and_chosen_columns(codec, label):
    dataset = codec.read(label, raw=True, columns=["latitude"]).to_xarray()
    assert set(dataset.coords) == {"wavelength"}
    assert dataset.wavelength.values.tolist() == [1000, 1200, 1400, 1301, 1600]
    assert "units" not in dataset.wavelength.attrs


def test_a_revision_goes_without_the_table_that_it_lacks(codec):
    product = make_product(codec, quality=None, revision="1")
    assert "dead" not in product.to_xarray()
    assert product.plot().axes[0].lines[0].get_ydata()[0] == 0


def test_a_dimension_may_bear_the_name_of_its_coordinate(tmp_path):
    spec = swapped(swapped(SPEC, "  observation:", "  clock:"), "  band:", "  wavelength:")
    codec = generate(spec, tmp_path)
    product = make_product(codec)
    assert product.to_xarray().reflectance.sel(clock=10, wavelength=650.5) == 8

    codec_command("export", product.write(tmp_path / "p"), "-o", tmp_path / "a.nc", codec=codec)
    # CF would not have wavelengths that step back as a dimension's own variable.
    assert xr.load_dataset(tmp_path / "a.nc").reflectance.dims == ("clock", "wavelength_index")


@pytest.mark.parametrize(
    ("table", "rows", "message"),
    [
        ("spectra", [0, 1], r"SPECTRA has 2 row\(s\) and TABLE has 3, .* for each observation"),
        ("bands", [0, 0], "BANDS has 2 rows, but must have one"),
    ],
)
def test_a_wrong_number_of_rows_is_reported_at_every_step(codec, tmp_path, table, rows, message):
    sound = make_product(codec)
    change = {table: getattr(sound, table)[rows]}
    with pytest.warns(codec.FormatWarning, match=message):
        make_product(codec, **change)
    with pytest.warns(codec.FormatWarning, match=message):
        label = replace(sound, **change).write(tmp_path)
    with pytest.warns(codec.FormatWarning, match=message):
        product = codec.read(label)
    with pytest.warns(codec.FormatWarning, match=message):
        list(codec.read_chunks(label, 2))
    assert [finding.code for finding in grave(codec.validate(label).findings)] == ["dimension-size"]

    with pytest.raises(ValueError, match=f"{table.upper()} has 2 row"):
        product.to_xarray()
    with pytest.raises(ValueError, match=f"{table.upper()} has 2"):
        product.plot()
    assert product.to_xarray("TABLE").sizes["observation"] == 3


def test_a_row_is_a_line_that_breaks_at_flags_and_where_the_coordinate_steps_back(codec, label):
    [axes] = codec.read(label, raw=True).plot().axes
    assert len(axes.lines) == 3
    x, y = axes.lines[1].get_data()
    np.testing.assert_equal(x, [500, 600, 700, 650.5, 650.5, 800])
    np.testing.assert_equal(y, [5, np.nan, 7, np.nan, 8, 9])
    assert axes.get_xlabel() == "Wavelength (nm)"
    assert axes.get_legend().get_title().get_text() == "Observation number"


def test_a_falling_coordinate_breaks_the_line_only_where_it_rises(codec):
    bands = codec.Bands(wavelength=[WAVELENGTHS[::-1]], slit=[7])
    _, y = make_product(codec, bands=bands).plot().axes[0].lines[2].get_data()
    np.testing.assert_equal(y, [10, 11, np.nan, np.nan, 13, 14])


def test_of_many_rows_some_are_drawn_and_a_bar_tells_which(codec):
    axes, bar = make_product(codec, rows=1000).plot().axes
    assert len(axes.lines) == 200
    assert axes.lines[-1].get_ydata()[-1] == 4999
    assert axes.get_title("right") == "200 of 1,000 rows are drawn"
    assert (bar.get_ylabel(), bar.get_ylim()) == ("Observation number", (1, 1000))


def test_a_product_without_rows(codec):
    product = make_product(codec, rows=0)
    assert dict(product.to_xarray().sizes) == {"observation": 0, "band": 5}
    assert not product.plot().axes[0].lines


def test_a_table_of_arrays_alone_has_a_quick_look(tmp_path):
    spec = swapped(swapped(SMALL_SPEC, "I4}", "I4, items: 2}"), "F6.2}", "F6.2, items: 3}")
    codec = generate(spec, tmp_path)
    table = codec.Table(count=[[1, 2]], level=[[3, 4, 5]])
    counts, levels = codec.Product.create(table, stem="S").plot().axes
    assert (counts.get_xlabel(), counts.get_ylabel()) == ("Item", "Count")
    assert levels.lines[0].get_xydata().tolist() == [[1, 3], [2, 4], [3, 5]]


TEXT_SPEC = """\
language: 1
package: sweeps
product: {title: Synthetic sweeps}
label: {}
tables:
  TABLE:
    line_ending: CRLF
    columns:
      - {name: VOLTS, format: I3, items: 200}
      - {name: CURRENT, format: F7.2, items: 200}
  STATE:
    file: .ASC
    line_ending: CRLF
    columns:
      - {name: LEVEL, format: I2}
      - {name: BAD, format: I1}
dimensions:
  sweep: {rows: [TABLE, STATE]}
plot:
  - {y: CURRENT, x: VOLTS}
  - {y: STATE/LEVEL, leave_out: [STATE/BAD]}
"""


@pytest.fixture(scope="module")
def sweeps(tmp_path_factory):
    """A product of three sweeps, each with its own voltages and with one wild current."""
    codec = generate(TEXT_SPEC, tmp_path_factory.mktemp("sweeps"))
    volts = np.arange(600).reshape(3, 200)
    current = np.where(volts % 200 == 150, 5000, volts % 2 + 1)
    state = codec.State(level=[4, 5, 6], bad=[0, 1, 0])
    return codec, codec.Product.create(
        codec.Table(volts=volts, current=current), state=state, stem="S"
    )


def test_each_row_may_have_its_own_x_and_single_numbers_may_be_left_out(sweeps):
    _, product = sweeps
    currents, levels = product.plot().axes
    assert [line.get_xdata()[0] for line in currents.lines] == [0, 200, 400]
    np.testing.assert_equal(levels.lines[0].get_ydata(), [4, np.nan, 6])


def test_wild_values_do_not_flatten_the_lines(sweeps):
    _, product = sweeps
    axes = product.plot().axes[0]
    assert axes.get_ylim() == pytest.approx((0.8, 2.2))
    assert axes.get_title("right") == "3 of 600 samples lie beyond this scale"


def test_tables_that_each_lost_another_row_are_not_joined(sweeps, tmp_path):
    codec, product = sweeps
    label = product.write(tmp_path)
    edit(label.with_suffix(".TAB"), b"5000.00", b"5000")
    edit(label.with_suffix(".ASC"), b" 5", b"5")
    with pytest.warns(codec.FormatWarning):
        salvaged = codec.read(label, salvage=True)
    assert len(salvaged.table) == len(salvaged.state) == 2
    with pytest.raises(ValueError, match="may no longer belong to the same sweep"):
        salvaged.to_xarray()
