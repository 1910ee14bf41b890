"""Timing and memory, measured so that a busy machine disturbs them least. Memory needs Linux."""

import subprocess
import sys
import time

ROUNDS = 7
_PEAK = """
def peak():
    with open("/proc/self/status") as status:
        return next(int(line.split()[1]) * 1024 for line in status if line.startswith("VmHWM"))
"""


def best_times(jobs, seconds=0.3):
    """The best time of each job. The jobs take turns, and in each turn a job is repeated."""
    best = dict.fromkeys(jobs, float("inf"))
    for _ in range(ROUNDS):
        for name, job in jobs.items():
            end = time.perf_counter() + seconds
            while (start := time.perf_counter()) < end:
                job()
                best[name] = min(best[name], time.perf_counter() - start)
    return best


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
        print("| " + " | ".join(row) + " |")
    print(flush=True)
