"""The commands that every generated package has."""

import json
import os
import subprocess
import sys

import kaguya_rs
import numpy as np
import pandas as pd
import pytest
from products import STEM, create, synthetic_product, synthetic_table
from support import (
    EXAMPLE,
    SMALL_SPEC,
    codec_command,
    contents,
    generate,
    pdsgen,
    put,
    set_keyword,
    swapped,
)


@pytest.mark.parametrize("command", ["info", "validate", "export", "plot", "convert", "index"])
def test_help_shows_an_example_and_a_mistake_no_traceback(command, tmp_path):
    assert f"tool {command} " in codec_command(command, "--help").out.partition("Example")[2]
    assert codec_command(command).status == 2
    result = codec_command(command, tmp_path / "X.LBL", *["-o", tmp_path] * (command == "convert"))
    assert (result.status, "X.LBL: no such file" in result.out + result.err) == (1, True)


@pytest.mark.parametrize("command", ["generate", "diff", "import", "site"])
def test_the_generators_help_shows_an_example(command):
    assert f"pdsgen {command} " in pdsgen(command, "--help").out.partition("Example")[2]


def test_info(label):
    lines = [" ".join(line.split()) for line in codec_command("info", label).out.splitlines()]
    assert {"Revision 2.2", "LATITUDE -86.02 degree", "TABLE 20 rows of 10 columns"} < set(lines)
    assert len(lines) <= 24
    data = json.loads(codec_command("info", label, "--format", "json").out)
    assert (data["label"]["start_time"], data["tables"]["TABLE"]["rows"]) == (
        "2007-11-06T00:55:00.931",
        20,
    )


def test_validate(label, table_file):
    def status(*options):
        return codec_command("validate", label.parent, *options).status

    assert status("--strict") == 0
    set_keyword(label, "TARGET_NAME", "MARS")
    assert (status(), status("--strict"), status("--strict", "--ignore", "wrong-constant")) == (
        0,
        1,
        0,
    )
    assert status("--ignore", "wrong-constent") == 2
    put(table_file, 2, 36, b"x")
    synthetic_product(recorder="IPVLBI").write(label.parent / "deep" / "X.SL2")
    result = codec_command("validate", label.parent, "--format", "json", "--jobs", 2)
    bad, good = json.loads(result.out)["products"]
    assert (result.status, bad["ok"], good["ok"]) == (1, False, True)
    [error] = (each for each in bad["findings"] if each["severity"] == "error")
    assert (error["row"], error["column"], error["expected"]) == (2, "ALTITUDE", "an F8.2 real")


def test_convert_packs_and_unpacks(label, tmp_path):
    assert codec_command("convert", label, "--data-set", "-o", tmp_path / "packed").status == 0
    assert codec_command("convert", tmp_path / "packed", "-o", tmp_path / "loose").status == 0
    assert contents(tmp_path / "loose") == contents(label.parent)
    assert "--overwrite" in codec_command("convert", label, "-o", tmp_path / "loose").err
    assert codec_command("convert", label, "--thumbnail", "-o", tmp_path / "X.SL2").status == 0
    assert kaguya_rs.read(tmp_path / "X.SL2").thumbnail.startswith(b"\xff\xd8")


def test_convert_asks_for_what_the_source_lacks(tmp_path):
    old = synthetic_product(revision="2.0").write(tmp_path / "old")
    command = ("convert", old, "--revision", "2.2", "-o", tmp_path / "new")
    assert "--set sampling_interval=VALUE" in codec_command(*command).err
    assert not (tmp_path / "new").exists()
    assert codec_command(*command, "--set", "SAMPLING_INTERVAL=0.065536").status == 0
    assert kaguya_rs.read(tmp_path / "new" / f"{STEM}.LBL") == kaguya_rs.read(
        synthetic_product().write(tmp_path)
    )


def test_index_needs_only_labels(label, table_file, tmp_path):
    table_file.write_bytes(b"")
    synthetic_product(revision="2.0").write(label.parent / "X.SL2")
    assert len(codec_command("index", label.parent).out.splitlines()) == 3
    for name, load in (("i.csv", pd.read_csv), ("i.parquet", pd.read_parquet)):
        assert codec_command("index", label.parent, "-o", tmp_path / name).status == 0
        frame = load(tmp_path / name)
        assert list(frame["record_bytes"]) == [93, 94]
        assert list(frame["sampling_interval"].isna()) == [False, True]


def test_plot(tmp_path):
    assert codec_command("plot", EXAMPLE, "-o", tmp_path / "p.png").status == 0
    assert (tmp_path / "p.png").read_bytes().startswith(b"\x89PNG")
    product = kaguya_rs.read(EXAMPLE)
    by_time, by_altitude = product.plot().axes
    assert by_altitude.get_xlabel() == "Altitude (km)"
    assert by_time.get_ylabel() == "Electron column density (m⁻²)"
    assert by_time.lines[1].get_xdata()[0] == product.label.occultation_time
    assert np.isnan(by_altitude.lines[0].get_xdata()[0])
    assert 5e15 < by_time.get_ylim()[1] < 1e16 < product.table.electron_column_density.max()


def test_a_spec_without_a_quick_look_gets_one(everything, attached):
    assert [axes.get_xlabel() for axes in everything.read(attached).plot().axes] == ["When"] * 4


def test_a_progress_bar_is_shown_on_a_terminal_only(tmp_path):
    pty, termios = pytest.importorskip("pty"), pytest.importorskip("termios")
    for day in (1, 2, 3):
        create(synthetic_table(start=f"2008-01-0{day}")).write(tmp_path)
    # The bar waits a moment before it shows, so each product is made to take one.
    script = (
        "import time; from pdsgen.runtime import reader; real = reader.validate_product\n"
        "reader.validate_product = lambda *a, **k: time.sleep(0.15) or real(*a, **k)\n"
        "from kaguya_rs.__main__ import main; main()"
    )
    command = [sys.executable, "-c", script, "validate", tmp_path, "--jobs", "1"]
    assert subprocess.run(command, capture_output=True, check=True).stderr == b""
    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    subprocess.run(command, stdout=subprocess.PIPE, stderr=terminal, check=True)
    os.close(terminal)
    assert b"Validating" in os.read(screen, 4096)
    os.close(screen)


def test_an_index_keeps_the_fraction_of_a_keyword_that_was_once_an_integer(tmp_path):
    spec = swapped(SMALL_SPEC, "label:\n", "label:\n  GAIN: {type: {1: integer, 2: real}}\n")
    codec = generate(spec + "revisions: [{id: 1}, {id: 2}]\n", tmp_path)
    table = codec.Table(count=[1], level=[1.0])
    codec.Product.create(table=table, stem="X", gain=1.5).write(tmp_path / "products")
    index = tmp_path / "index.parquet"
    result = codec_command("index", tmp_path / "products", "-o", index, codec=codec)
    assert result.status == 0, result.err
    assert pd.read_parquet(index)["gain"].tolist() == [1.5]
