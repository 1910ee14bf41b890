"""Writing and exporting a synthetic RS product of full size."""

import itertools

import kaguya_rs
from measuring import take_turns
from products import format_rows, synthetic_product
from reporting import Goal
from rs_reading import ROWS
from support import codec_command

LOOP = "a loop of `%` formatting"
TO_CSV = "`DataFrame.to_csv`"


def measure(folder):
    product = synthetic_product(ROWS)
    label = product.write(folder / "product")
    stored = kaguya_rs.read(label)
    frame = stored.to_pandas()
    serial = itertools.count()

    def make_folder():
        path = folder / str(next(serial))
        path.mkdir()
        return path

    def export():
        assert codec_command("export", label, "-o", make_folder() / "a.csv").status == 0

    jobs = {
        "new": lambda: product.write(make_folder()),
        "unchanged": lambda: stored.write(make_folder()),
        "pds3": lambda: stored.write(make_folder(), dialect="pds3"),
        LOOP: lambda: (make_folder() / "X.TAB").write_bytes(format_rows(product.table)),
        "export": export,
        TO_CSV: lambda: frame.to_csv(make_folder() / "a.csv", index=False),
    }
    times = take_turns(jobs, seconds=8)
    return [
        Goal("`write`, a new product", LOOP, times["new"], times[LOOP], 5),
        Goal("`write`, an unchanged product", LOOP, times["unchanged"], times[LOOP], 10),
        Goal('`write` with `dialect="pds3"`', LOOP, times["pds3"], times[LOOP], 5),
        Goal("`export` to CSV, with its read", TO_CSV, times["export"], times[TO_CSV], 3),
    ]
