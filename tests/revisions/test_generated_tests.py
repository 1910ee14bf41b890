"""The generated tests fail on a codec that strays from the spec that they were made from."""

import shutil
import subprocess
import sys

import pytest
from support import KAGUYA, pdsgen, swapped, with_revision

METRES = with_revision(
    ("unit: km", 'unit: {"1.0": km, "2.3": m}'),
    ("F8.2\n", '{"1.0": F8.2, "2.3": F9.0}\n'),
    ("fill: 99999.99", 'fill: {"1.0": 99999.99, "2.3": 99999999}'),
)


@pytest.mark.parametrize(
    ("old", "new", "noticed_by"),
    [
        ("label_says: {BYTES: 6}", "label_says: {BYTES: 7}", "without_being_told"),
        ("unit: m-2", "unit: cm-2", "gives_the_units"),
        ("format: F8.6", "format: F9.7", "written_as_the_files"),
        ("physical_range: [-90, 90]", "physical_range: [-89.99, 90]", "elevation_angle_at_lowest"),
        (
            "physical_range: [-90, 90]",
            "physical_range: [-90, 90.01]",
            "elevation_angle_past_highest",
        ),
        ("max_length: 31", "max_length: 30", "at_its_longest"),
        ("- (23s,", "- (22s,", "with_its_erratum"),
        ('"2.3": m}', '"2.3": m}\n        unit_factor: 100', "there_and_back"),
    ],
)
@pytest.mark.slow
def test_a_slip_is_noticed(old, new, noticed_by, tmp_path):
    right = METRES if "2.3" in old else KAGUYA.read_text()
    for name, text in (("right", right), ("wrong", swapped(right, old, new))):
        (tmp_path / "s.yaml").write_text(text)
        assert pdsgen("generate", tmp_path / "s.yaml", "--out", tmp_path / name).status == 0
    shutil.copytree(tmp_path / "wrong/python", tmp_path / "right/python", dirs_exist_ok=True)
    command = [sys.executable, "-m", "pytest", "-qx", "--tb=no", "-k", noticed_by, "right/tests"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert "1 failed" in run.stdout
