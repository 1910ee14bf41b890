"""`--version` of pdsgen and of a codec."""

import os

import pytest
from pdsgen.runtime import __version__
from pdsgen.runtime.rows import describe_decoder
from support import codec_command, pdsgen, python


def test_pdsgen_gives_its_version_and_then_its_decoder():
    result = pdsgen("--version")
    assert result.status == 0
    assert result.out.splitlines() == [f"pdsgen, version {__version__}", describe_decoder()]


def test_a_codec_gives_pdsgens_version_and_then_its_decoder():
    result = codec_command("--version")
    assert result.status == 0
    assert result.out.splitlines() == [f"tool, from pdsgen {__version__}", describe_decoder()]


@pytest.mark.parametrize("package", ["pdsgen", "kaguya_rs"])
def test_the_variable_chooses_the_plain_path(package):
    said = python("-m", package, "--version", env=os.environ | {"PDSGEN_NO_KERNEL": "1"})
    assert "NumPy" in said.splitlines()[1]
