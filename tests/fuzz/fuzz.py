"""Coverage-guided fuzzing: python tests/fuzz/fuzz.py label|catalog|table SECONDS

An input that fails is saved under build/fuzz. Once it is fixed, add it to the tests.
"""

import sys
from functools import partial
from pathlib import Path

import atheris

sys.path.insert(0, str(Path(__file__).parents[1]))
with atheris.instrument_imports(include=["pdsgen", "kaguya_rs"]):
    from targets import SEEDS, SUFFIXES, check, workspace

    check("table", workspace()[1][".TAB"])  # loads the modules that are imported on first use

WORDS = ["OBJECT = ", "END_OBJECT", "GROUP = ", "END", "^STRUCTURE = ", "CONTAINER", "ITEMS = "]
WORDS += ["FILE", "/*", "*/", " <BYTES>", "UNK", "16#FF#", "1E999", "-001T", "12-31T23:59:60"]
WORDS += ["SCALING_FACTOR = ", "MISSING_CONSTANT = ", "ROW_PREFIX_BYTES = ", "(", "{", "9999"]


def main(part, seconds):
    folder = Path(__file__).parents[2] / "build" / "fuzz" / part
    (folder / "corpus").mkdir(parents=True, exist_ok=True)
    (folder / "corpus" / "seed").write_bytes(SEEDS.get(part) or workspace()[1][SUFFIXES[part]])
    (folder / "words").write_text("".join(f'"{word}"\n' for word in WORDS))
    options = [f"-max_total_time={seconds}", "-timeout=10", f"-dict={folder}/words"]
    options += ["-max_len=8192", f"-artifact_prefix={folder}/", str(folder / "corpus")]
    atheris.Setup([sys.argv[0], *options], partial(check, part))
    atheris.Fuzz()


if __name__ == "__main__":
    main(*sys.argv[1:])
