"""Time each job against its peers, and print Markdown tables and a summary of the goals.

Name the sections to run, or none for all of them.
"""

import argparse
import compileall
import os
import platform
import sys
import tempfile
import warnings
from importlib.metadata import version
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1]))
sys.path.append(str(Path(__file__).parents[1] / "conformance"))

import importing
import kaguya_rs
import large_tables
import opening
import pdsgen
import rs_archive
import rs_reading
import rs_writing
import scaling
import small_tables
import starting
from pdsgen.runtime.rows import describe_decoder
from reporting import print_summary

SECTIONS = {
    "small": small_tables.measure,
    "large": large_tables.measure,
    "open": opening.measure,
    "import": importing.measure,
    "read": rs_reading.measure,
    "write": rs_writing.measure,
    "start": starting.measure,
    "scaling": scaling.measure,
    "archive": rs_archive.measure,
}
"""Each is given an empty folder, prints its tables, and returns its goals."""

LIBRARIES = ("numpy", "pandas", "polars", "pyarrow", "pdr", "pvl")


def choose_sections():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=", ".join(SECTIONS))
    names = parser.parse_args().sections
    for name in names:
        if name not in SECTIONS:
            parser.error(f"there is no section {name}; choose from {', '.join(SECTIONS)}")
    return names or list(SECTIONS)


def print_machine():
    machine = f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}"
    libraries = ", ".join(f"{name} {version(name)}" for name in LIBRARIES)
    print(f"{machine}, {libraries}\n{describe_decoder()}\n")


def main():
    names = choose_sections()
    warnings.simplefilter("ignore")
    print_machine()
    # As pip does for an installed package, and has done for the peers.
    for package in (kaguya_rs, pdsgen):
        compileall.compile_dir(package.__path__[0], quiet=1)
    goals = []
    for name in names:
        with tempfile.TemporaryDirectory() as folder:
            goals += SECTIONS[name](Path(folder))
    if goals:
        print_summary(goals)


if __name__ == "__main__":
    main()
