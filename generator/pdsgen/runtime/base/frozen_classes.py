"""Frozen dataclasses that are quick to load.

`@dataclass(frozen=True)` compiles six methods for each class. With the hundred classes that a read
needs, that takes longer than reading a small table. There are two ways to compile less:

- A class that users or generated code construct keeps the standard decorator, for its signature in
  `help` and its errors. It passes `eq=False, repr=False`, and inherits from `ComparedByFields`.
- An internal class takes `@frozen`, which compiles nothing. `replace` and `fields` still work.
"""

import dataclasses
from collections.abc import Callable
from dataclasses import MISSING, FrozenInstanceError
from functools import cache
from operator import attrgetter
from typing import Any, NoReturn, TypeVar, dataclass_transform

ClassT = TypeVar("ClassT", bound=type)


class ComparedByFields:
    """Gives a dataclass the `==`, `hash` and `repr` that would be compiled for it."""

    def __eq__(self, other: object) -> bool:
        if other.__class__ is not self.__class__:
            return NotImplemented
        return _list_values(self) == _list_values(other)

    def __hash__(self) -> int:
        return hash(_list_values(self))

    def __repr__(self: Any) -> str:
        names = [field.name for field in dataclasses.fields(self) if field.repr]
        values = ", ".join(f"{name}={getattr(self, name)!r}" for name in names)
        return f"{type(self).__qualname__}({values})"


def _list_values(instance: Any) -> tuple[Any, ...]:
    get_values = _make_values_getter(instance.__class__)
    return get_values(instance)


@cache
def _make_values_getter(cls: Any) -> Callable[[Any], tuple[Any, ...]]:
    names = [field.name for field in dataclasses.fields(cls)]
    return attrgetter("__class__", *names)  # with the class, even one field gives a tuple


@dataclass_transform(frozen_default=True, field_specifiers=(dataclasses.field,))
def frozen(cls: ClassT) -> ClassT:
    """Make a frozen dataclass. Its fields may have defaults, and no other options."""
    cls.__doc__ = cls.__doc__ or cls.__name__  # which `dataclass` would be slow to make up
    dataclasses.dataclass(cls, init=False, repr=False, eq=False)
    methods = {
        "__init__": _make_init(cls),
        "__repr__": ComparedByFields.__repr__,
        "__eq__": ComparedByFields.__eq__,
        "__hash__": ComparedByFields.__hash__,
        "__setattr__": _refuse_change,
        "__delattr__": _refuse_change,
    }
    for name in (*methods, "__post_init__"):
        if name in vars(cls):
            raise TypeError(f"{cls.__name__} has its own {name}, so it needs @dataclass")
    for name, method in methods.items():
        setattr(cls, name, method)
    return cls


def _make_init(cls: Any) -> Callable[..., None]:
    fields = dataclasses.fields(cls)
    names = [field.name for field in fields]
    name_set = set(names)
    defaults = {field.name: field.default for field in fields if field.default is not MISSING}
    factories = {
        field.name: field.default_factory
        for field in fields
        if field.default_factory is not MISSING
    }

    def initialise(self: Any, /, *arguments: Any, **options: Any) -> None:
        given = dict(zip(names, arguments, strict=False), **options)
        values = defaults | given
        for name, factory in factories.items():
            if name not in given:
                values[name] = factory()
        has_surplus = len(given) < len(arguments) + len(options)  # too many, or one twice
        if has_surplus or values.keys() != name_set:
            raise TypeError(f"wrong arguments for {cls.__name__}, which takes {', '.join(names)}")
        object.__setattr__(self, "__dict__", values)

    return initialise


def _refuse_change(self: Any, name: str, *_: Any) -> NoReturn:
    raise FrozenInstanceError(f"cannot assign to field {name!r}")
