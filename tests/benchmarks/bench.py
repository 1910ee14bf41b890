"""Each job against its peers in one run.

It prints Markdown tables; `--short` stops at the goals.
"""

import compileall
import itertools
import os
import platform
import shutil
import sys
import tempfile
import warnings
from functools import partial
from importlib.metadata import version
from pathlib import Path

import kaguya_rs
import numpy as np
import pandas as pd
import pdr
import pdsgen
import polars as pl
import pvl
from measuring import in_a_new_process, print_table, process, take_turns
from pdsgen.runtime import odl
from real_tables import real_tables

sys.path.insert(0, str(Path(__file__).parents[1]))
from products import (
    NUMBERS,
    format_rows,
    in_fortran_style,
    synthetic_product,
    synthetic_table,
    write_archive,
)
from support import codec_command, generate

ROWS = 39_424
SPEC = Path(__file__).parents[2] / "schema" / "kaguya_rs.yaml"
CSV, PDR = r'`pandas.read_csv(sep=r"\s+", parse_dates=[0])`', '`pdr.read(label)["TABLE"]`'
FORTRAN = "`read`, with the density spelled as Fortran does"


def polars_slices(path):
    lines, line = pl.read_csv(path, has_header=False, separator="\x01"), pl.first().str
    numbers = (
        line.slice(first - 1, last - first + 1).str.strip_chars().cast(pl.Float64).alias(name)
        for name, (first, last, *_) in NUMBERS.items()
    )
    return lines.select(line.slice(0, 23).str.to_datetime("%Y-%m-%dT%H:%M:%S%.3f"), *numbers)


def reading(label, folder):
    table, fortran = label.with_suffix(".TAB"), shutil.copytree(label.parent, folder / "fortran")
    (fortran / table.name).write_bytes(in_fortran_style(table.read_bytes()))
    spans = [(0, 23), *((first - 1, last) for first, last, *_ in NUMBERS.values())]
    record = [("time", "M8[ms]"), *((name, "f8") for name in NUMBERS)]
    times = take_turns(
        {
            "the file's bytes alone, as the floor": table.read_bytes,
            "`read`": lambda: kaguya_rs.read(label),
            FORTRAN: lambda: kaguya_rs.read(fortran / label.name),
            CSV: lambda: pd.read_csv(table, sep=r"\s+", header=None, parse_dates=[0]),
            "Polars string slices": lambda: polars_slices(table),
            "`numpy.loadtxt`": lambda: np.loadtxt(table, record),
            "`pandas.read_fwf`": lambda: pd.read_fwf(
                table, colspecs=spans, header=None, parse_dates=[0]
            ),
            PDR: lambda: pdr.read(label)["TABLE"],
        }
    )
    rows = [
        (name, each, f"{each.median / times['`read`'].median:.2f}") for name, each in times.items()
    ]
    print_table((f"Reading {ROWS:,} rows", "Time", "Relative to `read`"), rows)
    return [("`read`, full-size RS", "`read_csv`", times["`read`"], times[CSV], 4)]


def writing(product, label, folder):
    serial, stored = itertools.count(), kaguya_rs.read(label)
    frame = stored.to_pandas()

    def fresh():
        return folder / "written" / str(next(serial))

    def with_a_loop():
        (path := fresh()).mkdir(parents=True)
        (path / "X.TAB").write_bytes(format_rows(product.table))

    def export():
        assert codec_command("export", label, "-o", fresh() / "a.csv").status == 0

    def to_csv():
        (path := fresh()).mkdir(parents=True)
        frame.to_csv(path / "a.csv", index=False)

    times = take_turns(
        {
            "new": lambda: product.write(fresh()),
            "unchanged": lambda: stored.write(fresh()),
            "pds3": lambda: stored.write(fresh(), dialect="pds3"),
            "loop": with_a_loop,
            "export": export,
            "to_csv": to_csv,
        }
    )
    shutil.rmtree(folder / "written")
    loop = "a loop of `%` formatting"
    return [
        ("`write`, a new product", loop, times["new"], times["loop"], 5),
        ("`write`, an unchanged product", loop, times["unchanged"], times["loop"], 10),
        ('`write` with `dialect="pds3"`', loop, times["pds3"], times["loop"], 5),
        (
            "`export` to CSV, with its read",
            "`DataFrame.to_csv`",
            times["export"],
            times["to_csv"],
            3,
        ),
    ]


