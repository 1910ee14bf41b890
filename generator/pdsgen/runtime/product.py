"""What every generated product class can do.

The layers that read, write and export are imported on first use, so that a codec loads quickly.
"""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, ClassVar, Self

from .base import Finding, filter_by_severity, warn
from .layout import Dialect, Layout, Layouts, TableData, Values, find_layout, varies_in_meaning
from .table import BaseTable

if TYPE_CHECKING:
    import pandas as pd
    import pyarrow as pa  # type: ignore[import-untyped]
    import xarray as xr
    from matplotlib.figure import Figure

    from .reader import Baseline, Contents, PathLike


class _CodecName:
    """Gives a product the name of its codec's package.

    Released specs were free to name a table `codec`, so such a table wins. A property would forbid
    that, and a dataclass would take it for the table's default value.
    """

    def __get__(self, product: BaseProduct | None, product_class: type) -> str | None:
        if product is None:
            raise AttributeError("a product has a codec, and its class has not")
        return product._package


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
    """The product as it was read or made, so that a write can tell what was edited."""

    _title: ClassVar[str]
    _layouts: ClassVar[Layouts]
    _classes: ClassVar[Mapping[str, Any]]
    """The class of each attribute: name, label, catalog and the tables."""
    _package: ClassVar[str | None]
    """The codec's package, or None for a class that `pdsgen.read` built."""

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        is_generated = "_layouts" in vars(cls) and "_package" not in vars(cls)
        if is_generated:
            cls._package, _, _ = cls.__module__.rpartition(".")

    if TYPE_CHECKING:

        @property
        def codec(self) -> Any:
            """The name of the codec's package, or None if `pdsgen.read` used the importer."""

    else:
        codec = _CodecName()

    @property
    def tables(self) -> Mapping[str, Any]:
        """The tables, by the label's object name."""
        layout = find_layout(self._layouts, self.revision)
        tables = {table.name: getattr(self, table.attribute) for table in layout.tables}
        return MappingProxyType(tables)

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

        contents = self._to_contents()
        pds3_dialect = None if dialect == "pds4" else dialect
        written = write_product(contents, pds3_dialect)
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
        """Return a copy of the product in another revision, with its units and codes converted.

        Whatever the other revision has no place for is left out. If it has a keyword, column or
        table that this product lacks, pass a value for it, as in `convert("2", quality=0)`.

        Raises ValueError, naming the keyword or column, if a value is lacking, does not fit, or
        has no known conversion. Warns if the new formats hold fewer digits.
        """
        from .writer import convert_product

        layout = find_layout(self._layouts, revision)
        # Any tables among the values are replaced by their plain data, which the writer takes.
        given_tables = {table.attribute: values.get(table.attribute) for table in layout.tables}
        given_data = self._unwrap_tables(layout, given_tables)
        for name, data in given_data.items():
            values[layout.table(name).attribute] = data

        converted = convert_product(self._to_contents(), layout, values)
        new_findings = converted.findings[len(self.findings) :]
        warn(new_findings, stacklevel=2)
        return self._from_contents(converted)

    def to_json(self) -> dict[str, Any]:
        """Return the product as plain data, which the revision's JSON Schema describes."""
        from .export import to_json

        return to_json(self._to_contents())

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Self:
        """Make a product of what `to_json` gave. Raises ValueError if the spec forbids it."""
        from .export import from_json

        product = cls._from_contents(from_json(cls._layouts, data))
        warn(product.findings, stacklevel=2)
        return product

    def to_pandas(self, table: str | None = None) -> pd.DataFrame:
        """Return a table, by default the main one, as a DataFrame with the label in `attrs`."""
        from .export import to_pandas

        contents = self._to_contents()
        return to_pandas(contents.table(table), contents)

    def to_arrow(self, table: str | None = None) -> pa.Table:
        """Return a table as an Arrow table, with the label as JSON in the schema's metadata."""
        from .export import to_arrow

        contents = self._to_contents()
        return to_arrow(contents.table(table), contents)

    def to_xarray(self, table: str | None = None) -> xr.Dataset:
        """Return a table as an xarray dataset, with the label in its attributes.

        By default it holds the main table, and all tables that share dimensions with it.
        """
        from .export import product_to_xarray

        return product_to_xarray(self._to_contents(), table)

    def plot(self) -> Figure:
        """Draw the quick look that the spec declares, as a Matplotlib figure."""
        from .export import draw_quick_look, make_plot_title

        contents = self._to_contents()
        return draw_quick_look(contents, make_plot_title(contents, self._title))

    def with_thumbnail(self) -> Self:
        """Return the product with its quick look as the JPEG thumbnail."""
        from .export import add_thumbnail

        contents = add_thumbnail(self._to_contents(), self._title)
        return replace(self, thumbnail=contents.thumbnail)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, type(self)):
            return NotImplemented
        parts = ("revision", "name", "label", "catalog", "thumbnail", "tables")
        return all(getattr(self, part) == getattr(other, part) for part in parts)

    def __repr__(self) -> str:
        parts = [self._to_contents().stem, f"revision {self.revision}"]
        for name, table in self.tables.items():
            parts.append(f"{name}: {len(table)} rows of {len(table.columns)} columns")
        if problems := filter_by_severity(self.findings, "error", "warning"):
            parts.append(f"{len(problems)} error(s) or warning(s)")
        return f"<Product {', '.join(parts)}>"

    @classmethod
    def _read_quietly(
        cls,
        path: PathLike,
        revision: str | None,
        raw: bool,
        salvage: bool,
        columns: Iterable[str] | None,
    ) -> Self:
        """Read a product, and leave it to the caller to warn of its findings.

        `pdsgen.read` calls this in packaged codecs of any release, so its arguments must stay.
        """
        from .reader import read_product

        return cls._from_contents(read_product(cls._layouts, path, revision, raw, salvage, columns))

    @classmethod
    def _create(
        cls,
        tables: Mapping[str, BaseTable | None],
        values: Mapping[str, Values | None],
        revision: str,
        thumbnail: bytes | None,
    ) -> Self:
        """Make a new product, and derive the keywords that follow from its tables.

        The generated `Product.create` calls this. `tables` is keyed by attribute, and `values` by
        section: "label", "name" or "catalog".
        """
        from .writer import create_product

        layout = find_layout(cls._layouts, revision)
        contents = create_product(layout, cls._unwrap_tables(layout, tables), values, thumbnail)
        warn(contents.findings, stacklevel=3)
        pinned = {attribute: _pin_revision(table, revision) for attribute, table in tables.items()}
        return cls._from_contents(contents, **pinned)

    # The layers below know a product as `Contents`. These methods lead there and back.

    @classmethod
    def _from_contents(cls, contents: Contents, /, **ready_tables: BaseTable | None) -> Self:
        """Put plain values into the generated classes.

        `ready_tables` are instances of those classes already, and are used as they are.
        """
        layout = contents.layout
        parts: dict[str, Any] = dict(ready_tables)
        for section, values in contents.values.items():
            parts[section] = None if values is None else cls._classes[section](**values)
        if parts["name"] is not None:
            parts["name"]._prefer_naming(layout.naming)

        for table in layout.tables:
            if table.attribute not in ready_tables:
                data = contents.tables[table.name]
                table_class = cls._classes[table.attribute]
                parts[table.attribute] = table_class._from_arrays(
                    data.arrays, layout.revision, data.raw, data.origin
                )
        return cls(
            **parts,
            thumbnail=contents.thumbnail,
            revision=layout.revision,
            findings=contents.findings,
            _baseline=contents.baseline,
        )

    def _to_contents(self) -> Contents:
        from .reader import Baseline, Contents

        layout = find_layout(self._layouts, self.revision)
        tables = self._unwrap_tables(layout, self._collect_tables_of_all_revisions())
        values: dict[str, Values | None] = {}
        for section in layout.sections:
            instance = getattr(self, section)
            values[section] = None if instance is None else dict(vars(instance))
        baseline = self._baseline or Baseline()
        return Contents(layout, tables, values, self.thumbnail, self.findings, baseline)

    def _collect_tables_of_all_revisions(self) -> dict[str, BaseTable | None]:
        """Give the tables by attribute, with any that the product's revision has no place for."""
        tables = {}
        for layout in self._layouts.values():
            for table in layout.tables:
                tables[table.attribute] = getattr(self, table.attribute)
        return tables

    @classmethod
    def _unwrap_tables(
        cls, layout: Layout, tables: Mapping[str, BaseTable | None]
    ) -> dict[str, TableData]:
        """Return the tables' plain values, keyed by the label's object names, not by attribute."""
        object_names = {table.attribute: table.name for table in layout.tables}
        unwrapped = {}
        for attribute, table in tables.items():
            if table is None:
                continue
            table_class = cls._classes[attribute]
            if not isinstance(table, table_class):
                expected = _name_class(table_class)
                given = _name_class(type(table))
                raise TypeError(f"{attribute} must be a {expected}, not a {given}")
            if attribute not in object_names:
                raise ValueError(f"revision {layout.revision} has no table {attribute}")
            unwrapped[object_names[attribute]] = table._to_data(layout.revision)
        return unwrapped


def _pin_revision(table: BaseTable | None, revision: str) -> BaseTable | None:
    """Have a table remember which revision its values are in, if a unit or a code varies."""
    if table is None or table.revision is not None:
        return table
    if varies_in_meaning(table._layouts.values()):
        return replace(table, revision=revision)
    return table


def _name_class(cls: type) -> str:
    """Name a class with its package, as every codec has a class called Table."""
    package, _, _ = cls.__module__.partition(".")
    if package == "builtins":
        return cls.__name__
    return f"{package}.{cls.__name__}"
