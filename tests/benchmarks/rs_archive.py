"""Validating a synthetic archive of full-size RS products, with one process and with two."""

from measuring import Command, take_turns
from products import write_archive
from reporting import in_megabytes, print_table
from rs_reading import ROWS


def measure(folder):
    write_archive(folder, ROWS, 0.065536)
    alone = Command("kaguya_rs", "validate", folder, "--strict", "--jobs=1")
    parallel = Command("kaguya_rs", "validate", folder, "--strict", "--jobs=2")
    times = take_turns({"alone": alone, "parallel": parallel}, seconds=0, least_rounds=3)
    rows = [
        ("`--jobs 1`", times["alone"], in_megabytes(alone.memory.peak), "none"),
        (
            "`--jobs 2`",
            times["parallel"],
            in_megabytes(parallel.memory.peak),
            in_megabytes(parallel.memory.worker_peak),
        ),
    ]
    heads = ("Validating 403 full-size products", "Time", "Peak memory", "And of each worker")
    print_table(heads, rows)
    return []
