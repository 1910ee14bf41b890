"""`read` against pdr on each real product of the corpus. All of them are small."""

import contextlib
import io
from dataclasses import dataclass

import pdr
from measuring import Ratio, Timing, call_on_plain_path, take_turns
from real_products import CASES, open_real
from reporting import Goal, print_table
from support import CORPUS


@dataclass(frozen=True)
class Result:
    name: str
    encoding: str
    ours: Timing
    theirs: Timing

    @property
    def ratio(self):
        return Ratio(self.theirs, self.ours)


def read_with_pdr(label, table_names):
    data = pdr.read(label)
    return [data[name] for name in table_names]


def can_pdr_read(label, table_names):
    try:
        with contextlib.redirect_stdout(io.StringIO()):
            tables = read_with_pdr(label, table_names)
    except Exception:  # noqa: BLE001 - whatever pdr raises, it has no time for this table
        return False
    return all(hasattr(table, "columns") for table in tables)


def time_product(name, folder):
    """Return None if pdr does not give every table, as then there is nothing to compare with."""
    codec, label, is_damaged = open_real(name, folder)
    table_names = list(codec.read(label, salvage=is_damaged).tables)
    if not can_pdr_read(label, table_names):
        return None
    jobs = {
        "ours": lambda: codec.read(label, salvage=is_damaged),
        "pdr": lambda: read_with_pdr(label, table_names),
    }
    times = take_turns(jobs, seconds=0.6)
    encoding = codec.product.LAYOUTS["1"].tables[0].encoding
    return Result(name, encoding, times["ours"], times["pdr"])


def time_products(folder):
    """Return the results by the product's name, from the worst ratio to the best."""
    results = [time_product(name, folder / name) for name in CASES]
    ranked = sorted(filter(None, results), key=lambda result: result.ratio.value)
    return {result.name: result for result in ranked}


def find_worst_and_median(results):
    ranked = list(results.values())
    return ranked[0], ranked[(len(ranked) - 1) // 2]


def print_results(results, plain_results):
    rows = []
    for name, result in results.items():
        plain = plain_results[name]
        rows.append(
            (
                name,
                result.encoding,
                result.ours,
                result.theirs,
                result.ratio,
                plain.ours,
                plain.ratio,
            )
        )
    print_table(("Real product", "Rows", "`read`", "pdr", "Ratio", "Plain path", "Ratio"), rows)
    unread = [name for name in CASES if name not in results]
    print(f"pdr does not read all the tables of: {', '.join(unread) or 'none'}.")
    worst, median = find_worst_and_median(plain_results)
    print(f"On the plain path the median is {median.ratio}, and the worst {worst.ratio}.\n")


def measure(folder):
    if not CASES:
        print(f"No real table was measured, as there is no corpus at {CORPUS}.\n")
        return []
    results = time_products(folder / "kernel")
    print_results(results, call_on_plain_path(time_products, folder / "plain"))
    worst, median = find_worst_and_median(results)
    count = len(results)
    return [
        Goal(f"`read`, the median of {count} real tables", "pdr", median.ours, median.theirs, 10),
        Goal(f"`read`, the worst of {count} real tables", "pdr", worst.ours, worst.theirs, 3),
    ]
