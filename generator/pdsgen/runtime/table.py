"""What every generated table class can do."""

from __future__ import annotations

import copy
from collections.abc import Collection, Mapping
from dataclasses import InitVar, dataclass, field
from functools import cache
from typing import TYPE_CHECKING, Any, ClassVar, Self, overload

from .base import Array, differs
from .layout import Column, Origin, TableData, TableLayout, as_array, check_lengths, merge_columns

if TYPE_CHECKING:
    import pandas as pd
    import pyarrow as pa  # type: ignore[import-untyped]
    import xarray as xr

_NOT_READ: Any = object()


@dataclass(frozen=True)
class Decoder:
    """Hands decoded arrays to a generated table, a column at a time."""

    _arrays: Mapping[str, Any]
    _expected: Collection[str]
    revision: str | None
    raw: bool

    def read(self, name: str) -> Any:
        """The column's values, or None if this revision lacks it."""
        return self._arrays.get(name, _NOT_READ if name in self._expected else None)


@dataclass(frozen=True)
class Encoder:
    """Takes from a generated table the arrays that are to be encoded, a column at a time."""

    _arrays: dict[str, Any] = field(default_factory=dict)

    def write(self, name: str, values: Any) -> None:
        if values is not None:
            self._arrays[name] = values


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class BaseTable:
    """Columns of one length, as NumPy arrays. The arrays may be edited in place."""

    revision: str | None = None
    """The revision that the table was read in, if it was read."""
    raw: bool = False
    """Whether the values are as stored, with neither fills nor scaling applied."""
    _origin: InitVar[Origin | None] = None  # which `replace` keeps, and `fields` does not list

    _layouts: ClassVar[Mapping[str, TableLayout]]

    @classmethod
    def _decode(cls, rows: Decoder) -> Self:
        raise NotImplementedError

    def _encode(self, rows: Encoder) -> None:
        raise NotImplementedError

    def __post_init__(self, _origin: Origin | None) -> None:
        if self.revision is not None and self.revision not in self._layouts:
            raise ValueError(f"no revision {self.revision!r}; there are {', '.join(self._layouts)}")
        attributes = vars(self)
        arrays = {}
        for column in self._known_columns(self.revision).values():
            values = attributes[column.attribute]
            if values is _NOT_READ:
                del attributes[column.attribute]
            elif values is not None:
                array = as_array(column, values, self.raw)
                attributes[column.attribute] = array
                arrays[column.name] = array
        check_lengths(arrays)
        if _origin and _origin.rows is not None and len(_origin.rows) != len(self):
            _origin = _origin._replace(rows=None)
        attributes["_origin"] = _origin

    @classmethod
    @cache
    def _known_columns(cls, revision: str | None = None) -> dict[str, Column]:
        """The columns of all revisions, each as the given revision has it, or else the newest."""
        forms = [*cls._layouts.values()][::-1]
        return merge_columns([cls._layouts[revision], *forms] if revision else forms)

    @classmethod
    @cache
    def _newest_names(cls) -> dict[str, str]:
        """The generated code knows a column by its newest name."""
        newest = {column.attribute: name for name, column in cls._known_columns().items()}
        return {c.name: newest[c.attribute] for t in cls._layouts.values() for c in t.columns}

    @classmethod
    @cache
    def _newest_names_in(cls, revision: str) -> frozenset[str]:
        """The columns of one revision, each by its newest name."""
        names = cls._newest_names()
        return frozenset(names[name] for name in cls._layouts[revision].by_name)

    def _present(self) -> list[tuple[Column, Array]]:
        columns = self._known_columns(self.revision).values()
        pairs = ((column, vars(self).get(column.attribute)) for column in columns)
        return [(column, values) for column, values in pairs if values is not None]

    @classmethod
    def _of(
        cls,
        values: Mapping[str, Any],
        revision: str | None,
        raw: bool,
        origin: Origin | None = None,
    ) -> Self:
        """Make a table of arrays given by column name. The revision's others count as not read."""
        names = cls._newest_names()
        expected = cls._newest_names_in(revision) if revision else ()
        arrays = {names[name]: each for name, each in values.items()}
        table = cls._decode(Decoder(arrays, expected, revision, raw))
        vars(table)["_origin"] = origin
        return table

    def _data(self, revision: str | None = None) -> TableData:
        """The table as plain values. One that has no revision of its own is taken to be in this."""
        columns = self._known_columns(self.revision or revision)
        whole, rows, newest = copy.copy(self), Encoder(), self._known_columns()
        for column in columns.values():
            vars(whole).setdefault(column.attribute, None)  # it was not read
        whole._encode(rows)
        names = {column.attribute: name for name, column in columns.items()}
        arrays = {names[newest[name].attribute]: each for name, each in rows._arrays.items()}
        return TableData.of(columns, arrays, self.raw, vars(self)["_origin"])

    @property
    def columns(self) -> tuple[str, ...]:
        """The names of the columns that it holds, as the label spells them."""
        return tuple(column.name for column, _ in self._present())

    def __len__(self) -> int:
        return next((len(values) for _, values in self._present()), 0)

    @overload
    def __getitem__(self, key: str) -> Array: ...
    @overload
    def __getitem__(self, key: slice | Array | list[int]) -> Self: ...
    def __getitem__(self, key: str | slice | Array | list[int]) -> Array | Self:
        """A column by its name or attribute, or the rows that a slice, mask or list selects."""
        present = self._present()
        if isinstance(key, str):
            if key in self:
                values: Array = vars(self)[self._attribute(key)]
                return values
            raise KeyError(f"no column {key!r}; the table has {', '.join(self.columns)}")
        if not isinstance(key, slice) and not hasattr(key, "__len__"):
            raise TypeError(f"a table takes a column name, slice, mask or list, not {key!r}")
        selected = {column.name: values[key] for column, values in present}
        origin = vars(self)["_origin"]
        return self._of(selected, self.revision, self.raw, origin and origin.take(key))

    def __contains__(self, name: object) -> bool:
        return any(column.attribute == self._attribute(name) for column, _ in self._present())

    def _attribute(self, name: Any) -> Any:
        """A column goes by its attribute, or by its name in any revision."""
        forms = (t.by_name[name] for t in self._layouts.values() if name in t.by_name)
        return next((column.attribute for column in forms), name)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, type(self)):
            return NotImplemented
        own, theirs = ({c.attribute: v for c, v in each._present()} for each in (self, other))
        return own.keys() == theirs.keys() and not any(
            values.shape != theirs[name].shape or differs(values, theirs[name]).any()
            for name, values in own.items()
        )

    def __repr__(self) -> str:
        names = [column.attribute for column, _ in self._present()]
        listed = ", ".join(names[:12]) + (f" and {len(names) - 12} more" * (len(names) > 12))
        return f"<{type(self).__name__} of {len(self)} rows: {listed}>"

    if not TYPE_CHECKING:  # or type checkers would accept any misspelt column

        def __getattr__(self, name):
            unread = name in self.__dataclass_fields__
            cause = "was not among the columns read" if unread else "is not a column"
            raise AttributeError(f"{name} {cause}", name=name, obj=self)

    def to_pandas(self) -> pd.DataFrame:
        """A DataFrame, with units and descriptions in `attrs`. Items become columns."""
        from .export import to_pandas

        return to_pandas(self._data())

    def to_arrow(self) -> pa.Table:
        """An Arrow table, with nulls where values are missing and units in field metadata."""
        from .export import to_arrow

        return to_arrow(self._data())

    def to_xarray(self) -> xr.Dataset:
        """A dataset along the first time column, or else along `row`."""
        from .export import to_xarray

        return to_xarray(self._data())

    @classmethod
    def from_pandas(cls, frame: pd.DataFrame) -> Self:
        """Make a table of a DataFrame whose columns bear the attributes' or the label's names."""
        from .export import from_pandas

        raw = bool(frame.attrs.get("raw"))
        columns, revision = from_pandas(frame, dict(reversed([*cls._layouts.items()])))
        return cls._of(columns, revision, raw)
