"""Reading and validating a product. Both take the same steps; they differ in what they do after."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from .codes import SALVAGEABLE
from .detection import Described
from .findings import Finding, FormatError, Report, of_severity, warn
from .layout import Layout
from .origin import Origin
from .reading import Reading
from .relations import truths_of

if TYPE_CHECKING:
    from .product import BaseProduct

P = TypeVar("P", bound="BaseProduct")
PathLike = str | os.PathLike[str]


def describe(cls: type[P], path: PathLike, revision: str | None, stack: ExitStack) -> Described:
    layouts = [*reversed([*cls._layouts.values()])] if revision is None else [cls._layout(revision)]
    return Described(Path(path), layouts, stack)


def _refuse_errors(findings: Iterable[Finding], salvage: bool = False) -> None:
    errors = of_severity(findings, "error")
    if any(not salvage or each.code not in SALVAGEABLE for each in errors):
        raise FormatError(*errors)


def read_quietly(
    cls: type[P],
    path: PathLike,
    revision: str | None = None,
    raw: bool = False,
    salvage: bool = False,
    columns: Iterable[str] | None = None,
) -> P:
    """As `read`, but with no Python warning."""
    with ExitStack() as stack:
        described = describe(cls, path, revision, stack)
        _refuse_errors(described.findings, salvage)
        reading = Reading(cls._classes, described, load=True, raw=raw, columns=columns)
        tables = {each.layout.attribute: each.whole() for each in reading.readers.values()}
        findings = reading.findings()
        _refuse_errors(findings, salvage)
        stored = reading.stored()
    values = described.fit.values
    return cls._assemble(
        values,
        **tables,
        revision=stored.layout.revision,
        thumbnail=stored.files[stored.thumbnail] if stored.thumbnail else None,
        findings=tuple(map(_as_salvaged, findings)),
        _origin=Origin(values, truths_of(reading.facts), stored),
    )


def _as_salvaged(each: Finding) -> Finding:
    """Say what salvage did about an error."""
    outcome = {
        "row-count": "every whole row is kept",
        "row-length": "such a row is dropped",
        "bad-cell": "such a cell is left missing",
        "bad-gap": "the cells on either side are left missing",
    }.get(each.code)
    return replace(each, message=f"{each.message}; {outcome}") if outcome else each


def read(
    cls: type[P],
    path: PathLike,
    revision: str | None = None,
    raw: bool = False,
    salvage: bool = False,
    columns: Iterable[str] | None = None,
) -> P:
    product = read_quietly(cls, path, revision, raw, salvage, columns)
    warn(product.findings, stacklevel=3)
    return product


def read_label(cls: type[BaseProduct], path: PathLike, revision: str | None = None) -> Any:
    with ExitStack() as stack:
        described = describe(cls, path, revision, stack)
    _refuse_errors(described.findings, salvage=True)
    warn((each for each in described.findings if each.file == described.document.file), 3)
    return cls._classes["label"](**described.fit.label.values)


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
    if rows < 1:
        raise ValueError(f"a chunk needs at least one row, not {rows}")
    with ExitStack() as stack:
        described = describe(cls, path, revision, stack)
        _refuse_errors(described.findings, salvage)
        name = _table_name(described.fit.layout, table)
        reading = Reading(cls._classes, described, load=False, raw=raw, columns=columns, table=name)
        for chunk in reading.readers[name].blocks(rows):
            _refuse_errors(reading.readers[name].errors(), salvage)
            yield chunk
        findings = reading.findings()
    _refuse_errors(findings, salvage)
    warn(map(_as_salvaged, findings), stacklevel=2)


def _table_name(layout: Layout, table: str | None) -> str:
    names = [each.name for each in layout.tables]
    if table is not None and table not in names:
        raise ValueError(f"no table {table!r}; the product has {', '.join(names)}")
    return table or names[0]


def validate(cls: type[BaseProduct], path: PathLike, revision: str | None = None) -> Report:
    findings: list[Finding] = []
    detected = None
    try:
        with ExitStack() as stack:
            described = describe(cls, path, revision, stack)
            findings, detected = described.findings, described.fit.layout.revision
            if all(each.code != "table-undescribed" for each in findings):
                findings = Reading(cls._classes, described, load=False).check()
    except FormatError as error:
        findings = [*findings, *error.findings]
    return Report(os.fspath(path), detected, tuple(dict.fromkeys(findings)))
