"""Fuzz each part in turn, with a kernel built under AddressSanitizer and UBSan. It needs clang.

The kernel and any input that fails are saved under build/fuzz. Once a failure is fixed, add its
input to the tests.
"""

import argparse
import os
import subprocess
import sys
import sysconfig
from pathlib import Path

import atheris

ROOT = Path(__file__).resolve().parents[2]
BULK = ROOT / "generator" / "pdsgen" / "runtime" / "rows" / "bulk"
WORK = ROOT / "build" / "fuzz"
SANITIZED_KERNEL = WORK / "_kernel.abi3.so"


def compile_kernel():
    WORK.mkdir(parents=True, exist_ok=True)
    command = [
        os.environ.get("CLANG", "clang"),
        *("-std=c11", "-g", "-O1", "-shared", "-fPIC", "-fno-omit-frame-pointer"),
        "-fsanitize=address,undefined,fuzzer-no-link",  # the last gives the fuzzer its coverage
        "-fno-sanitize-recover=all",
        *("-isystem", sysconfig.get_path("include")),
        *("-o", SANITIZED_KERNEL),
        *sorted(BULK.glob("*.c")),
    ]
    subprocess.run(command, check=True)


def fuzz(part, seconds):
    """Return the fuzzer's exit status. A sanitizer must be loaded before Python starts."""
    environment = os.environ | {
        "LD_PRELOAD": str(Path(atheris.path(), "asan_with_fuzzer.so")),
        # Python does not free everything as it exits, and tracing its every allocation is slow.
        "ASAN_OPTIONS": "detect_leaks=0:malloc_context_size=2",
        "PYTHONMALLOC": "malloc",  # Python's own allocator would hide overruns of small objects
    }
    environment.pop("PDSGEN_NO_KERNEL", None)
    command = [sys.executable, Path(__file__).with_name("fuzz.py"), part, str(seconds)]
    return subprocess.run(command, env=environment, check=False).returncode


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="+", metavar="PART")
    parser.add_argument("--seconds", type=int, default=600, help="for each part")
    arguments = parser.parse_args()
    compile_kernel()
    for part in arguments.parts:
        print(f"Fuzzing {part} for {arguments.seconds} s", flush=True)
        if fuzz(part, arguments.seconds) != 0:
            sys.exit(f"Fuzzing {part} failed; see {WORK / part}")


if __name__ == "__main__":
    main()
