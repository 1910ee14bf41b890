"""`read` against pdr on each real product of the corpus."""

import contextlib
import io
import statistics
import sys
from dataclasses import dataclass
from pathlib import Path

import pdr
from measuring import Timing, print_table, take_turns

sys.path.insert(0, str(Path(__file__).parents[1]))
sys.path.insert(0, str(Path(__file__).parents[1] / "conformance"))
from real_products import CASES, open_real


@dataclass(frozen=True)
class Result:
    name: str
    encoding: str
    size: int
    ours: Timing
    peer: Timing

    @property
    def ratio(self):
        return self.ours.speed_against(self.peer)[0]


def measure(name, folder):
    """Return None if pdr does not give every table, as then there is nothing to compare with."""
    codec, label, is_damaged = open_real(name, folder)
    product = codec.read(label, salvage=is_damaged)

    def with_pdr():
        data = pdr.read(label)
        return [data[table] for table in product.tables]

    try:
        with contextlib.redirect_stdout(io.StringIO()):
            if not all(hasattr(each, "columns") for each in with_pdr()):
                return None
    except Exception:  # noqa: BLE001 - whatever pdr raises, it has no time for this table
        return None
    times = take_turns({"ours": lambda: codec.read(label, salvage=is_damaged), "pdr": with_pdr})
    layouts = codec.product.LAYOUTS["1"].tables
    size = sum(len(product.tables[each.name]) * each.row_bytes for each in layouts)
    return Result(name.partition("/")[2], layouts[0].encoding, size, times["ours"], times["pdr"])


def real_tables(folder, names=CASES):
    """Print a table of them all, and return the rows that they add to the summary."""
    measured = {name: measure(name, folder / name) for name in names}
    if not (results := sorted(filter(None, measured.values()), key=lambda each: each.ratio)):
        print("There is no corpus, so no real table was measured.\n")
        return []
    rows = [(e.name, e.encoding, e.ours, e.peer, e.ours.speed_against(e.peer)[1]) for e in results]
    print_table(("Real product", "Rows", "`read`", "pdr", "Ratio"), rows)
    unread = [name.partition("/")[2] for name, each in measured.items() if each is None]
    print(f"pdr does not read all the tables of: {', '.join(unread) or 'none'}.\n")
    ascii = [each for each in results if each.encoding == "fixed-width"]
    large = [each for each in results if each.encoding == "binary" and each.size >= 1_000_000]
    middle = statistics.median_low(each.ratio for each in ascii) if ascii else None
    chosen = [
        ("the worst real table", results[:1], 3),
        (
            f"the median of {len(ascii)} real ASCII tables",
            [e for e in ascii if e.ratio == middle],
            10,
        ),
        ("the worst binary table of 1 MB or more", large[:1], 10),
    ]
    return [
        (f"`read`, {job}", "pdr", e.ours, e.peer, goal)
        for job, own, goal in chosen
        for e in own[:1]
    ]