def starting(product, folder):
    standard, serial = product.write(folder / "pds3", dialect="pds3"), itertools.count()
    times = take_turns(
        {
            "Parsing a label": lambda: odl.parse(standard.read_bytes()),
            "`pvl.load`": lambda: pvl.load(standard),
            "`import kaguya_rs`": process("-c", "import kaguya_rs"),
            "`import numpy`": process("-c", "import numpy"),
            "`pdsgen generate`": lambda: process(
                "-m", "pdsgen", "generate", SPEC, "--out", folder / f"out{next(serial)}"
            )(),
            "importing its libraries": process("-c", "import jinja2, yaml, jsonschema"),
        }
    )
    pairs = list(times.items())
    rows = [(*ours, *peer) for ours, peer in zip(pairs[::2], pairs[1::2], strict=True)]
    print_table(("Job", "Time", "Beside", "Time"), rows)


def in_each_encoding(folder):
    """The columns of the RS product, without its time, as binary and as delimited rows."""
    forms = {
        "binary": ("binary: true", "IEEE_REAL*8"),
        "delimited": ("delimiter: COMMA, line_ending: LF", "E10.3"),
    }
    for name, (keys, form) in forms.items():
        columns = ", ".join(f"{{name: {each.upper()}, format: {form}}}" for each in NUMBERS)
        spec = f"language: 1\npackage: {name}\nproduct: {{title: T}}\nlabel: {{}}\n"
        codec = generate(
            f"{spec}tables: {{TABLE: {{{keys}, columns: [{columns}]}}}}\n", folder / name
        )

        def make(rows, codec=codec):
            table = synthetic_table(rows)
            return codec.Product.create(
                codec.Table(**{n: np.nan_to_num(table[n]) for n in NUMBERS}), stem="T"
            )

        yield name, codec, make
    yield "fixed-width", kaguya_rs, synthetic_product


def scaling(folder):
    rows = []
    for name, codec, make in in_each_encoding(folder):
        setup = f"import sys; sys.path.append({str(Path(codec.__file__).parents[1])!r})\n"
        setup += f"import {codec.__name__} as codec, pdsgen.runtime.reader"
        for count in (ROWS * 10**power for power in range(3 - (name == "delimited"))):
            label = make(count).write(folder / "scaled")
            size = label.with_suffix(".TAB").stat().st_size
            time = take_turns({"read": partial(codec.read, label)})["read"]
            _, before, peak, _ = in_a_new_process(setup, f"codec.read({str(label)!r})")
            chunks = f"for _ in codec.read_chunks({str(label)!r}, 10_000): pass"
            _, base, chunked, _ = in_a_new_process(setup, chunks)
            memory = f"{(peak - before) / size:.1f}x the file", f"{(chunked - base) / 1e6:.0f} MB"
            rows.append((f"{count:,} {name}", f"{time.median / count * 1e9:.0f} ns", *memory))
            shutil.rmtree(label.parent)
    print_table(("Rows", "`read`, for each row", "Peak memory", "In chunks of 10,000"), rows)


def archive(folder):
    write_archive(folder, ROWS, 0.065536)
    rows = []
    for jobs in (1, 2):
        setup = (
            f"import sys; sys.argv[1:] = ['validate', {str(folder)!r}, '--strict', '--jobs={jobs}']"
        )
        command = "from kaguya_rs.__main__ import main\n"
        command += "try: main()\nexcept SystemExit as end: assert not end.code"
        seconds, _, own, worker = min(in_a_new_process(setup, command) for _ in range(3))
        workers = f"{worker / 1e6:.0f} MB" if jobs > 1 else "none"
        rows.append((f"`--jobs {jobs}`", f"{seconds:.1f} s", f"{own / 1e6:.0f} MB", workers))
    print_table(
        ("Validating 403 full-size products", "Time", "Peak memory", "And of each worker"), rows
    )


def main():
    warnings.simplefilter("ignore")
    libraries = ", ".join(
        f"{name} {version(name)}" for name in ("numpy", "pandas", "polars", "pdr", "pvl")
    )
    machine = f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}"
    print(f"{machine}, {libraries}\n")
    # As pip does for an installed package, and has done for the peers.
    for package in (kaguya_rs, pdsgen):
        compileall.compile_dir(package.__path__[0], quiet=1)
    with tempfile.TemporaryDirectory() as name:
        folder, product = Path(name), synthetic_product(ROWS)
        label = product.write(folder / "product")
        results = [*real_tables(folder), *reading(label, folder), *writing(product, label, folder)]
        rows = [
            (job, peer, ours, theirs, words, f"{goal}x" + " MISSED" * (ratio < goal))
            for job, peer, ours, theirs, goal in results
            for ratio, words in [ours.speed_against(theirs)]
        ]
        print_table(("Job", "Against", "Ours", "Theirs", "Ratio", "Goal"), rows)
        if "--short" not in sys.argv:
            starting(product, folder)
            scaling(folder)
            archive(folder / "archive")


if __name__ == "__main__":
    main()
