"""Works out a file's charset. PDS3 allows only ASCII, but editors save files in others."""

import codecs
import re

# UTF-32 comes before UTF-16, because its little-endian byte-order mark begins with the other's.
_CHARSET_BY_BYTE_ORDER_MARK = {
    codecs.BOM_UTF8: "latin-1",  # which keeps every byte; `guess_charset` tells the true one later
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
# With no byte-order mark, UTF-16 shows as four ASCII characters, each with a zero byte beside it.
_CHARSET_BY_FIRST_CHARACTERS = {
    rb"(?:[\t-~]\0){4}": "utf-16-le",
    rb"(?:\0[\t-~]){4}": "utf-16-be",
}
_TELLING_BYTES = 16
"""This many of the first bytes of a file are enough to tell its charset."""
_PAST_LATIN_1 = r"[^\x00-\xff]"
_DELETE = "\x7f"


def detect_charset(head: bytes) -> tuple[bytes, str]:
    """Return a file's byte-order mark and charset. Latin-1 stands for any superset of ASCII."""
    for byte_order_mark, charset in _CHARSET_BY_BYTE_ORDER_MARK.items():
        if head.startswith(byte_order_mark):
            return byte_order_mark, charset
    first_character_is_wide = b"\0" in head[:2]
    if first_character_is_wide:
        for pattern, charset in _CHARSET_BY_FIRST_CHARACTERS.items():
            if re.match(pattern, head):
                return b"", charset
    return b"", "latin-1"


def guess_charset(data: bytes) -> str:
    """Name the first of the common charsets in which the bytes are valid."""
    for charset in ("utf-8", "cp1252", "shift_jis"):
        try:
            data.decode(charset)
        except UnicodeDecodeError:
            continue
        return charset
    return "latin-1"


def narrow_text(content: bytes) -> bytes:
    """Turn a file that was saved as UTF-16 or UTF-32 back into one byte for each character.

    A character past Latin-1 becomes DEL, so that the cell which holds it is reported as bad.
    """
    byte_order_mark, charset = detect_charset(content[:_TELLING_BYTES])
    if charset == "latin-1":
        return content
    text = content[len(byte_order_mark) :].decode(charset, "replace")
    return re.sub(_PAST_LATIN_1, _DELETE, text).encode("latin-1")
