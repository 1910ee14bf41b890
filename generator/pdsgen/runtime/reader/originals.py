"""Keeping the bytes of a product's files, so that a write can change only what was edited."""

import os
from collections.abc import Iterable, Mapping

from ..files import DataSet, File
from .contents import Original
from .label_reading import LabelReading
from .parsing import ParsedFile, ParsedLabel
from .placement import Placement, list_product_files
from .source import find_thumbnail

_FINGERPRINT_BYTES = 16


def keep_original(label: ParsedLabel, reading: LabelReading, placement: Placement) -> Original:
    source = label.source
    layout = reading.layout
    catalog = label.catalogs.get(layout.naming.catalog)
    thumbnail = find_thumbnail(source, layout.naming.thumbnail)

    data_set = source.home if isinstance(source.home, DataSet) else None
    if data_set:
        files = list(data_set.members.values())
    else:
        files = list_product_files(label, layout, placement, thumbnail)
    loaded = _gather_loaded_bytes(label, catalog, placement)

    return Original(
        layout,
        source.stem,
        files=_read_whole_files(files, loaded),
        label=source.label.name,
        catalog=catalog.file.name if catalog else None,
        thumbnail=thumbnail.name if thumbnail else None,
        format_files=tuple(file.name for file in label.format_files),
        places=placement.places,
        values=reading.values,
        packing=data_set.packing() if data_set else (),
        fingerprint=os.urandom(_FINGERPRINT_BYTES),
    )


def _gather_loaded_bytes(
    label: ParsedLabel, catalog: ParsedFile | None, placement: Placement
) -> dict[str, bytes | None]:
    """Gather what is in memory already of each file, by the file's name."""
    loaded = {name: data.content for name, data in placement.files.items()}
    loaded.setdefault(label.source.label.name, bytes(label.document))
    if catalog:
        loaded[catalog.file.name] = bytes(catalog.document)
    return loaded


def _read_whole_files(
    files: Iterable[File], loaded: Mapping[str, bytes | None]
) -> dict[str, bytes]:
    contents = {}
    for file in files:
        content = loaded.get(file.name)
        if content is None or len(content) != file.size:
            content = file.read()
        contents[file.name] = content
    return contents
