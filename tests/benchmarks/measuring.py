"""Timing and memory, measured so that a busy machine disturbs them least. Memory needs Linux."""

import json
import multiprocessing
import os
import statistics
import subprocess
import sys
import time
import warnings
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from unittest import mock

_MEASURING_SCRIPT = """
import json, resource

def peak():
    with open("/proc/self/status") as status:
        return next(int(line.split()[1]) * 1024 for line in status if line.startswith("VmHWM"))

{setup}
before = peak()
{statement}
workers = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * 1024
print(json.dumps(dict(before=before, peak=peak(), worker_peak=workers)))
"""

_COMMAND_SCRIPT = """
import runpy, sys
sys.argv[1:] = {arguments!r}
try:
    runpy.run_module({package!r}, run_name="__main__")
except SystemExit as end:
    assert not end.code
"""


@dataclass(frozen=True)
class Timing:
    """The seconds that one call of a job took, in each round."""

    rounds: list[float]

    @property
    def median(self):
        return statistics.median(self.rounds)

    def __str__(self):
        milliseconds = self.median * 1000
        if milliseconds < 10:
            return f"{milliseconds:.2f} ms"
        if milliseconds < 100:
            return f"{milliseconds:.1f} ms"
        return f"{milliseconds:,.0f} ms"


@dataclass(frozen=True)
class Ratio:
    """How many times as long one job took as another, with which it took turns."""

    numerator: Timing
    denominator: Timing

    @property
    def value(self):
        return self.numerator.median / self.denominator.median

    def __str__(self):
        """The ratio of the medians, and the range of the middle half of the rounds' own ratios."""
        pairs = zip(self.numerator.rounds, self.denominator.rounds, strict=True)
        ratios = [above / below for above, below in pairs]
        low, _, high = statistics.quantiles(ratios, method="inclusive")
        decimals = 2 if self.value < 10 else 1
        return f"{self.value:.{decimals}f}x ({low:.{decimals}f}-{high:.{decimals}f})"


def take_turns(jobs, seconds, least_rounds=7):
    """Time one call of each job in each round, for `seconds` or for `least_rounds` if longer.

    A loop of one call would find its code and data in the processor's caches, and the memory that
    it has just freed, as a user's single read does not.
    """
    for job in jobs.values():
        job()  # which loads what the job imports on first use
    times = {name: [] for name in jobs}
    rounds = 0
    end = time.perf_counter() + seconds
    while rounds < least_rounds or time.perf_counter() < end:
        for name, job in jobs.items():
            start = time.perf_counter()
            job()
            times[name].append(time.perf_counter() - start)
        rounds += 1
    return {name: Timing(seconds_taken) for name, seconds_taken in times.items()}


def call_on_plain_path(function, *arguments):
    """Call a function in a new process that does without the kernel, and return its result."""
    with (
        mock.patch.dict(os.environ, PDSGEN_NO_KERNEL="1"),
        ProcessPoolExecutor(
            max_workers=1,
            mp_context=multiprocessing.get_context("spawn"),
            initializer=warnings.simplefilter,
            initargs=["ignore"],
        ) as process,
    ):
        return process.submit(function, *arguments).result()


@dataclass(frozen=True)
class Memory:
    """The most bytes that a process had held: before its work, after it, and in any worker."""

    before: int
    peak: int
    worker_peak: int

    @property
    def growth(self):
        return self.peak - self.before


def run_python(*arguments):
    """Run Python afresh, where it finds the codecs that were generated here. Return its output."""
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(
        command, env=environment, check=True, stdout=subprocess.PIPE, text=True
    ).stdout


def measure_memory(setup, statement):
    """Run some Python in a new process, and return its `Memory`."""
    output = run_python("-c", _MEASURING_SCRIPT.format(setup=setup, statement=statement))
    return Memory(**json.loads(output.splitlines()[-1]))


class Command:
    """A job that runs `python -m package ...`, and keeps the `memory` of its last run."""

    def __init__(self, package, *arguments):
        self.script = _COMMAND_SCRIPT.format(package=package, arguments=list(map(str, arguments)))
        self.memory = None

    def __call__(self):
        self.memory = measure_memory("", self.script)
