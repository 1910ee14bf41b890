"""A file's bytes: reading a stretch of them, and what they say of its encoding and its kind."""

import codecs
import re
from collections.abc import Callable
from functools import partial

_MARKS = {
    codecs.BOM_UTF8: "latin-1",
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_UNMARKED = {rb"(?:[\t-~]\0){4}": "utf-16-le", rb"(?:\0[\t-~]){4}": "utf-16-be"}
_FOREIGN = {
    rb"(?is)\s*<(?:!doctype\s+html|html|head|body|title|!--|\?xml.{0,300}<html)": (
        "an HTML page; download the file again"
    ),
    rb"\s*<\?xml": "XML, perhaps a PDS4 label",
    rb"\x1f\x8b": "gzip data; unpack it first",
    rb"PK\x03\x04": "a zip archive; unpack it first",
    rb"version https://git-lfs": "a Git LFS pointer; fetch the file itself",
    rb"%PDF-": "a PDF document",
}
LABEL_HEAD = re.compile(rb"(?:\xef\xbb\xbf)?\s*(?:PDS_VERSION_ID|ODL_VERSION_ID|CCSD|NJPL)")

FILLER = b" \t\r\n\f\0\x1a"
"""What editors, record padding and DOS leave around a file's content."""


Window = Callable[[int, int], "bytes | memoryview"]
"""Gives the bytes of a file from an offset, up to a count."""


def open_window(data: bytes | memoryview) -> Window:
    return partial(_stretch_of, data)  # which can be pickled


def _stretch_of(data: bytes | memoryview, offset: int, count: int) -> memoryview:
    return memoryview(data)[offset : offset + count]


def detect_encoding(head: bytes) -> tuple[bytes, str]:
    """Return the byte-order mark and the codec; Latin-1 stands for any superset of ASCII."""
    for mark, codec in _MARKS.items():
        if head.startswith(mark):
            return mark, codec
    if b"\0" in head[:2]:
        for pattern, codec in _UNMARKED.items():
            if re.match(pattern, head):
                return b"", codec
    return b"", "latin-1"


def guess_charset(data: bytes) -> str:
    """Name the first of the common code pages in which the bytes are valid."""
    for charset in ("utf-8", "cp1252", "shift_jis"):
        try:
            data.decode(charset)
        except UnicodeDecodeError:
            continue
        return charset
    return "latin-1"


def identify_foreign_file(head: bytes) -> str | None:
    """Say what a file is, if it is of a kind that downloads leave in place of the real one."""
    head = head[:1024].removeprefix(codecs.BOM_UTF8)
    return next((kind for pattern, kind in _FOREIGN.items() if re.match(pattern, head)), None)


def find_line_ending(text: str) -> str:
    match = re.search(r"\r*\n|\r", text[:4096])
    return match[0] if match else "\n"


def narrow_text(content: bytes) -> bytes:
    """Undo a save as UTF-16 or UTF-32. A character past Latin-1 becomes one that no cell takes."""
    mark, codec = detect_encoding(content[:16])
    if codec == "latin-1":
        return content
    text = content[len(mark) :].decode(codec, "replace")
    return re.sub(r"[^\x00-\xff]", "\x7f", text).encode("latin-1")
