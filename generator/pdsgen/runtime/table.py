"""What every generated table class can do.

A generated class only declares its columns: an attribute for each, and their layouts by revision.
The layers that decode, encode and export are imported on first use, so that a codec loads quickly.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import InitVar, dataclass
from functools import cache
from inspect import cleandoc
from typing import TYPE_CHECKING, Any, ClassVar, NoReturn, Protocol, Self, overload

from .base import Array, differs, warn
from .layout import (
    Column,
    Origin,
    TableData,
    TableLayout,
    as_array,
    check_lengths,
    find_suitable_revision,
    match_version,
    merge_columns,
)

if TYPE_CHECKING:
    import pandas as pd
    import pyarrow as pa  # type: ignore[import-untyped]
    import xarray as xr

METHODS_THAT_COLUMNS_MAY_HIDE = frozenset({"decode", "encode"})
"""Released specs were free to give columns these names, so such a column wins over the method."""

_NOT_READ: Any = object()
"""Stands for a column that the revision has, but that was left out of a read."""

_MOST_COLUMNS_IN_REPR = 12


class _HiddenMethod:
    """Makes an inherited method look absent, so that a column of its name is like any other.

    A dataclass would otherwise take the method for the column's default value.
    """

    def __get__(self, table: object, table_class: type) -> NoReturn:
        raise AttributeError(f"a column of {table_class.__name__} has this method's name")


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class BaseTable:
    """Columns of one length, as NumPy arrays. The arrays may be edited in place."""

    revision: str | None = None
    """The revision that the table was read in, if it was read."""
    raw: bool = False
    """Whether the values are as stored, with neither fills nor scaling applied."""
    _origin: InitVar[Origin | None] = None
    """Says which stored rows these are. As an InitVar, `replace` keeps it but `fields` omits it."""

    _layouts: ClassVar[Mapping[str, TableLayout]]
    """The table in each revision that has it, oldest first."""

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        cls._hide_methods_behind_columns()
        cls._list_columns_in_docstring()

    @classmethod
    def _hide_methods_behind_columns(cls) -> None:
        for name in METHODS_THAT_COLUMNS_MAY_HIDE:
            has_default = name in vars(cls)  # which hides the method already
            if name in cls.__annotations__ and not has_default:
                setattr(cls, name, _HiddenMethod())

    @classmethod
    def _list_columns_in_docstring(cls) -> None:
        """List the columns for `help`, which does not show the docstrings of attributes."""
        is_generated = "_layouts" in vars(cls)
        summary = cls.__doc__ or ""
        has_list = "Attributes:" in summary  # as in some codecs from before pdsgen 0.3
        if has_list or not is_generated:
            return
        lines = [cleandoc(summary), "", "Attributes:"]
        for column in cls._gather_columns(None).values():
            unit = f" ({column.unit})" if column.unit else ""
            lines.append(f"    {column.attribute}{unit}: {column.description or column.name}")
        cls.__doc__ = "\n".join(lines)

    def __post_init__(self, _origin: Origin | None) -> None:
        """Turn the values that were given into arrays of their columns' types."""
        if self.revision is not None:
            self._check_revision(self.revision)

        attributes = vars(self)  # through which a frozen instance can be changed
        arrays = {}
        for column in self._gather_columns(self.revision).values():
            values = attributes[column.attribute]
            if values is _NOT_READ:
                del attributes[column.attribute]  # so that `__getattr__` can say what happened
            elif values is not None:
                if self.revision is None:
                    column = self._match_version(column, values)
                array = self._make_array(column, values)
                attributes[column.attribute] = array
                arrays[column.name] = array
        check_lengths(arrays)

        # After a `replace` with another number of rows, it is not known which stored rows they are.
        if _origin and _origin.rows is not None and len(_origin.rows) != len(self):
            _origin = _origin._replace(rows=None)
        attributes["_origin"] = _origin

    def _make_array(self, column: Column, values: Any) -> Array:
        """Do as `as_array` does. If a table of no revision needs one for these values, say so."""
        try:
            return as_array(column, values, self.raw)
        except ValueError as error:
            suitable = find_suitable_revision(column.attribute, self._layouts, values, self.raw)
            if self.revision is None and suitable is not None:
                advice = f"if they are values of revision {suitable}, pass revision={suitable!r}"
                raise ValueError(f"{error}; {advice}") from None
            raise

    @classmethod
    def decode(
        cls,
        data: bytes | bytearray | memoryview,
        *,
        revision: str | None = None,
        raw: bool = False,
        salvage: bool = False,
        columns: Iterable[str] | None = None,
    ) -> Self:
        """Make a table of the bytes of whole rows, which need no label and no file.

        The rows are checked as `read` checks them, and the options are those of `read`. Raises
        FormatError if the values cannot be trusted, and gives one FormatWarning for all else.

        Without a `revision`, the rows are taken to be in the newest one. They are refused if they
        fit another revision too, and that would give them other values.
        """
        from .reader import decode_bare_rows

        if revision is not None:
            cls._check_revision(revision)
        rows = decode_bare_rows(cls._layouts, data, revision, raw, salvage, columns)
        warn(rows.findings, stacklevel=2)
        return cls._from_arrays(rows.data.arrays, rows.revision, raw, rows.data.origin)

    def encode(self, *, revision: str | None = None) -> bytes:
        """Return the bytes of the rows, with their line ends and without label or header lines.

        The `revision` is by default the table's own, or else the newest. Raises ValueError for a
        value that does not fit, or if that revision has other columns, units or codes.
        """
        from .writer import encode_bare_rows

        if revision is None:
            revision = self.revision or list(self._layouts)[-1]
        self._check_revision(revision)
        content, findings = encode_bare_rows(
            self._layouts[revision], self._to_data(revision), revision
        )
        warn(findings, stacklevel=2)
        return content

    @property
    def columns(self) -> tuple[str, ...]:
        """The names of the columns that the table holds, as the label spells them."""
        return tuple(column.name for column, _ in self._list_held_columns())

    def __len__(self) -> int:
        held_columns = self._list_held_columns()
        if not held_columns:
            return 0
        _, first_values = held_columns[0]
        return len(first_values)

    @overload
    def __getitem__(self, key: str) -> Array: ...
    @overload
    def __getitem__(self, key: slice | Array | list[int]) -> Self: ...
    def __getitem__(self, key: str | slice | Array | list[int]) -> Array | Self:
        """Get a column by its name or attribute, or the rows that a slice, mask or list selects."""
        if isinstance(key, str):
            return self._get_column(key)
        if isinstance(key, slice) or hasattr(key, "__len__"):
            return self._select_rows(key)
        raise TypeError(f"a table takes a column name, slice, mask or list, not {key!r}")

    def _get_column(self, name: str) -> Array:
        if name not in self:
            raise KeyError(f"no column {name!r}; the table has {', '.join(self.columns)}")
        values: Array = vars(self)[self._find_attribute(name)]
        return values

    def _select_rows(self, selection: slice | Array | list[int]) -> Self:
        arrays = {column.name: values[selection] for column, values in self._list_held_columns()}
        origin = vars(self)["_origin"]
        if origin is not None:
            origin = origin.take(selection)
        return self._from_arrays(arrays, self.revision, self.raw, origin)

    def __contains__(self, name: object) -> bool:
        return self._find_attribute(name) in self._collect_arrays_by_attribute()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, type(self)):
            return NotImplemented
        arrays = self._collect_arrays_by_attribute()
        other_arrays = other._collect_arrays_by_attribute()
        if arrays.keys() != other_arrays.keys():
            return False
        return all(_are_equal(arrays[attribute], other_arrays[attribute]) for attribute in arrays)

    def __repr__(self) -> str:
        attributes = list(self._collect_arrays_by_attribute())
        listed = ", ".join(attributes[:_MOST_COLUMNS_IN_REPR])
        if len(attributes) > _MOST_COLUMNS_IN_REPR:
            listed += f" and {len(attributes) - _MOST_COLUMNS_IN_REPR} more"
        return f"<{type(self).__name__} of {len(self)} rows: {listed}>"

    if not TYPE_CHECKING:  # or type checkers would accept any misspelt column

        def __getattr__(self, name):
            is_column = name in self.__dataclass_fields__
            cause = "was not among the columns read" if is_column else "is not a column"
            raise AttributeError(f"{name} {cause}", name=name, obj=self)

    def to_pandas(self) -> pd.DataFrame:
        """Return a DataFrame, with units and descriptions in `attrs`. Items become columns."""
        from .export import to_pandas

        return to_pandas(self._to_data(), revision=self.revision)

    def to_arrow(self) -> pa.Table:
        """Return an Arrow table, with nulls for missing values and units in field metadata."""
        from .export import to_arrow

        return to_arrow(self._to_data(), revision=self.revision)

    def to_xarray(self) -> xr.Dataset:
        """Return a dataset along the first time column, or else along `row`."""
        from .export import to_xarray

        return to_xarray(self._to_data())

    @classmethod
    def from_pandas(cls, frame: pd.DataFrame) -> Self:
        """Make a table of a DataFrame whose columns bear the attributes' or the label's names.

        The table gets the revision that the frame's `attrs` describe. Raises ValueError if they
        give units or codes that no revision has.
        """
        from .export import from_pandas

        raw = bool(frame.attrs.get("raw"))
        newest_first = dict(reversed(list(cls._layouts.items())))
        arrays, revisions = from_pandas(frame, newest_first)
        arguments: dict[str, Any] = dict.fromkeys(cls._map_names_to_attributes().values()) | arrays
        # After an edit, the values may need a revision that has another type or number of items.
        errors = []
        for revision in revisions:
            try:
                return cls(**arguments, revision=revision, raw=raw)
            except ValueError as error:
                errors.append(error)
        raise errors[0]

    # The layers below know a table as arrays by column name. These two methods lead there and back.

    @classmethod
    def _from_arrays(
        cls,
        arrays: Mapping[str, Any],
        revision: str | None,
        raw: bool,
        origin: Origin | None = None,
    ) -> Self:
        """Make a table of arrays by column name. The revision's other columns count as not read."""
        attributes = cls._map_names_to_attributes()
        # A column is None if the revision lacks it, and else `_NOT_READ` unless it has an array.
        arguments: dict[str, Any] = dict.fromkeys(attributes.values(), None)
        if revision:
            arguments |= dict.fromkeys(cls._layouts[revision].by_attribute, _NOT_READ)
        for name, values in arrays.items():
            arguments[attributes[name]] = values
        table = cls(**arguments, revision=revision, raw=raw)
        vars(table)["_origin"] = origin
        return table

    def _to_data(self, assumed_revision: str | None = None) -> TableData:
        """Return the table as plain values. The revision counts only if the table has none."""
        columns = self._gather_columns(self.revision or assumed_revision)
        held = self._collect_arrays_by_attribute()
        arrays = {
            name: held[column.attribute]
            for name, column in columns.items()
            if column.attribute in held
        }
        if not (self.revision or assumed_revision):
            matched = {name: self._match_version(columns[name], arrays[name]) for name in arrays}
            columns = columns | matched
        return TableData.of(columns, arrays, self.raw, vars(self)["_origin"])

    def _match_version(self, column: Column, values: Any) -> Column:
        """Take the column of the newest revision that has the items and the type for the values."""
        return match_version(column, reversed(list(self._layouts.values())), values, self.raw)

    def _list_held_columns(self) -> list[tuple[Column, Array]]:
        """Pair columns with their values, apart from those that are absent or were not read."""
        attributes = vars(self)
        held = []
        for column in self._gather_columns(self.revision).values():
            values = attributes.get(column.attribute)
            if values is not None:
                held.append((column, values))
        return held

    def _collect_arrays_by_attribute(self) -> dict[str, Array]:
        return {column.attribute: values for column, values in self._list_held_columns()}

    @classmethod
    def _check_revision(cls, revision: str) -> None:
        if revision not in cls._layouts:
            raise ValueError(f"no revision {revision!r}; there are {', '.join(cls._layouts)}")

    @classmethod
    @cache
    def _gather_columns(cls, revision: str | None) -> dict[str, Column]:
        """Gather the columns of all revisions, each as this revision has it, or else the newest."""
        by_priority = list(cls._layouts.values())[::-1]
        if revision:
            by_priority.insert(0, cls._layouts[revision])
        return merge_columns(by_priority)

    @classmethod
    @cache
    def _map_names_to_attributes(cls) -> dict[str, str]:
        """Map every name that a column has had to the column's attribute."""
        attributes = {}
        for layout in cls._layouts.values():
            for column in layout.columns:
                attributes[column.name] = column.attribute
        return attributes

    @classmethod
    def _find_attribute(cls, name: Any) -> Any:
        """Turn a column's name in any revision into its attribute. An attribute stays as it is."""
        return cls._map_names_to_attributes().get(name, name)


def _are_equal(values: Array, other_values: Array) -> bool:
    return values.shape == other_values.shape and not differs(values, other_values).any()


# Codecs from before pdsgen 0.3 have the methods `_decode` and `_encode`, which nothing calls any
# more. These are the types of their arguments, kept so that those codecs still pass a type checker.


class Decoder(Protocol):
    revision: str | None
    raw: bool

    def read(self, name: str) -> Any: ...


class Encoder(Protocol):
    def write(self, name: str, values: Any) -> None: ...
