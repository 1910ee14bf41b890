"""What every generated product class can do, and the calls that read one.

The layers that read, write and export are imported on first use, so that a codec loads quickly.
"""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, ClassVar, Self, TypeVar

from .base import Finding, Report, warn
from .layout import Dialect, Layout, Layouts, TableData, Values, find_layout, varies_in_meaning
from .table import BaseTable

if TYPE_CHECKING:
    import pandas as pd
    import pyarrow as pa  # type: ignore[import-untyped]
    import xarray as xr
    from matplotlib.figure import Figure

    from .reader import Baseline, Contents, PathLike

P = TypeVar("P", bound="BaseProduct")
R = TypeVar("R")


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class BaseProduct:
    """A label and its tables. Edit arrays in place, and the rest with `dataclasses.replace`."""

    name: Any
    label: Any
    table: Any
    catalog: Any = None
    thumbnail: bytes | None = None
    revision: str
    findings: tuple[Finding, ...] = ()
    """The errors, warnings and notes from reading or making the product."""
    _baseline: Baseline | None = None

    _title: ClassVar[str]
    _layouts: ClassVar[Layouts]
    _classes: ClassVar[Mapping[str, Any]]
    """The class of each attribute: name, label, catalog and the tables."""

    @classmethod
    def _of(cls, contents: Contents, /, **parts: Any) -> Self:
        """Give plain values the generated classes. `parts` are tables that have them already."""
        revision = contents.layout.revision
        for section, each in contents.values.items():
            parts[section] = None if each is None else cls._classes[section](**each)
        if parts["name"]:
            parts["name"]._under(contents.layout.naming)
        for table in (each for each in contents.layout.tables if each.attribute not in parts):
            data, kind = contents.tables[table.name], cls._classes[table.attribute]
            parts[table.attribute] = kind._of(data.arrays, revision, data.raw, data.origin)
        parts |= {"thumbnail": contents.thumbnail, "findings": contents.findings}
        return cls(**parts, revision=revision, _baseline=contents.baseline)

    def _contents(self) -> Contents:
        """The product as plain values, for the layers below."""
        from .reader import Baseline, Contents

        layout = find_layout(self._layouts, self.revision)
        attributes = {table.attribute for each in self._layouts.values() for table in each.tables}
        tables = self._plain_tables(layout, {name: getattr(self, name) for name in attributes})
        sections = {section: getattr(self, section) for section in layout.sections}
        values = {key: each and dict(vars(each)) for key, each in sections.items()}
        baseline = self._baseline or Baseline()
        return Contents(layout, tables, values, self.thumbnail, self.findings, baseline)

    @classmethod
    def _plain_tables(cls, layout: Layout, tables: Mapping[str, Any]) -> dict[str, TableData]:
        """From tables by attribute, to their values by the label's object name."""
        names, plain = {table.attribute: table.name for table in layout.tables}, {}
        for attribute, table in tables.items():
            if table is None:
                continue
            if not isinstance(table, expected := cls._classes[attribute]):
                wanted, found = map(_public_name, (expected, type(table)))
                raise TypeError(f"{attribute} must be a {wanted}, not a {found}")
            if attribute not in names:
                raise ValueError(f"revision {layout.revision} has no table {attribute}")
            plain[names[attribute]] = table._data(layout.revision)
        return plain

    @classmethod
    def _create(
        cls,
        tables: Mapping[str, BaseTable | None],
        values: Mapping[str, Values | None],
        revision: str,
        thumbnail: bytes | None,
    ) -> Self:
        """Make a product of tables by attribute and values by section, and derive the rest."""
        from .writer import create_product

        layout = find_layout(cls._layouts, revision)
        contents = create_product(layout, cls._plain_tables(layout, tables), values, thumbnail)
        warn(contents.findings, stacklevel=3)
        for table in layout.tables:
            # Where a unit or a code varies, a table must remember which revision its values are in.
            own, forms = tables[table.attribute], cls._classes[table.attribute]._layouts.values()
            if own is not None and own.revision is None and varies_in_meaning(forms):
                tables = {**tables, table.attribute: replace(own, revision=revision)}
        return cls._of(contents, **tables)

    @property
    def tables(self) -> Mapping[str, Any]:
        """The tables, by the label's object name."""
        tables = find_layout(self._layouts, self.revision).tables
        return MappingProxyType({table.name: getattr(self, table.attribute) for table in tables})

    def write(
        self,
        path: str | os.PathLike[str],
        *,
        overwrite: bool = False,
        dialect: Dialect | None = None,
    ) -> Path:
        """Write loose files into a folder, or a data set to its path. Return the path to read.

        Only what was edited, and what derives from it, differs from the files that were read.
        A `dialect` writes the label anew: "pds3" as standard PDS3 with the errata corrected,
        "native" as the product's own document has it. With "pds4" the files are unchanged, and
        get a PDS4 label beside them, whose path is returned.

        Raises ValueError for a value that does not fit, and FileExistsError unless `overwrite`
        is set. After any failure the folder is as it was. Warns if a salvaged table is written
        without rows that it had lost, or if a PDS4 label beside the files is now out of date.
        """
        from .writer import save_product, write_product

        contents = self._contents()
        written = write_product(contents, None if dialect == "pds4" else dialect)
        warn(written.findings, stacklevel=2)
        if dialect == "pds4":
            from .pds4 import save_with_label

            return save_with_label(contents, written, Path(path), overwrite).path
        saved = save_product(contents, written, Path(path), overwrite)
        if overwrite:
            from .pds4 import check_pds4_label

            warn(check_pds4_label(written, saved), stacklevel=2)
        return saved

    def convert(self, revision: str, /, **values: Any) -> Self:
        """A copy of the product in another revision, with its units and codes converted.

        Whatever the other revision has no place for is left out. If it has a keyword, column or
        table that this product lacks, pass a value for it, as in `convert("2", quality=0)`.

        Raises ValueError, naming the keyword or column, if a value is lacking, does not fit, or
        has no known conversion. Warns if the new formats hold fewer digits.
        """
        from .writer import convert_product

        layout = find_layout(self._layouts, revision)
        tables = {t.attribute: values.get(t.attribute) for t in layout.tables}
        given = self._plain_tables(layout, tables)
        values |= {t.attribute: given[t.name] for t in layout.tables if t.name in given}
        converted = convert_product(self._contents(), layout, values)
        warn(converted.findings[len(self.findings) :], stacklevel=2)
        return self._of(converted)

    def to_json(self) -> dict[str, Any]:
        """The product as plain data, which the revision's JSON Schema describes."""
        from .export import to_json

        return to_json(self._contents())

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Self:
        """Make a product of what `to_json` gave. Raises ValueError if the spec forbids it."""
        from .export import from_json

        product = cls._of(from_json(cls._layouts, data))
        warn(product.findings, stacklevel=2)
        return product

    def to_pandas(self, table: str | None = None) -> pd.DataFrame:
        """A table, by default the main one, as a DataFrame with the label in `attrs`."""
        from .export import to_pandas

        return to_pandas((contents := self._contents()).table(table), contents)

    def to_arrow(self, table: str | None = None) -> pa.Table:
        """A table as an Arrow table, with the label as JSON in the schema's metadata."""
        from .export import to_arrow

        return to_arrow((contents := self._contents()).table(table), contents)

    def to_xarray(self, table: str | None = None) -> xr.Dataset:
        """A table as an xarray dataset, with the label in its attributes."""
        from .export import to_xarray

        return to_xarray((contents := self._contents()).table(table), contents)

    def plot(self) -> Figure:
        """The quick look that the spec declares, as a Matplotlib figure."""
        from .export import plot_title, quick_look

        return quick_look(contents := self._contents(), plot_title(contents, self._title))

    def with_thumbnail(self) -> Self:
        """The product with its quick look as the JPEG thumbnail."""
        from .export import add_thumbnail

        return replace(self, thumbnail=add_thumbnail(self._contents(), self._title).thumbnail)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, type(self)):
            return NotImplemented
        parts = ("revision", "name", "label", "catalog", "thumbnail", "tables")
        return all(getattr(self, part) == getattr(other, part) for part in parts)

    def __repr__(self) -> str:
        sizes = ", ".join(
            f"{name}: {len(table)} rows of {len(table.columns)} columns"
            for name, table in self.tables.items()
        )
        grave = sum(each.severity != "note" for each in self.findings)
        noticed = f", {grave} error(s) or warning(s)" if grave else ""
        return f"<Product {self._contents().stem}, revision {self.revision}, {sizes}{noticed}>"


