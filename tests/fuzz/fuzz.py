"""Coverage-guided fuzzing of one part: fuzz.py PART SECONDS. `run.py` starts it."""

import importlib.util
import sys
from functools import partial
from pathlib import Path

import atheris
from run import SANITIZED_KERNEL, WORK

sys.path.insert(0, str(Path(__file__).parents[1]))

WORDS = ["OBJECT = ", "END_OBJECT", "GROUP = ", "END", "^STRUCTURE = ", "CONTAINER", "ITEMS = "]
WORDS += ["FILE", "/*", "*/", " <BYTES>", "UNK", "16#FF#", "1E999", "-001T", "12-31T23:59:60"]
WORDS += ["SCALING_FACTOR = ", "MISSING_CONSTANT = ", "ROW_PREFIX_BYTES = ", "(", "{", "9999"]
WORDS += ["e-324", "E+22", "D-23", "9007199254740993", "-0.0", "02-29", "-366", "1677-09-21"]


def load_sanitized_kernel():
    """Load it under the usual kernel's name, so that the runtime takes it instead."""
    name = "pdsgen.runtime.rows.bulk._kernel"
    spec = importlib.util.spec_from_file_location(name, SANITIZED_KERNEL)
    sys.modules[name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(sys.modules[name])


def prepare(part):
    """Return the function that checks an input, and the inputs to start from."""
    import file_targets
    import row_targets
    from tables import SAMPLE_MAKERS

    if part in SAMPLE_MAKERS:
        samples = list(SAMPLE_MAKERS[part]())
        seeds = [bytes([index]) + sample.rows for index, sample in enumerate(samples)]
        return partial(row_targets.check_rows, samples), seeds
    if part in file_targets.SUFFIXES:
        _, files = file_targets.workspace()
        file_targets.check_product("table", files[".TAB"])  # loads the reader and the writer
        return partial(file_targets.check_file, part), [files[file_targets.SUFFIXES[part]]]
    parts = ", ".join([*file_targets.SUFFIXES, *SAMPLE_MAKERS])
    sys.exit(f"there is no part {part}; choose from {parts}")


def main(part, seconds):
    load_sanitized_kernel()
    with atheris.instrument_imports(include=["pdsgen", "kaguya_rs"]):
        check, seeds = prepare(part)
    folder = WORK / part
    (folder / "corpus").mkdir(parents=True, exist_ok=True)
    for index, seed in enumerate(seeds):
        (folder / "corpus" / f"seed-{index}").write_bytes(seed)
    (folder / "words").write_text("".join(f'"{word}"\n' for word in WORDS))
    options = [f"-max_total_time={seconds}", "-timeout=60", f"-dict={folder}/words"]
    options += ["-max_len=8192", f"-artifact_prefix={folder}/", str(folder / "corpus")]
    atheris.Setup([sys.argv[0], *options], check)
    atheris.Fuzz()


if __name__ == "__main__":
    main(*sys.argv[1:])
