"""Tells what a file is by its first bytes."""

import codecs
import re

LABEL_HEAD = re.compile(
    rb"(?:\xef\xbb\xbf)?"  # the byte-order mark of UTF-8
    rb"\s*(?:PDS_VERSION_ID|ODL_VERSION_ID|CCSD|NJPL)"  # the last two begin an SFDU wrapper
)

_TELLING_BYTES = 1024
_HTML = rb"(?is)\s*<(?:!doctype\s+html|html|head|body|title|!--|\?xml.{0,300}<html)"
_FOREIGN_FILES = {
    _HTML: "an HTML page; download the file again",
    rb"\s*<\?xml": "XML, perhaps a PDS4 label",
    rb"\x1f\x8b": "gzip data; unpack it first",
    rb"PK\x03\x04": "a zip archive; unpack it first",
    rb"version https://git-lfs": "a Git LFS pointer; fetch the file itself",
    rb"%PDF-": "a PDF document",
}


def identify_foreign_file(head: bytes) -> str | None:
    """Say what a file is, if it is something that downloads leave in place of the real one."""
    head = head[:_TELLING_BYTES].removeprefix(codecs.BOM_UTF8)
    for signature, description in _FOREIGN_FILES.items():
        if re.match(signature, head):
            return description
    return None
