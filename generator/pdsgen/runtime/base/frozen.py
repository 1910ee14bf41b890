"""`@frozen`, which makes a frozen dataclass that is quick to load. It is for internal classes.

`@dataclass(frozen=True)` compiles six methods for each class. With the hundred classes that a read
needs, that takes longer than reading a small table. Here `dataclass` only gathers the fields, so
that `replace` and `fields` work, and the methods are those below.

A class that users or generated code construct keeps the standard decorator, which gives it a
signature for `help`, and better errors.
"""

import dataclasses
from collections.abc import Callable
from dataclasses import MISSING, FrozenInstanceError
from typing import Any, NoReturn, TypeVar, dataclass_transform

ClassT = TypeVar("ClassT", bound=type)


@dataclass_transform(frozen_default=True, field_specifiers=(dataclasses.field,))
def frozen(cls: ClassT) -> ClassT:
    """Make a frozen dataclass. Its fields may have defaults, and no other options."""
    cls.__doc__ = cls.__doc__ or cls.__name__  # which `dataclass` would be slow to make up
    dataclasses.dataclass(cls, init=False, repr=False, eq=False)
    members = {
        "_field_names": [field.name for field in dataclasses.fields(cls)],
        "__init__": _make_init(cls),
        "__repr__": _represent,
        "__eq__": _are_equal,
        "__hash__": _hash,
        "__setattr__": _refuse_change,
        "__delattr__": _refuse_change,
    }
    for name in (*members, "__post_init__"):
        if name in vars(cls):
            raise TypeError(f"{cls.__name__} has its own {name}, so it needs @dataclass")
    for name, member in members.items():
        setattr(cls, name, member)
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


def _list_values(instance: Any) -> tuple[Any, ...]:
    return tuple([getattr(instance, name) for name in instance._field_names])


def _represent(self: Any) -> str:
    values = ", ".join(f"{name}={getattr(self, name)!r}" for name in self._field_names)
    return f"{type(self).__qualname__}({values})"


def _are_equal(self: Any, other: Any) -> Any:
    if type(other) is not type(self):
        return NotImplemented
    return _list_values(self) == _list_values(other)


def _hash(self: Any) -> int:
    return hash(_list_values(self))


def _refuse_change(self: Any, name: str, *_: Any) -> NoReturn:
    raise FrozenInstanceError(f"cannot assign to field {name!r}")
