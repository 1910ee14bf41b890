"""Folders and files as archives, browsers and mirrors leave them."""

import gzip
import os
import shutil

import kaguya_rs
import pytest
from products import STEM, synthetic_product
from support import codec_command, codes, contents, output_of, toy

COUNT = "N", 1, 2, "DATA_TYPE = ASCII_INTEGER"


@pytest.mark.parametrize("name", [b"TABLE", b"INDEX_TABLE"])
def test_another_kind_of_product_is_passed_over_and_counted(label, tmp_path, name):
    _, index = toy(tmp_path / "index", [COUNT], [" 1"])
    shutil.rmtree(tmp_path / "index" / "codec")
    index.write_bytes(index.read_bytes().replace(b"TABLE", name))
    (tmp_path / "index" / "CUMINDEX.TAB").write_bytes(b" 1\r\n")
    for command in (["validate"], ["index"], ["export", "-o", tmp_path / "all.parquet"]):
        result = codec_command(*command, tmp_path)
        assert result.status == 0 and "passed over 2 product(s) of another kind" in result.err
    archive = kaguya_rs.Archive(tmp_path)
    assert len(archive) == 1 and index in archive.passed_over

    shutil.copy(index, label)
    assert codec_command("validate", tmp_path).status == 1


def test_a_product_without_a_naming_rule_is_told_from_others_by_its_columns(label, tmp_path):
    codec, _ = toy(tmp_path / "toy", [COUNT], [" 1"])
    shutil.rmtree(output_of(codec, "tests"))  # which has products of its own
    archive = codec.Archive(tmp_path)
    assert len(archive) == 1 and archive.passed_over == (label,)


def test_our_product_under_another_name_is_not_passed_over(label, tmp_path):
    label.rename(label.with_name("copy.LBL")).write_bytes(b"<html>")
    assert "copy.LBL" in codec_command("validate", tmp_path).out


def test_linked_folders_are_followed_once_each(label, tmp_path):
    root = synthetic_product().write(tmp_path / "all" / "own").parents[1]
    for name, target in {
        "a": label.parent,
        "b": label.parent,
        "c": root / "own",
        "d": root,
    }.items():
        (root / name).symlink_to(target)
    assert [entry.path.parent.name for entry in kaguya_rs.Archive(root)] == ["a", "own"]
    (root / "unmounted").symlink_to(tmp_path / "absent")
    assert "unmounted: it is a link to" in codec_command("validate", root).out


def test_a_folder_that_may_not_be_read_is_named(label, tmp_path, monkeypatch):
    def scandir(path, real=os.scandir):
        if str(path) == str(label.parent):
            raise PermissionError(13, "Permission denied")
        return real(path)

    monkeypatch.setattr(os, "scandir", scandir)
    result = codec_command("validate", tmp_path)
    assert result.status == 1 and "this folder may not be read: Permission denied" in result.out


def test_a_tilde_is_the_home_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    assert synthetic_product().write("~/copy").parent == tmp_path / "copy"
    assert len(kaguya_rs.read(f"~/copy/{STEM}.LBL").table) == 20
    assert len(kaguya_rs.Archive("~/copy")) == 1
    assert codec_command("export", "~/copy", "--output=~/a.csv").status == 0
    assert (tmp_path / "a.csv").exists()


@pytest.mark.parametrize("suffix", [".LBL", ".TAB", ".CTG"])
@pytest.mark.parametrize("form", ["{stem}{suffix}.txt", "{stem}{suffix}.gz", "{stem} (1){suffix}"])
def test_a_renamed_or_packed_file_is_named(label, suffix, form):
    path = label.with_suffix(suffix)
    moved = path.rename(path.with_name(form.format(stem=STEM, suffix=suffix)))
    if moved.suffix == ".gz":
        moved.write_bytes(gzip.compress(moved.read_bytes()))
    opened = label.with_suffix(".TAB") if suffix == ".LBL" else label
    assert moved.name in " ".join(map(str, kaguya_rs.validate(opened).findings))


def test_a_folder_of_packed_files_does_not_look_empty(label, tmp_path):
    packed = synthetic_product().write(tmp_path / "packed" / f"{STEM}.SL2")
    for path in (packed, *label.parent.iterdir()):
        path.with_name(f"{path.name}.gz").write_bytes(gzip.compress(path.read_bytes()))
        path.unlink()
    said = codec_command("validate", tmp_path).out
    assert "1 of 2 product(s) pass" in said and "gzip data; unpack it first" in said


@pytest.mark.parametrize("count", [-1, 1, 7], ids=["all", "first", "some"])
@pytest.mark.parametrize("blanks", [b" \n", b"   \r\n"])
def test_rows_with_trailing_blanks_are_read_with_a_warning(table_file, tmp_path, blanks, count):
    expected = kaguya_rs.read(table_file).table
    table_file.write_bytes(table_file.read_bytes().replace(b"\n", blanks, count))
    with pytest.warns(kaguya_rs.FormatWarning, match="trailing blank"):
        product = kaguya_rs.read(table_file)
    assert product.table == expected and codes(table_file) == ["row-bytes"]
    assert contents(product.write(tmp_path / "out").parent) == contents(table_file.parent)


def test_a_blank_that_may_have_pushed_text_along_is_not_taken_for_padding(tmp_path):
    columns = [("A", 1, 2, "DATA_TYPE = CHARACTER"), ("B", 3, 3, "DATA_TYPE = CHARACTER")]
    codec, label = toy(tmp_path, columns, ["abcd ", "efgh ", "ijkl "])
    label.with_suffix(".TAB").write_bytes(b"abcd \r\neefgh \r\nijkl \r\n")
    assert codes(label, codec) == ["row-length"]
