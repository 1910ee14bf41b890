"""Taking the counts, sizes and checksums of a product, from which its keywords derive."""

from collections.abc import Mapping
from typing import Any

from ..files import File
from ..label import Measures, compute_checksum, read_record_bytes
from .label_reading import LabelReading
from .parsing import ParsedLabel
from .placement import Placement
from .tables import Scan


def measure_product(
    label: ParsedLabel, reading: LabelReading, placement: Placement, scans: Mapping[str, Scan]
) -> Measures:
    layout = reading.layout
    table_files = {name: placement.get_data_file(name).file for name in scans}

    label_file = label.source.label
    label_bytes = _measure_attached_label(label_file, placement)
    checksums = {}
    for table_name in layout.checksummed_tables() & table_files.keys():
        file = table_files[table_name]
        start = 0
        if label_bytes and file.name == label_file.name:
            start = label_bytes  # The checksum skips an attached label, as it stands in that label.
        checksums[table_name] = compute_checksum(file.window, start, file.size)

    main_table = layout.tables[0]
    return Measures(
        layout,
        reading.label.values,
        rows={name: scan.rows for name, scan in scans.items()},
        ends=_gather_ends(scans),
        file_names={name: file.name for name, file in table_files.items()},
        file_sizes={name: file.size for name, file in table_files.items()},
        record_bytes=read_record_bytes(label.objects[main_table.name].scopes),
        checksums=checksums,
        label_bytes=label_bytes,
    )


def _gather_ends(scans: Mapping[str, Scan]) -> dict[tuple[str | None, str], tuple[Any, Any]]:
    """Gather the first and last values of the columns, by table and column."""
    ends: dict[tuple[str | None, str], tuple[Any, Any]] = {}
    for table_name, scan in scans.items():
        for column_name, first_and_last in scan.ends.items():
            ends[table_name, column_name] = first_and_last
    return ends


def _measure_attached_label(label_file: File, placement: Placement) -> int | None:
    """Return the bytes before the first object in the label's file, or None if it has none."""
    starts = [place.start for place in placement.places.values() if place.file == label_file.name]
    return min(starts) if starts else None
