"""`pdsgen.read`, which needs no codec: against pdr on small tables, and a codec on large ones."""

from functools import partial

import pdsgen
from enlarging import make_large_tables
from measuring import run_python, take_turns
from real_products import CASES
from reporting import Ceiling, print_table
from support import CORPUS, imported

SMALL_PRODUCTS = (
    "tables/cassini-iss-index",
    "tables/mro-sharad-geom",
    "tables/vega1-mischa",
    "binary/galileo-mag-raw",
    "delimited/msl-chemin-energy",
    "delimited/msl-chemin-minerals",
)

_READ_WITH_PACKAGE = """
import sys, warnings, {package}
warnings.simplefilter("ignore")
{package}.read(sys.argv[1]).to_pandas()
"""

_READ_WITH_PDR = """
import sys, warnings, pdr
warnings.simplefilter("ignore")
pdr.read(sys.argv[1])[sys.argv[2]]
"""


def read_in_new_process(package, label):
    run_python("-c", _READ_WITH_PACKAGE.format(package=package.__name__), label)


def read_in_this_process(package, label):
    package.read(label).to_pandas()


def time_small_table(name):
    label = CORPUS / name / CASES[name]["label"]
    [table_name] = pdsgen.read(label).tables
    jobs = {
        "ours": partial(read_in_new_process, pdsgen, label),
        "pdr": partial(run_python, "-c", _READ_WITH_PDR, label, table_name),
    }
    times = take_turns(jobs, seconds=0)
    job = f"`pdsgen.read` of {label.parent.name}, new process"
    return Ceiling(job, "pdr", times["ours"], times["pdr"], 1)


def time_large_table(job, read, codec, label):
    jobs = {"ours": partial(read, pdsgen, label), "codec": partial(read, codec, label)}
    times = take_turns(jobs, seconds=0, least_rounds=5)
    return Ceiling(job, "its codec", times["ours"], times["codec"], 2)


def print_goals(title, goals_by_name, peer):
    rows = [(name, goal.ours, goal.theirs, goal.ratio) for name, goal in goals_by_name.items()]
    print_table((title, "`pdsgen.read`", peer, "Ratio"), rows)


def measure(folder):
    if not CASES:
        print(f"No real table was measured, as there is no corpus at {CORPUS}.\n")
        return []
    small = {name.partition("/")[2]: time_small_table(name) for name in SMALL_PRODUCTS}
    print_goals("Small, in a new process", small, "pdr")

    new, running = {}, {}
    for name, label in make_large_tables(folder / "tables").items():
        codec = imported(label, folder / name)
        job = f"`pdsgen.read` of {name}, 50 MB"
        new[name] = time_large_table(f"{job}, new process", read_in_new_process, codec, label)
        running[name] = time_large_table(f"{job}, one process", read_in_this_process, codec, label)
    if new:
        print_goals("50 MB, in a new process", new, "Its codec")
        print_goals("50 MB, within one process", running, "Its codec")
    return [*small.values(), *new.values(), *running.values()]
