"""Opening a data file, and finding the byte in it that a pointer means.

A text file may have been saved with another charset or other line ends since its label was written.
"""

from codecs import BOM_UTF8

from ..base import FormatError, Window, detect_charset, frozen, narrow_text, open_window
from ..files import File
from ..label import (
    LabelObject,
    Pointer,
    find_converted_offset,
    find_nearest,
    find_offset,
    make_finding_at,
    read_count,
    read_record_bytes,
)
from .loaded_files import load_file

_CHARSET_SAMPLE_BYTES = 16
"""This much of a file shows whether it is UTF-16 or UTF-32."""

_MOST_SHRINKAGE = 2
"""A file that has lost its carriage returns has at worst half of the bytes that it had."""


@frozen
class DataFile:
    file: File
    window: Window
    """It shows the file with one byte to a character, even if it was saved as UTF-16."""
    size: int
    """The number of bytes that the window shows."""
    content: bytes | None
    """The file's bytes as they are stored, if they were loaded."""
    is_binary: bool = False

    @property
    def is_narrowed(self) -> bool:
        """Whether the file is UTF-16 or UTF-32, so that the window shows fewer bytes than it."""
        return self.size != self.file.size


def open_data_file(file: File, load: bool, is_binary: bool = False) -> DataFile:
    """Open a file. It is read into memory if `load` says so, or if it must be narrowed."""
    if not load and (is_binary or detect_file_charset(file) == "latin-1"):
        return DataFile(file, file.window, file.size, None, is_binary)
    content = load_file(file)
    narrowed = content if is_binary else narrow_text(content)
    return DataFile(file, open_window(narrowed), len(narrowed), content, is_binary)


def detect_file_charset(file: File) -> str:
    """Name a file's charset. Latin-1 stands for any superset of ASCII."""
    _, charset = detect_charset(file.window(0, _CHARSET_SAMPLE_BYTES))
    return charset


def find_object_start(
    pointer: Pointer, label_object: LabelObject, data: DataFile, growth: int
) -> int:
    """Find the offset that a pointer means, even after the file's line ends were converted.

    `growth` is the number of bytes that each line has gained since the pointer was written.
    """
    if pointer.position == 1:
        return 0
    record_bytes = read_record_bytes(label_object.scopes)
    if data.is_binary and not record_bytes:
        record_bytes = _read_binary_record_bytes(pointer, label_object)
    stated = find_offset(pointer, record_bytes, data.window, data.size)

    counts_lines = not record_bytes and not pointer.in_bytes
    if data.is_binary or counts_lines:
        return stated
    return _correct_text_offset(stated, data, growth)


def _read_binary_record_bytes(pointer: Pointer, label_object: LabelObject) -> int | None:
    """Read RECORD_BYTES for any RECORD_TYPE but STREAM, as a binary file has no lines to count."""
    record_type = find_nearest(label_object.scopes, "RECORD_TYPE")
    if record_type and record_type.text.upper() == "STREAM":
        return None
    record_bytes = read_count(find_nearest(label_object.scopes, "RECORD_BYTES"))
    if label_object.pointer and not record_bytes and not pointer.in_bytes:
        detail = "it counts records, but the label gives them no length; is <BYTES> missing?"
        raise FormatError(make_finding_at(label_object.pointer, "bad-pointer", detail))
    return record_bytes


def _correct_text_offset(stated: int, data: DataFile, growth: int) -> int:
    """Move an offset to the start of the line that it meant before the file was saved anew."""
    is_beyond_any_shrinkage = stated > _MOST_SHRINKAGE * data.size
    if stated == 0 or is_beyond_any_shrinkage:
        return stated
    if _follows_line_end(stated, data):
        return stated
    has_byte_order_mark = bytes(data.window(0, len(BOM_UTF8))) == BOM_UTF8
    if has_byte_order_mark and _follows_line_end(stated + len(BOM_UTF8), data):
        return stated + len(BOM_UTF8)
    if growth == 0:
        return stated
    return find_converted_offset(stated, growth, data.window) or stated


def _follows_line_end(offset: int, data: DataFile) -> bool:
    return bytes(data.window(offset - 1, 1)) == b"\n"
