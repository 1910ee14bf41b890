"""From a label to a DataFrame on tables of 50 MB, against pdr and `pyarrow.csv`."""

import importlib

import pdr
import pyarrow.csv
from enlarging import make_large_tables
from measuring import Ratio, call_on_plain_path, take_turns
from reporting import Goal, print_table
from support import imported

TIMES_AS_FAST_AS_PDR = {
    "cassini-iss-index": 2,
    "mro-sharad-geom": 4,
    "vega1-mischa": 27,
    "galileo-mag-raw": 1,
    "msl-chemin-energy": 0.5,
    "msl-chemin-minerals": 0.5,
}


def time_against_peers(codec, label):
    [table_name] = codec.read(label).tables
    jobs = {
        "ours": lambda: codec.read(label).to_pandas(),
        "pdr": lambda: pdr.read(label)[table_name],
    }
    csv_file = label.with_suffix(".csv")
    if csv_file.exists():
        jobs["pyarrow"] = lambda: pyarrow.csv.read_csv(csv_file).to_pandas()
    return take_turns(jobs, seconds=4, least_rounds=3)


def time_steps(codec, label):
    product = codec.read(label)
    jobs = {
        "read": lambda: codec.read(label),
        "to_pandas": product.to_pandas,
        "to_arrow": product.to_arrow,
    }
    return take_turns(jobs, seconds=1, least_rounds=3)


def time_to_dataframe(package, label):
    codec = importlib.import_module(package)
    jobs = {"ours": lambda: codec.read(label).to_pandas()}
    return take_turns(jobs, seconds=0, least_rounds=2)["ours"]


def measure(folder):
    labels = make_large_tables(folder / "tables")
    if not labels:
        return []
    goals, peer_rows, step_rows = [], [], []
    for name, label in labels.items():
        codec = imported(label, folder / name)

        times = time_against_peers(codec, label)
        ours, theirs = times["ours"], times["pdr"]
        peer_rows.append((name, ours, theirs, Ratio(theirs, ours), times.get("pyarrow", "")))
        goals.append(
            Goal(f"{name}, to a DataFrame", "pdr", ours, theirs, TIMES_AS_FAST_AS_PDR[name])
        )

        steps = time_steps(codec, label)
        plain = call_on_plain_path(time_to_dataframe, codec.__name__, label)
        step_rows.append((name, *steps.values(), plain, f"{theirs.median / plain.median:.2f}x"))

    print_table(("50 MB, label to DataFrame", "Ours", "pdr", "Ratio", "`pyarrow.csv`"), peer_rows)
    plain_heads = ("Plain path, label to DataFrame", "Against pdr")
    print_table(("50 MB", "`read`", "`to_pandas`", "`to_arrow`", *plain_heads), step_rows)
    return goals
