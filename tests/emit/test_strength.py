"""The generated tests of a spec fail against a codec that has one fact wrong.

Each mutant of `mutants.py` gets its Python package generated in place of the original's, and the
original's tests are run on it. They run in this process, since starting Python for each mutant
would take several times as long as the tests do.
"""

import importlib
import json
import shutil
import sys
import warnings
from unittest.mock import patch

import pytest
import yaml
from mutants import ENCODINGS, find_entries, list_mutants, read_spec
from pdsgen.emit.python import emit_python
from pdsgen.spec.load import parse_spec
from support import ROOT, pdsgen

MUTANTS = [mutant for encoding in ENCODINGS for mutant in list_mutants(encoding)]

KEYS_THAT_CHANGE_NO_VALUE_OR_BYTE = {
    "column": {"description"},
    "table": {"description"},
    "keyword": {"description", "example"},
    "revision": {"date", "summary", "reconstructed"},
}
"""These are prose or examples. A description may be copied to a label, but no read heeds it."""

_PYTEST_OPTIONS = [
    "--exitfirst",
    "--quiet",
    # The rest only save time.
    "--tb=line",
    "--assert=plain",
    "-pno:cacheprovider",
    "-pno:faulthandler",
    "-pno:unraisableexception",
]


class Suite:
    """All that is generated from a spec, with a Python package that can be replaced."""

    def __init__(self, encoding, folder):
        self.folder = folder
        self.original = read_spec(encoding)
        self.spec_path = folder / "spec.yaml"
        self.spec_path.write_text(yaml.safe_dump(self.original, sort_keys=False))
        result = pdsgen("generate", self.spec_path, "--out", folder)
        assert result.status == 0, result.err
        self.package = folder / "python" / self.original["package"]
        self.tests = folder / "tests" / self.original["package"]
        self.original_codec = self.make_codec(self.original)

    def make_codec(self, spec):
        """Return the files of a spec's Python package. Raises SpecError if it is not valid."""
        text = yaml.safe_dump(spec, sort_keys=False)
        return emit_python(parse_spec(text.encode(), self.spec_path))

    def run_on(self, codec):
        """Run the original's tests on a codec, and return pytest's exit status."""
        shutil.rmtree(self.package)
        self.package.mkdir()
        for name, text in codec.items():
            (self.package / name).write_text(text, "utf-8")
        importlib.invalidate_caches()

        arguments = [*_PYTEST_OPTIONS, f"--basetemp={self.folder / 'temp'}", str(self.tests)]
        our_conftest = sys.modules.pop("conftest")  # the generated one has the same name
        try:
            with (
                patch.object(sys, "path", list(sys.path)),
                patch.object(sys, "dont_write_bytecode", False),  # compile the tests only once
                warnings.catch_warnings(),
            ):
                warnings.resetwarnings()  # a user's run does not turn warnings into errors
                return pytest.main(arguments)
        finally:
            self._forget_modules()
            sys.modules["conftest"] = our_conftest

    def _forget_modules(self):
        package = self.original["package"]
        for name in list(sys.modules):
            if name.startswith((package, f"test_{package}")):
                del sys.modules[name]


@pytest.fixture(scope="module")
def suites(tmp_path_factory):
    return {name: Suite(name, tmp_path_factory.mktemp(name)) for name in ENCODINGS}


@pytest.mark.slow
@pytest.mark.parametrize("mutant", MUTANTS, ids=str)
def test_a_mutant_fails_the_tests_of_the_original(suites, mutant):
    suite = suites[mutant.encoding]
    codec = suite.make_codec(mutant.make_spec())
    assert codec != suite.original_codec, "the mutant alters nothing"
    status = suite.run_on(codec)
    assert status == pytest.ExitCode.TESTS_FAILED


# This comes after the mutants, so it also shows that they leave nothing behind that fails a test.
@pytest.mark.slow
@pytest.mark.parametrize("encoding", ENCODINGS)
def test_the_original_passes_its_tests(suites, encoding):
    suite = suites[encoding]
    status = suite.run_on(suite.original_codec)
    assert status == pytest.ExitCode.OK


@pytest.mark.parametrize("kind", KEYS_THAT_CHANGE_NO_VALUE_OR_BYTE)
def test_each_key_of_the_language_has_a_mutant(kind):
    language = json.loads((ROOT / "schema" / "spec.schema.json").read_text())
    keys = set(language["$defs"][kind]["properties"])
    altered = {mutant.key for mutant in MUTANTS if mutant.kind == kind}
    assert keys - altered == KEYS_THAT_CHANGE_NO_VALUE_OR_BYTE[kind]


@pytest.mark.parametrize("kind", ["column", "table"])
@pytest.mark.parametrize("encoding", ENCODINGS)
def test_each_key_that_an_encoding_uses_has_a_mutant_in_it(encoding, kind):
    used = set()
    for entry in find_entries(read_spec(encoding))[kind].values():
        used.update(entry)
    altered = {mutant.key for mutant in list_mutants(encoding) if mutant.kind == kind}
    assert used - altered == set()
