"""Where a spec relates two units that have no known factor, `pdsgen generate` says so."""

import pytest
from support import SMALL_SPEC, pdsgen, swapped

TIMED = swapped(SMALL_SPEC, "format: I4", "format: 'YYYY-DDDTHH:MM:SS'")
CADENCE = "    rules: [{cadence: {column: COUNT, keyword: STEP}}]\n"


def warnings_of(keyword, spec, folder):
    (folder / "s.yaml").write_text(swapped(spec, "label:\n", f"label:\n  {keyword}\n"))
    result = pdsgen("generate", folder / "s.yaml", "--out", folder / "out")
    assert result.status == 0, result.err
    return result.err.replace(str(folder), "")


@pytest.mark.parametrize(("unit", "is_doubtful"), [("10 m", True), ("km", False)])
def test_a_derived_keyword_in_another_unit(unit, is_doubtful, tmp_path):
    spec = swapped(SMALL_SPEC, "format: F6.2", "format: F6.2, unit: m")
    said = warnings_of(f"TOP: {{equals: {{last: LEVEL}}, unit: {unit}}}", spec, tmp_path)
    assert ("s.yaml:5:38: no factor is known from m to 10 m" in said) == is_doubtful


@pytest.mark.parametrize(("unit", "is_doubtful"), [("TICKS", True), ("minutes", False)])
def test_the_interval_of_a_cadence(unit, is_doubtful, tmp_path):
    said = warnings_of(f"STEP: {{type: real, unit: {unit}}}", TIMED + CADENCE, tmp_path)
    assert ("STEP is taken as seconds" in said) == is_doubtful