def _public_name(kind: type) -> str:
    """With its package, as every codec has a class called Table."""
    return f"{kind.__module__.partition('.')[0]}.{kind.__name__}".removeprefix("builtins.")


@dataclass(frozen=True)
class Codec:
    """A generated package as commands see it. It goes to a worker process by its name alone."""

    _product: type[BaseProduct]

    @property
    def title(self) -> str:
        return self._product._title

    @property
    def layouts(self) -> Layouts:
        return self._product._layouts

    def run(self, work: Callable[..., R], /, *arguments: Any, **options: Any) -> R:
        """Call a function whose first argument is the layouts."""
        return work(self.layouts, *arguments, **options)


def read(
    cls: type[P],
    path: PathLike,
    revision: str | None = None,
    raw: bool = False,
    salvage: bool = False,
    columns: Iterable[str] | None = None,
) -> P:
    from .reader import read_product

    contents = read_product(cls._layouts, path, revision, raw, salvage, columns)
    warn(contents.findings, stacklevel=3)
    return cls._of(contents)


def read_label(cls: type[BaseProduct], path: PathLike, revision: str | None = None) -> Any:
    from .reader import read_label_values

    values, findings = read_label_values(cls._layouts, path, revision)
    warn(findings, stacklevel=3)
    return cls._classes["label"](**values)


def read_chunks(
    cls: type[BaseProduct],
    path: PathLike,
    rows: int,
    *,
    table: str | None = None,
    revision: str | None = None,
    raw: bool = False,
    salvage: bool = False,
    columns: Iterable[str] | None = None,
) -> Iterator[Any]:
    from .reader import read_in_chunks

    chunks = read_in_chunks(cls._layouts, path, rows, table, revision, raw, salvage, columns)
    for stored, chunk in chunks:
        if chunk.arrays:
            yield cls._classes[stored.layout.attribute]._of(chunk.arrays, stored.revision, raw)
        else:
            warn(chunk.findings, stacklevel=2)


def validate(cls: type[BaseProduct], path: PathLike, revision: str | None = None) -> Report:
    from .reader import validate_product

    return validate_product(cls._layouts, path, revision)
