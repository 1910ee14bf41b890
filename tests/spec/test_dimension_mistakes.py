"""Mistakes in a spec's dimensions and in the panels that use them, and changes to dimensions."""

import pytest
from support import SPECS, pdsgen, swapped

SPEC = (SPECS / "spectrometer.yaml").read_text()

# What is replaced, by what, the text at which the message points, and its words.
MISTAKES = [
    ("[TABLE, SPECTRA,", "[TABLE, SPECTRE,", "SPECTRE", 'unknown table "SPECTRE"; did you mean'),
    ("[TABLE, SPECTRA,", "[TABLE, table, SPECTRA,", "table, S", "table is listed twice"),
    ("BANDS/WAVELENGTH}", "BANDS/WAVELENGHT}", "BANDS/", 'unknown column "WAVELENGHT"'),
    ("BANDS/WAVELENGTH}", "BANDS/SLIT}", "BANDS/", "the coordinate must have 5 items"),
    ("BANDS/WAVELENGTH}", "SPECTRA/REFLECTANCE}", "band:", "needs a table of one row"),
    ("coordinate: CLOCK", "coordinate: NOTES/MODE", "NOTES/", 'in a table under "rows"'),
    ("*1, items: 5", "*1, items: 4", "QUALITY], coordinate: B", "DEAD has 4 items and REFLEC"),
    ("items: [SPECTRA,", "items: [NOTES, SPECTRA,", "NOTES, S", "NOTES has no column with items"),
    ("{items: [SPECTRA,", "{rows: [NOTES], items: [SPECTRA,", "band:", "but not both"),
    ("  band:", "  scan: {rows: [TABLE]}\n  band:", "scan:", "both observation and scan"),
    ("  band:", "  the band:", "the band", "letters, digits and underscores"),
    ("  band:", "  latitude:", "latitude:", "also the attribute of TABLE/LATITUDE"),
    ("name: SLIT", "name: LATITUDE", "band:", "TABLE/LATITUDE and BANDS/LATITUDE would both be"),
    ("[QUALITY/DEAD]", "[NOTES/MODE]", "NOTES/", "with as many items as REFLECTANCE"),
    ("[QUALITY/DEAD]", "[BANDS/WAVELENGTH]", "BANDS/WAVELENGTH]", 'must share "rows"'),
]


@pytest.mark.parametrize(("old", "new", "place", "words"), MISTAKES)
def test_a_mistake_is_reported_at_its_place(tmp_path, old, new, place, words):
    text = swapped(SPEC, old, new)
    (tmp_path / "a.yaml").write_text(text)
    result = pdsgen("generate", tmp_path / "a.yaml", "--out", tmp_path / "out")

    lines_before = text[: text.index(place)].split("\n")
    position = f"a.yaml:{len(lines_before)}:{len(lines_before[-1]) + 1}: "
    assert result.status == 1
    assert any(position in line and words in line for line in result.err.splitlines()), result.err


@pytest.mark.parametrize(
    ("old", "new", "may_fail_files"),
    [("  band:", "  channel:", False), ("[TABLE, SPECTRA,", "[TABLE, NOTES, SPECTRA,", True)],
)
def test_the_diff_tells_what_a_change_of_dimensions_breaks(tmp_path, old, new, may_fail_files):
    (tmp_path / "a.yaml").write_text(swapped(SPEC, old, new))
    result = pdsgen("diff", f"{SPECS / 'spectrometer.yaml'}@2", f"{tmp_path / 'a.yaml'}@2")
    [line] = [line for line in result.out.splitlines() if "dimensions:" in line]
    assert result.status == 1
    assert "Python or JSON consumers break" in line
    assert ("stop validating" in line) == may_fail_files
