"""What a product remembers of how it began, so that a write can tell what was edited."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .layout import Layout
    from .rows import Place
    from .section import Values


@dataclass(frozen=True)
class Stored:
    """The files that a product was read from."""

    layout: Layout
    stem: str
    files: Mapping[str, bytes]
    label: str
    catalog: str | None
    thumbnail: str | None
    format_files: tuple[str, ...]
    places: Mapping[str, Place]
    values: Mapping[str, Values | None]
    """The label, name and catalog as these files have them."""
    packing: tuple[bytes | str, ...] = ()
    """The tar around the files, if they came in one."""


@dataclass(frozen=True)
class Origin:
    values: Mapping[str, Values | None] = field(default_factory=dict)
    """The label, name and catalog as they were read, made or converted."""
    truths: Mapping[tuple[str, str], Any] = field(default_factory=dict)
    """What the spec dictated for each of their values at that time."""
    stored: Stored | None = None
