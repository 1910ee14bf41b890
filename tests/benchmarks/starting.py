"""What a program waits for before its first row: imports, a label, and the generator."""

import itertools

import pvl
from measuring import run_python, take_turns
from pdsgen.runtime import odl
from products import synthetic_product
from reporting import print_table
from support import KAGUYA


def measure(folder):
    label = synthetic_product().write(folder / "product", dialect="pds3")
    serial = itertools.count()

    def generate():
        run_python("-m", "pdsgen", "generate", KAGUYA, "--out", folder / str(next(serial)))

    pairs = [
        {
            "Parsing a label": lambda: odl.parse(label.read_bytes()),
            "`pvl.load`": lambda: pvl.load(label),
        },
        {
            "`import kaguya_rs`": lambda: run_python("-c", "import kaguya_rs"),
            "`import numpy`": lambda: run_python("-c", "import numpy"),
        },
        {
            "`pdsgen generate`": generate,
            "importing its libraries": lambda: run_python("-c", "import jinja2, yaml, jsonschema"),
        },
    ]
    rows = []
    for jobs in pairs:
        ours, peer = jobs
        times = take_turns(jobs, seconds=2, least_rounds=3)
        rows.append((ours, times[ours], peer, times[peer]))
    print_table(("Job", "Time", "Beside", "Time"), rows)
    return []
