"""Reading a synthetic RS product of full size, against other readers of its table."""

import shutil

import kaguya_rs
import numpy as np
import pandas as pd
import pdr
import polars as pl
from measuring import Ratio, call_on_plain_path, take_turns
from products import NUMBERS, in_fortran_style, synthetic_product
from reporting import Goal, print_table

ROWS = 39_424
TIME_BYTES = 23
READ = "`read`"
READ_CSV = r'`pandas.read_csv(sep=r"\s+", parse_dates=[0])`'
PDR = '`pdr.read(label)["TABLE"]`'


def slice_with_polars(table):
    lines = pl.read_csv(table, has_header=False, separator="\x01")
    line = pl.first().str
    columns = [line.slice(0, TIME_BYTES).str.to_datetime("%Y-%m-%dT%H:%M:%S%.3f")]
    for name, (first, last, *_) in NUMBERS.items():
        cells = line.slice(first - 1, last - first + 1)
        columns.append(cells.str.strip_chars().cast(pl.Float64).alias(name))
    return lines.select(columns)


def copy_in_fortran_style(label, folder):
    copy = shutil.copytree(label.parent, folder) / label.name
    table = copy.with_suffix(".TAB")
    table.write_bytes(in_fortran_style(table.read_bytes()))
    return copy


def time_against_main_peers(label):
    table = label.with_suffix(".TAB")
    jobs = {
        READ: lambda: kaguya_rs.read(label),
        READ_CSV: lambda: pd.read_csv(table, sep=r"\s+", header=None, parse_dates=[0]),
        PDR: lambda: pdr.read(label)["TABLE"],
    }
    return take_turns(jobs, seconds=8)


def time_against_other_peers(label, fortran_label):
    table = label.with_suffix(".TAB")
    spans = [(0, TIME_BYTES)] + [(first - 1, last) for first, last, *_ in NUMBERS.values()]
    record = [("time", "M8[ms]")] + [(name, "f8") for name in NUMBERS]
    jobs = {
        READ: lambda: kaguya_rs.read(label),
        "Polars string slices": lambda: slice_with_polars(table),
        "the file's bytes alone, as the floor": table.read_bytes,
        "`numpy.loadtxt`": lambda: np.loadtxt(table, record),
        "`read`, with the density spelled as Fortran does": lambda: kaguya_rs.read(fortran_label),
        "`pandas.read_fwf`": lambda: pd.read_fwf(
            table, colspecs=spans, header=None, parse_dates=[0]
        ),
    }
    return take_turns(jobs, seconds=4)


def print_times(title, times):
    rows = [(name, timing, Ratio(timing, times[READ])) for name, timing in times.items()]
    print_table((title, "Time", "Relative to `read`"), rows)


def measure(folder):
    label = synthetic_product(ROWS).write(folder / "product")
    fortran_label = copy_in_fortran_style(label, folder / "fortran")
    times = time_against_main_peers(label)
    print_times(f"Reading {ROWS:,} rows", times)
    print_times("On the plain path", call_on_plain_path(time_against_main_peers, label))
    print_times("Against other readers", time_against_other_peers(label, fortran_label))
    return [
        Goal("`read`, full-size RS", "`read_csv`", times[READ], times[READ_CSV], 4),
        Goal("`read`, full-size RS", "pdr", times[READ], times[PDR], 50),
    ]
