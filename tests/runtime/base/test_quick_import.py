"""Optional libraries are imported with the garbage collector paused."""

import gc
import sys

import pytest
from pdsgen.runtime.base import MissingExtraError, pause_collector, require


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


@pytest.mark.parametrize("has_frozen", [True, False])
def test_objects_are_frozen_after_a_pause_only_if_they_were_before(has_frozen):
    gc.unfreeze()
    if has_frozen:
        gc.freeze()
    try:
        with pause_collector():
            made = [[] for _ in range(20_000)]
        assert (gc.get_freeze_count() > 0) == has_frozen
        assert any(tracked is made for tracked in gc.get_objects())
    finally:
        gc.unfreeze()
