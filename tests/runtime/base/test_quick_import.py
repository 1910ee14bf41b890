"""Optional libraries are imported with the garbage collector paused."""

import gc
import sys

import pytest
from pdsgen.runtime.base import MissingExtraError, require


@pytest.mark.parametrize("was_enabled", [True, False])
def test_the_collector_is_left_as_it_was_even_after_a_failure(was_enabled, monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    if not was_enabled:
        gc.disable()
    try:
        with pytest.raises(MissingExtraError):
            require("pandas.absent")
        assert gc.isenabled() == was_enabled
    finally:
        gc.enable()
