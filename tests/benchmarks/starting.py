"""What a program waits for before its first row: imports, a label, and the generator."""

import compileall
import itertools
import subprocess
import tarfile

import pvl
from measuring import run_python, take_turns
from pdsgen.runtime import odl
from products import synthetic_product
from reporting import Ceiling, print_table
from support import KAGUYA, ROOT

RELEASE = "d26df21"
RELEASE_SOURCES = ("generator", "generated/python")

_IMPORT_CODEC = "import sys; sys.path[:0] = sys.argv[1:]; import kaguya_rs"


def unpack_release(folder):
    """Take the release's sources out of the git history. Return False if it is not there."""
    archive = folder.with_suffix(".tar")
    command = ["git", "-C", ROOT, "archive", "-o", archive, RELEASE, *RELEASE_SOURCES]
    try:
        subprocess.run(command, check=True, capture_output=True)
    except (OSError, subprocess.CalledProcessError):
        return False
    with tarfile.open(archive) as sources:
        sources.extractall(folder, filter="data")
    compileall.compile_dir(folder, quiet=1)
    return True


def time_import_against_release(folder):
    if not unpack_release(folder):
        print(f"Release {RELEASE} was not measured, as it is not in the git history.\n")
        return []

    def import_from(root):
        run_python("-c", _IMPORT_CODEC, *(root / sources for sources in RELEASE_SOURCES))

    jobs = {"today": lambda: import_from(ROOT), "release": lambda: import_from(folder)}
    times = take_turns(jobs, seconds=0, least_rounds=21)
    goal = Ceiling("`import kaguya_rs`", f"release {RELEASE}", times["today"], times["release"], 1)
    print_table(
        ("Job", "Today", RELEASE, "Ratio"), [(goal.job, goal.ours, goal.theirs, goal.ratio)]
    )
    return [goal]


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
    return time_import_against_release(folder / "release")
