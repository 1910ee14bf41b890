"""The fuzzer's checks pass on the rows that it starts from.

`make fuzz` takes an hour, so it is seldom run. This notices at once if a change breaks its checks.
"""

from pathlib import Path

import pytest
from pdsgen.runtime.rows.bulk import describe_decoder


@pytest.mark.skipif("plain" in describe_decoder(), reason="the checks call the kernel")
@pytest.mark.parametrize("encoding", ["fixed-width", "binary", "delimited"])
def test_the_checks_of_rows_pass_on_sound_rows(encoding, monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[1] / "fuzz")
    from row_targets import check_rows
    from tables import SAMPLE_MAKERS

    samples = list(SAMPLE_MAKERS[encoding]())
    assert samples
    for index, sample in enumerate(samples):
        check_rows(samples, bytes([index]) + sample.rows)
