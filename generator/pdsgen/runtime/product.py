"""What every generated product class can do. Each method imports what it alone needs."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, ClassVar, Literal, Self

from .findings import Finding
from .layout import Layout
from .origin import Origin
from .table import BaseTable

if TYPE_CHECKING:
    import pandas as pd
    import pyarrow as pa  # type: ignore[import-untyped]
    import xarray as xr
    from matplotlib.figure import Figure

    from .section import Values

Dialect = Literal["native", "pds3"]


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
    """What was noticed when it was read or made."""
    _origin: Origin = field(default_factory=Origin)

    _title: ClassVar[str]
    _layouts: ClassVar[Mapping[str, Layout]]
    _classes: ClassVar[Mapping[str, Any]]
    """The class of each attribute: name, label, catalog and the tables."""

    @classmethod
    def _layout(cls, revision: str) -> Layout:
        if revision not in cls._layouts:
            known = ", ".join(map(repr, cls._layouts))
            raise ValueError(f"no revision {revision!r}; there are {known}")
        return cls._layouts[revision]

    @classmethod
    def _assemble(cls, values: Mapping[str, Values | None], /, **fields: Any) -> Self:
        for section, each in values.items():
            fields[section] = None if each is None else cls._classes[section](**each)
        return cls(**fields)

    @classmethod
    def _create(
        cls,
        tables: Mapping[str, BaseTable | None],
        values: Mapping[str, Values | None],
        revision: str,
        thumbnail: bytes | None,
    ) -> Self:
        """Make a product of tables by attribute and values by section, and derive the rest."""
        from .drafts import create

        return create(cls, tables, values, revision, thumbnail)

    @property
    def tables(self) -> Mapping[str, Any]:
        """The tables, by the label's object name."""
        tables = self._layout(self.revision).tables
        return MappingProxyType({table.name: getattr(self, table.attribute) for table in tables})

    @property
    def _stem(self) -> str:
        stored = self._origin.stored
        return stored.stem if stored and self.name is None else str(self.name)

    def _values(self) -> dict[str, Values | None]:
        sections = {section: getattr(self, section) for section in ("name", "label", "catalog")}
        return {key: None if each is None else dict(vars(each)) for key, each in sections.items()}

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
        "native" as the product's own document has it.

        Raises ValueError for a value that does not fit, and FileExistsError unless `overwrite`
        is set. After any failure the folder is as it was.
        """
        from .drafts import draft_of
        from .saving import save
        from .writer import write_files

        draft = draft_of(self, dialect)
        return save(write_files(draft), draft.layout.naming, Path(path), overwrite)

    def convert(self, revision: str, /, **values: Any) -> Self:
        """The same product in another revision, without what that revision has no place for.

        Give by attribute name each keyword, field or column that only the other revision has.
        Raises ValueError, naming it, if one is lacking.
        """
        from .conversion import convert

        return convert(self, revision, values)

    def to_json(self) -> dict[str, Any]:
        """The product as plain data, which the revision's JSON Schema describes."""
        from .json_form import to_json

        return to_json(self)

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Self:
        """Make a product of what `to_json` gave. Raises ValueError if the spec forbids it."""
        from .json_form import from_json

        return from_json(cls, data)

    def to_pandas(self, table: str | None = None) -> pd.DataFrame:
        """A table, by default the main one, as a DataFrame with the label in `attrs`."""
        from . import frames

        return frames.to_pandas(self._table(table), self)

    def to_arrow(self, table: str | None = None) -> pa.Table:
        """A table as an Arrow table, with the label as JSON in the schema's metadata."""
        from . import frames

        return frames.to_arrow(self._table(table), self)

    def to_xarray(self, table: str | None = None) -> xr.Dataset:
        """A table as an xarray dataset, with the label in its attributes."""
        from . import frames

        return frames.to_xarray(self._table(table), self)

    def _table(self, name: str | None) -> Any:
        if name is not None and name not in self.tables:
            raise ValueError(f"no table {name!r}; the product has {', '.join(self.tables)}")
        return self.table if name is None else self.tables[name]

    def plot(self) -> Figure:
        """The quick look that the spec declares, as a Matplotlib figure."""
        from .plot import quick_look

        return quick_look(self)

    def with_thumbnail(self) -> Self:
        """The product with its quick look as the JPEG thumbnail."""
        from .plot import thumbnail

        return replace(self, thumbnail=thumbnail(self))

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
        noticed = f", {grave} finding(s) above a note" if grave else ""
        return f"<Product {self._stem}, revision {self.revision}, {sizes}{noticed}>"
