"""`@frozen` gives what `@dataclass(frozen=True)` gives."""

import copy
import pickle
from dataclasses import FrozenInstanceError, field, replace
from functools import cached_property

import pytest
from pdsgen.runtime.base import frozen


@frozen
class Span:
    start: int
    stop: int = 10
    notes: list = field(default_factory=list)

    @cached_property
    def length(self):
        return self.stop - self.start


@frozen
class Point:
    x: int


@frozen
class NamedPoint(Point):
    name: str = ""


def test_fields_are_given_by_place_by_name_or_by_default():
    assert repr(Span(1)) == "Span(start=1, stop=10, notes=[])"
    assert Span(1, 2, ["a"]) == Span(notes=["a"], stop=2, start=1)
    assert Span(1).notes is not Span(1).notes
    assert repr(NamedPoint(1, "a")) == "NamedPoint(x=1, name='a')"


@pytest.mark.parametrize(
    ("arguments", "options"),
    [((), {}), ((1, 2, [], 4), {}), ((1,), {"start": 1}), ((1,), {"end": 1}), ((), {"end": 1})],
)
def test_wrong_arguments_are_refused(arguments, options):
    with pytest.raises(TypeError, match="Span, which takes start, stop, notes"):
        Span(*arguments, **options)


def test_instances_are_compared_by_class_and_fields():
    assert len({Point(1), Point(1), Point(2), NamedPoint(1)}) == 3
    span = Span(1)
    assert span.length == 9
    assert span == Span(1)


def test_an_instance_can_be_copied_but_not_changed():
    span = Span(1)
    assert replace(span, stop=3) == Span(1, 3)
    assert pickle.loads(pickle.dumps(span)) == copy.deepcopy(span) == span
    with pytest.raises(FrozenInstanceError):
        span.start = 2
    with pytest.raises(FrozenInstanceError):
        del span.start


@pytest.mark.parametrize("method", ["__post_init__", "__eq__"])
def test_a_method_that_would_be_ignored_is_refused(method):
    with pytest.raises(TypeError, match=method):
        frozen(type("Odd", (), {method: lambda self: None}))
