"""Each job against its peers in one run, on synthetic products. It prints Markdown tables."""

import compileall
import itertools
import os
import platform
import shutil
import sys
import tempfile
import warnings
from importlib.metadata import version
from pathlib import Path

import kaguya_rs
import numpy as np
import pandas as pd
import pdr
import pdsgen
import polars as pl
import pvl
from measuring import best_times, in_a_new_process, print_table, process
from pdsgen.runtime import odl

sys.path.insert(0, str(Path(__file__).parents[1]))
from products import NUMBERS, format_rows, in_fortran_style, synthetic_product, write_archive

ROWS = 39_424
SPEC = Path(__file__).parents[2] / "schema" / "kaguya_rs.yaml"
CSV, PDR = r'`pandas.read_csv(sep=r"\s+", parse_dates=[0])`', '`pdr.read(label)["TABLE"]`'
FORTRAN = "`read`, with the density spelled as Fortran does"


def milliseconds(seconds):
    return f"{seconds * 1000:,.{1 if seconds < 0.1 else 0}f} ms"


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
    times = best_times(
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
        (name, milliseconds(each), f"{each / times['`read`']:.2f}") for name, each in times.items()
    ]
    print_table((f"Reading {ROWS:,} rows", "Time", "Relative to `read`"), rows)
    return times


def against_peers(product, label, folder, reads):
    serial, standard = itertools.count(), product.write(folder / "pds3", dialect="pds3")

    def fresh():
        return folder / "written" / str(next(serial))

    def with_a_loop():
        (path := fresh()).mkdir(parents=True)
        (path / "X.TAB").write_bytes(format_rows(product.table))

    times = best_times(
        {
            "write": lambda: product.write(fresh()),
            "loop": with_a_loop,
            "parse": lambda: odl.parse(standard.read_bytes()),
            "pvl": lambda: pvl.load(standard),
            "import": process("-c", "import kaguya_rs"),
            "numpy": process("-c", "import numpy"),
            "generate": lambda: process("-m", "pdsgen", "generate", SPEC, "--out", fresh())(),
            "libraries": process("-c", "import jinja2, yaml, jsonschema"),
        },
        seconds=0.2,
    )
    shutil.rmtree(folder / "written")
    faster = [
        ("`read`, against `read_csv`", reads["`read`"], reads[CSV], 4),
        ("`read`, against pdr", reads["`read`"], reads[PDR], 50),
        ("`write`, against a loop of `%` formatting", times["write"], times["loop"], 5),
        ("parsing a label, against `pvl.load`", times["parse"], times["pvl"], 40),
    ]
    within = [
        ("`import kaguya_rs`, against `import numpy`", times["import"], times["numpy"], 1.5),
        (
            "`pdsgen generate`, against importing its libraries",
            times["generate"],
            times["libraries"],
            4,
        ),
    ]
    rows = [
        (job, milliseconds(ours), milliseconds(peer), f"{peer / ours:.1f}x faster", f"{goal}x")
        for job, ours, peer, goal in faster
    ]
    rows += [
        (
            job,
            milliseconds(ours),
            milliseconds(peer),
            f"{ours / peer:.2f}x as long",
            f"at most {goal}x",
        )
        for job, ours, peer, goal in within
    ]
    print_table(("Job", "Ours", "Peer", "Ratio", "Goal"), rows)


def scaling(folder):
    rows = []
    for factor in (1, 10, 100):
        label = synthetic_product(ROWS * factor).write(folder / f"times-{factor}")
        size = label.with_suffix(".TAB").stat().st_size
        setup = "import kaguya_rs, pdsgen.runtime.reader"
        best = best_times({"read": lambda label=label: kaguya_rs.read(label)})["read"]
        runs = (in_a_new_process(setup, f"kaguya_rs.read({str(label)!r})") for _ in range(3))
        first, before, peak, _ = min(runs)
        chunks = f"for _ in kaguya_rs.read_chunks({str(label)!r}, 10_000): pass"
        _, base, chunked, _ = in_a_new_process(setup, chunks)
        cells = milliseconds(best), f"{best / ROWS / factor * 1e9:.0f} ns", milliseconds(first)
        memory = f"{(peak - before) / size:.2f}x the file", f"{(chunked - base) / 1e6:.1f} MB"
        rows.append((f"{ROWS * factor:,}", *cells, *memory))
        shutil.rmtree(label.parent)
    heads = "Rows", "`read`", "For each row", "First call", "Peak memory", "In chunks of 10,000"
    print_table(heads, rows)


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
        against_peers(product, label, folder, reading(label, folder))
        scaling(folder)
        archive(folder / "archive")


if __name__ == "__main__":
    main()
