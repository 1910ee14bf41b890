"""Keeps Python's searches for garbage out of large imports."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_MANY_OBJECTS = 5000
"""Fewer than this are searched in under a millisecond."""


@contextmanager
def pause_collector() -> Iterator[None]:
    """Pause the garbage collector while modules load, and then leave it as it was.

    An import makes many objects and little garbage. Searching them takes a tenth of its time.
    """
    if not gc.isenabled():
        yield
        return
    gc.disable()
    try:
        yield
    finally:
        _age_new_objects()
        gc.enable()


def _age_new_objects() -> None:
    """Move many new objects to the oldest generation, which saves two searches on their way."""
    youngest_count, _, _ = gc.get_count()
    program_has_frozen_objects = gc.get_freeze_count() > 0  # which must stay so
    if youngest_count > _MANY_OBJECTS and not program_has_frozen_objects:
        gc.freeze()
        gc.unfreeze()
