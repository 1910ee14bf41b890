"""Building XML as a tree, so that text from a spec or a label can only ever be text."""

import hashlib
import re
from xml.etree import ElementTree

from ..base import shorten

Element = ElementTree.Element
MODEL_VERSION = "1.26.0.0"
_SCHEMA = "https://pds.nasa.gov/pds4/pds/v1/PDS4_PDS_1Q00"
_NAMESPACE = "http://pds.nasa.gov/pds4/pds/v1"
_HEAD = (
    '<?xml version="1.0" encoding="UTF-8"?>\n'
    f'<?xml-model href="{_SCHEMA}.sch" schematypens="http://purl.oclc.org/dsdl/schematron"?>\n'
)
_NOT_XML = re.compile("[^ -~\xa0-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")
_FILE_NAME = re.compile(
    r"[A-Za-z0-9](?:[\w.-]*[A-Za-z0-9])?\.[A-Za-z0-9](?:[\w-]*[A-Za-z0-9])?", re.ASCII
)


def node(tag: str, *children: Element | None) -> Element:
    """A child that is None is left out."""
    element = Element(tag)
    element.extend(each for each in children if each is not None)
    return element


def leaf(tag: str, value: object, **attributes: str) -> Element | None:
    """None if there is no value."""
    text = _NOT_XML.sub("?", " ".join(("" if value is None else str(value)).split()))
    if not text:
        return None
    element = Element(tag, attributes)
    element.text = shorten(text, 255 if tag in ("name", "title", "unit") else 4999)
    return element


def in_bytes(tag: str, count: int) -> Element | None:
    return leaf(tag, count, unit="byte")


def record_delimiter(ending: bytes) -> Element | None:
    return leaf("record_delimiter", "Line-Feed" if ending == b"\n" else "Carriage-Return Line-Feed")


def checksum_of(content: bytes) -> str:
    return hashlib.md5(content, usedforsecurity=False).hexdigest()


def file_node(name: str, content: bytes) -> Element:
    if not _FILE_NAME.fullmatch(name):
        raise ValueError(f'PDS4 does not allow the file name "{name}"; rename the product')
    return node(
        "File",
        leaf("file_name", name),
        in_bytes("file_size", len(content)),
        leaf("md5_checksum", checksum_of(content)),
    )


def document(root: Element) -> bytes:
    root.attrib |= {
        "xmlns": _NAMESPACE,
        "xmlns:xsi": "http://www.w3.org/2001/XMLSchema-instance",
        "xsi:schemaLocation": f"{_NAMESPACE} {_SCHEMA}.xsd",
    }
    ElementTree.indent(root)
    return f"{_HEAD}{ElementTree.tostring(root, encoding='unicode')}\n".encode()
