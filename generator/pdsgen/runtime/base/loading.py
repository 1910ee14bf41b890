"""Makes imports quick: they wait until they are needed, and no search for garbage delays them."""

import gc
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from importlib import import_module
from typing import Any

_MANY_OBJECTS = 5000
"""Fewer than this are searched in under a millisecond."""


def load_on_first_use(package: str, modules_by_name: Mapping[str, str]) -> Callable[[str], Any]:
    """Make a package's `__getattr__`, which takes each of these names from its module."""

    def load(name: str) -> Any:
        if name not in modules_by_name:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        return getattr(import_module(modules_by_name[name], package), name)

    return load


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
        age_new_objects()
        gc.enable()


def age_new_objects() -> None:
    """Move many new objects to the oldest generation, which saves two searches on their way."""
    youngest_count, _, _ = gc.get_count()
    program_has_frozen_objects = gc.get_freeze_count() > 0  # which must stay so
    if youngest_count > _MANY_OBJECTS and not program_has_frozen_objects:
        gc.freeze()  # takes every object out of the generations
        gc.unfreeze()  # puts them all back into the oldest
