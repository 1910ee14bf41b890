"""JSON files, which hold a whole product: its label, name and catalog, and all its tables."""

import json
from collections.abc import Iterator
from pathlib import Path

from ...reader import Contents
from ..json_output import to_json
from .interface import ExportFormat, ExportOptions


def _spell_product(product: Contents, options: ExportOptions) -> Iterator[str]:
    yield json.dumps(to_json(product), allow_nan=False) + "\n"


def _write_product(product: Contents, path: Path, options: ExportOptions) -> None:
    with path.open("w", encoding="utf-8", newline="") as stream:
        stream.writelines(_spell_product(product, options))


JSON = ExportFormat(
    name="json",
    title="JSON",
    suffix=".json",
    holds_whole_product=True,
    write_product=_write_product,
    spell_product=_spell_product,
)
