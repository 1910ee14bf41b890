"""Builds XML as a tree, so that text from a spec or a label can only ever be text.

A *node* is an element that holds other elements, and a *leaf* is one that holds text. A leaf with
no value is None, which a node leaves out. So an optional leaf needs no `if`.
"""

import hashlib
import re
from xml.etree import ElementTree

from ..base import shorten

Element = ElementTree.Element

MODEL_VERSION = "1.26.0.0"
DELIMITED_STANDARD = "PDS DSV 1"
"""The name of PDS4's rules for delimited tables."""

_SCHEMA = "https://pds.nasa.gov/pds4/pds/v1/PDS4_PDS_1Q00"
_NAMESPACE = "http://pds.nasa.gov/pds4/pds/v1"
_HEAD = (
    '<?xml version="1.0" encoding="UTF-8"?>\n'
    f'<?xml-model href="{_SCHEMA}.sch" schematypens="http://purl.oclc.org/dsdl/schematron"?>\n'
)

_SHORT_TEXT_TAGS = ("name", "title", "unit")
_LONGEST_SHORT_TEXT = 255
_LONGEST_TEXT = 4999
_FORBIDDEN_CHARACTER = re.compile(r"[\0-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
"""Matches a control character, or any other that XML does not allow."""
_FILE_NAME = re.compile(
    r"[A-Za-z0-9](?:[\w.-]*[A-Za-z0-9])?\.[A-Za-z0-9](?:[\w-]*[A-Za-z0-9])?", re.ASCII
)
"""A file name has a stem and a suffix, each of which begins and ends with a letter or a digit."""


def make_node(tag: str, *children: Element | None) -> Element:
    element = Element(tag)
    element.extend(child for child in children if child is not None)
    return element


def make_leaf(tag: str, value: object, **attributes: str) -> Element | None:
    """Make an element that holds a value as one line of text, or return None for no text."""
    if value is None:
        return None
    one_line = " ".join(str(value).split())
    if not one_line:
        return None
    text = _FORBIDDEN_CHARACTER.sub("?", one_line)
    longest = _LONGEST_SHORT_TEXT if tag in _SHORT_TEXT_TAGS else _LONGEST_TEXT
    element = Element(tag, attributes)
    element.text = shorten(text, longest)
    return element


def make_byte_leaf(tag: str, count: int) -> Element | None:
    return make_leaf(tag, count, unit="byte")


def describe_line_ending(ending: bytes) -> Element | None:
    name = "Line-Feed" if ending == b"\n" else "Carriage-Return Line-Feed"
    return make_leaf("record_delimiter", name)


def describe_file(name: str, content: bytes) -> Element:
    if not _FILE_NAME.fullmatch(name):
        raise ValueError(f'PDS4 does not allow the file name "{name}"; rename the product')
    return make_node(
        "File",
        make_leaf("file_name", name),
        make_byte_leaf("file_size", len(content)),
        make_leaf("md5_checksum", compute_checksum(content)),
    )


def compute_checksum(content: bytes) -> str:
    return hashlib.md5(content, usedforsecurity=False).hexdigest()


def render_label(root: Element) -> bytes:
    """Return the bytes of a label's file. This adds the namespaces and indentation to `root`."""
    root.set("xmlns", _NAMESPACE)
    root.set("xmlns:xsi", "http://www.w3.org/2001/XMLSchema-instance")
    root.set("xsi:schemaLocation", f"{_NAMESPACE} {_SCHEMA}.xsd")
    ElementTree.indent(root)
    body = ElementTree.tostring(root, encoding="unicode")
    return f"{_HEAD}{body}\n".encode()
