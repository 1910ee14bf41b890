"""Checks the bytes between the cells of fixed-width rows."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from ...base import Array, Bytes, Finding, Mask, make_finding, missing_value, quote
from ...layout import ANY_BYTE, Column, TableLayout
from ..bulk import rows_match
from ..faults import BlockFaults

# These two have a flag for each value of a byte, so an array of bytes can index them.
_IS_DIGIT_OR_POINT = np.isin(np.arange(256), list(b"0123456789."))
_CAN_OPEN_A_NUMBER = np.isin(np.arange(256), list(b"0123456789.+-"))


def find_strays(template: bytes, rows: Bytes) -> Mask:
    """Flag the bytes of each row that are not those that the layout has there."""
    expected = np.frombuffer(template, np.uint8)
    is_stray = rows != expected
    if ANY_BYTE.encode() in template:
        # An undescribed byte may be anything but a line end, which would mean that the rows are
        # not where they seem.
        is_described = expected != ord(ANY_BYTE)
        is_stray &= is_described | (rows == ord("\n"))
    return np.asarray(is_stray)


def has_sound_gaps(layout: TableLayout, rows: Bytes) -> bool:
    pattern = layout.template.encode()
    if not rows_match(rows, pattern, layout.fixed_gap_mask):
        return False
    if ANY_BYTE not in layout.template:
        return True
    undescribed = np.frombuffer(pattern, np.uint8) == ord(ANY_BYTE)
    return not (rows[:, undescribed] == ord("\n")).any()


def report_bad_gaps(
    layout: TableLayout, rows: Bytes, arrays: Mapping[str, Array], faults: BlockFaults
) -> None:
    """Count the rows with a stray byte in a gap, and make the cells beside it missing.

    Such a byte may be a neighbour's sign or digit. A row that has a bad cell is not counted again.
    """
    is_counted = np.zeros(len(rows), bool)
    for damaged in faults.damaged.values():
        is_counted |= damaged
    for gap in layout.gap_spans:
        is_bad = find_strays(layout.template[gap].encode(), rows[:, gap]).any(axis=1)
        bad_rows = np.flatnonzero(is_bad)
        if not len(bad_rows):
            continue
        for name, values in arrays.items():
            faults.mark_damaged(layout.by_name[name], bad_rows)
            for item in _items_beside(gap, layout.by_name[name]):
                values.reshape(len(rows), -1)[bad_rows, item] = missing_value(values)
        uncounted = np.flatnonzero(is_bad & ~is_counted)
        if len(uncounted):
            fault = _describe_bad_gap(layout, gap, rows[uncounted[0]], faults.location)
            faults.add(fault, uncounted, cause="gap")
        is_counted |= is_bad


def _items_beside(gap: slice, column: Column) -> list[int]:
    spans = enumerate(column.spans)
    return [item for item, span in spans if span.start == gap.stop or span.stop == gap.start]


def _describe_bad_gap(layout: TableLayout, gap: slice, row: Bytes, location: str) -> Finding:
    place = "after the last column"
    for column in layout.columns:
        if any(span.start == gap.stop for span in column.spans):
            place = f"before {column.name}"
    return make_finding(
        "bad-gap",
        location,
        column=place,
        byte_range=(gap.start + 1, gap.stop),
        found=quote(row[gap].tobytes()),
        expected=quote(layout.template[gap]),
    )


def report_cut_numbers(
    layout: TableLayout, columns: Sequence[Column], rows: Bytes, faults: BlockFaults
) -> None:
    for column in columns:
        if column.adjoins:
            continue
        for span, cut_rows in find_cut_numbers(layout, column, rows):
            detail = (
                f"{quote(rows[cut_rows[0], span].tobytes())} runs across the column's edge; "
                'widen the column in the spec, or give it "adjoins" if that byte is another field'
            )
            byte_range = (span.start + 1, span.stop)
            fault = make_finding(
                "cut-number", faults.location, detail, column=column.name, byte_range=byte_range
            )
            faults.add(fault, cut_rows)


def find_cut_numbers(layout: TableLayout, column: Column, rows: Bytes) -> list[tuple[slice, Array]]:
    """Find where digits run from a column's cells into undescribed bytes.

    Return each such cell with the byte beside it, and the rows in which that happens.
    """
    if not column.cell.kind.is_number:
        return []
    cuts: list[tuple[slice, Array]] = []
    for span in column.spans:
        cuts += _find_cuts_at_edges(layout, span, rows)
    return cuts


def _find_cuts_at_edges(
    layout: TableLayout, cell: slice, rows: Bytes
) -> Iterator[tuple[slice, Array]]:
    before = cell.start - 1
    if _is_undescribed(layout, before):
        is_number_before = _CAN_OPEN_A_NUMBER[rows[:, before]]
        cut_rows = _find_cut_rows(rows, cell, is_number_before, edge=cell.start)
        if len(cut_rows):
            yield slice(before, cell.stop), cut_rows
    after = cell.stop
    if _is_undescribed(layout, after):
        is_number_after = _IS_DIGIT_OR_POINT[rows[:, after]]
        cut_rows = _find_cut_rows(rows, cell, is_number_after, edge=cell.stop - 1)
        if len(cut_rows):
            yield slice(cell.start, after + 1), cut_rows


def _is_undescribed(layout: TableLayout, offset: int) -> bool:
    suffix_start = layout.row_width - (layout.suffix_bytes or 0)
    return layout.prefix_bytes <= offset < suffix_start and layout.template[offset] == ANY_BYTE


def _find_cut_rows(rows: Bytes, cell: slice, is_number_beside: Mask, edge: int) -> Array:
    """Find the rows in which a number beside a cell goes on in its first or last byte, `edge`."""
    suspects = np.flatnonzero(is_number_beside)
    has_digit_at_edge = _IS_DIGIT_OR_POINT[rows[suspects, edge]]
    # Digits beside a blank cell may be a value that lies outside it altogether.
    is_blank = (rows[suspects, cell] == ord(" ")).all(axis=1)
    return np.asarray(suspects[has_digit_at_edge | is_blank])
