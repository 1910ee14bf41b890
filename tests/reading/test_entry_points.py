"""The quick search for codecs finds what `importlib.metadata` finds."""

import shutil
from importlib import metadata

from pdsgen.reading.entry_points import list_codec_packages


def install(folder, name, entry_points):
    (folder / name).mkdir(parents=True)
    project = name.partition("-")[0].removesuffix(".egg")
    (folder / name / "METADATA").write_text(f"Name: {project}\n")
    (folder / name / "entry_points.txt").write_text(entry_points)


def list_added_packages():
    packages = list_codec_packages()
    standard = {entry.value for entry in metadata.entry_points(group="pdsgen.codecs")}
    assert packages == sorted(standard)
    return [package for package in packages if package.startswith("synthetic")]


def test_only_the_section_of_the_codecs_counts(tmp_path, monkeypatch):
    text = (
        "[console_scripts]\na = synthetic_a:main\n\n"
        "[pdsgen.codecs]\r\n# b = synthetic_b\nc=synthetic_c\n  d = synthetic_d \n"
        "[other]\ne = synthetic_e\n"
    )
    install(tmp_path, "one-1.dist-info", text)
    install(tmp_path, "two.egg-info", "[pdsgen.codecs]\nf = synthetic_f")
    (tmp_path / "three-1.egg-info").write_text("Name: three\n")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.syspath_prepend(tmp_path / "absent")
    assert list_added_packages() == ["synthetic_c", "synthetic_d", "synthetic_f"]


def test_an_install_hides_one_later_on_the_path(tmp_path, monkeypatch):
    install(tmp_path / "old", "My.Codec-1.dist-info", "[pdsgen.codecs]\na = synthetic_old")
    install(tmp_path / "new", "my_codec-2.dist-info", "[pdsgen.codecs]\na = synthetic_new")
    monkeypatch.syspath_prepend(tmp_path / "old")
    monkeypatch.syspath_prepend(tmp_path / "new")
    assert list_added_packages() == ["synthetic_new"]


def test_a_codec_in_a_zip_file_is_found(tmp_path, monkeypatch):
    install(tmp_path / "site", "one-1.dist-info", "[pdsgen.codecs]\na = synthetic_zipped")
    monkeypatch.syspath_prepend(shutil.make_archive(tmp_path / "site", "zip", tmp_path / "site"))
    assert list_added_packages() == ["synthetic_zipped"]
