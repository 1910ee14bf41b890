"""Tells whether a table's rows are binary or text, since its label may be wrong about that."""

import numpy as np

from ...runtime.label import LabelTable, name_binary_type, read_count, read_row_bytes
from ...runtime.rows import cut_into_parts, map_in_threads
from .table_text import END_PADDING

_TEXT_BYTES = b"\t\n\v\f\r\x1a" + bytes(range(ord(" "), 256))
_USUAL_NUMBER_BYTES = 4


def is_binary(data: bytes, start: int, label: LabelTable) -> bool:
    """Believe the label, unless the bytes plainly contradict it."""
    width = read_row_bytes(label.statements)
    if not width:
        return label.is_binary
    row_count = read_count(label.statements.get("ROWS"))
    stop = start + width * row_count if row_count else len(data)
    content = memoryview(data)[start:stop]
    if label.is_binary:
        return not _is_plainly_text(content, width)
    return _has_binary_numbers(label) and _is_plainly_binary(content, width)


def _is_plainly_text(content: memoryview, width: int) -> bool:
    """Say whether every row is ASCII and ends in a line feed."""
    if width <= len("\r\n") or not content:
        return False
    last_bytes = np.frombuffer(content, np.uint8)[width - 1 :: width]
    # The first row usually settles it.
    if (last_bytes[:1] != ord("\n")).any() or (last_bytes != ord("\n")).any():
        return False
    text = bytes(content).rstrip(END_PADDING)
    return text.isascii() and not _keep_control_bytes(text)


def _is_plainly_binary(content: memoryview, width: int) -> bool:
    """Say whether the first row has no line feed at its end, and some byte is no text."""
    if bytes(content[width - 1 : width]) == b"\n":
        return False
    is_padded_line = bytes(content[:width]).rstrip(b"\0").endswith(b"\r\n")
    find_foreign_bytes = find_control_bytes if is_padded_line else _keep_control_bytes
    return bool(find_foreign_bytes(bytes(content).rstrip(END_PADDING)))


def _has_binary_numbers(label: LabelTable) -> bool:
    """Say whether some column's DATA_TYPE could name a binary number, as INTEGER can."""
    for column in label.columns:
        if data_type := column.block.statements.get("DATA_TYPE"):
            binary_type = name_binary_type(data_type.text, _USUAL_NUMBER_BYTES)
            if binary_type not in (None, "CHARACTER"):
                return True
    return False


def find_control_bytes(content: bytes | memoryview) -> bytes:
    """Return the bytes that no text has. If NUL is the only such byte, it is taken as padding."""
    controls = _keep_control_bytes(content)
    return controls if controls.strip(b"\0") else b""


def _keep_control_bytes(content: bytes | memoryview) -> bytes:
    def search_part(part: slice) -> bytes:
        data = np.frombuffer(content, np.uint8)[part]
        line_end_bytes = np.count_nonzero(data == ord("\n")) + np.count_nonzero(data == ord("\r"))
        if np.count_nonzero(data < ord(" ")) == line_end_bytes:
            return b""  # as nearly always, which is far quicker to count than to search for
        return bytes(content[part]).translate(None, delete=_TEXT_BYTES)

    return b"".join(map_in_threads(search_part, cut_into_parts(len(content), row_bytes=1)))
