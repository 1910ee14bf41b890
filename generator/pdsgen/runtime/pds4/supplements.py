"""Describes the files that have no table: a PDS3 label, a catalog, a thumbnail and the like."""

from typing import NamedTuple

from ..reader import Contents
from ..writer import Written
from .elements import Element, describe_line_ending, make_byte_leaf, make_leaf, make_node

_JPEG_SIGNATURE = b"\xff\xd8"


class Supplement(NamedTuple):
    name: str
    content: bytes
    text_standard: str | None
    """What PDS4 calls its kind of text. None stands for a file that is no such text."""
    is_shared: bool
    """Whether other products may have it too, as they do a format file.

    No file may belong to two products, so the product's label leaves it out.
    """


def list_supplements(product: Contents, written: Written) -> list[Supplement]:
    original = product.baseline.original
    format_files = original.format_files if original else ()
    table_files = {file_name for file_name, _ in written.starts.values()}

    supplements = []
    for name, stored in written.files.items():
        if name in table_files:
            continue
        content = bytes(stored)
        if name == written.label:
            supplements.append(Supplement(name, content, "PDS3", is_shared=False))
        elif name in format_files:
            supplements.append(Supplement(name, content, "PDS3", is_shared=True))
        else:
            text_standard = _find_text_standard(content)
            is_named_for_product = name.upper().startswith(written.stem.upper())
            is_shared = text_standard is not None and not is_named_for_product
            supplements.append(Supplement(name, content, text_standard, is_shared))
    return supplements


def _find_text_standard(content: bytes) -> str | None:
    if b"\0" in content:
        return None
    if content.isascii():
        return "7-Bit ASCII Text"
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        return None
    return "UTF-8 Text"


def describe_supplement(supplement: Supplement) -> Element:
    offset = make_byte_leaf("offset", 0)
    if supplement.text_standard:
        line_ending = b"\r\n" if b"\r\n" in supplement.content else b"\n"
        return make_node(
            "Stream_Text",
            offset,
            make_leaf("parsing_standard_id", supplement.text_standard),
            describe_line_ending(line_ending),
        )
    if supplement.content.startswith(_JPEG_SIGNATURE):
        return make_node("Encoded_Image", offset, make_leaf("encoding_standard_id", "JPEG"))
    return make_node(
        "Encoded_Byte_Stream",
        offset,
        make_leaf("encoding_standard_id", "Unknown"),
        make_leaf("description", "A file of the PDS3 product that is neither ASCII nor UTF-8."),
    )
