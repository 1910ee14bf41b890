"""Timing and memory, measured so that a busy machine disturbs them least. Memory needs Linux."""

import statistics
import subprocess
import sys
import time
from dataclasses import dataclass

ROUNDS = 7
_PEAK = """
def peak():
    with open("/proc/self/status") as status:
        return next(int(line.split()[1]) * 1024 for line in status if line.startswith("VmHWM"))
"""


@dataclass(frozen=True)
class Timing:
    """A job's median in each round, in seconds."""

    rounds: list[float]

    @property
    def median(self):
        return statistics.median(self.rounds)

    def __str__(self):
        decimals = 2 if self.median < 0.01 else 1 if self.median < 0.1 else 0
        return f"{self.median * 1000:,.{decimals}f} ms"

    def speed_against(self, peer):
        """The ratio of the medians, and in words with the lowest and highest of the rounds."""
        ratio = peer.median / self.median
        each = [theirs / own for own, theirs in zip(self.rounds, peer.rounds, strict=True)]
        return ratio, f"{ratio:.1f}x ({min(each):.1f}-{max(each):.1f})"


def take_turns(jobs, seconds=0.1):
    """In each round the jobs take turns, and in its turn a job is repeated for some `seconds`."""
    rounds = {name: [] for name in jobs}
    for job in jobs.values():
        job()  # which loads what the job imports on first use
    for _ in range(ROUNDS):
        for name, job in jobs.items():
            end, times = time.perf_counter() + seconds, []
            while (start := time.perf_counter()) < end:
                job()
                times.append(time.perf_counter() - start)
            rounds[name].append(statistics.median(times))
    return {name: Timing(each) for name, each in rounds.items()}


def process(*arguments):
    """A job that runs Python afresh."""
    command = [sys.executable, *map(str, arguments)]
    return lambda: subprocess.run(command, check=True, capture_output=True, text=True).stdout


def in_a_new_process(setup, statement):
    """The seconds of a statement, the peak bytes before and after it, and those of any child."""
    script = f"""{_PEAK}
import resource, time
{setup}
before, start = peak(), time.perf_counter()
{statement}
seconds = time.perf_counter() - start
print(seconds, before, peak(), resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * 1024)
"""
    return tuple(map(float, process("-c", script)().splitlines()[-1].split()))


def print_table(heads, rows):
    print("| " + " | ".join(heads) + " |\n|---" + "|--:" * (len(heads) - 1) + "|")
    for row in rows:
        print("| " + " | ".join(map(str, row)) + " |")
    print(flush=True)
