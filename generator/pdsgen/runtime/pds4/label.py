"""The Product_Observational label of one product."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from ..base import filter_by_severity
from ..layout import FILL_KEYWORDS, Pds4, Pds4Context
from ..reader import Contents
from ..writer import Written, save_product
from .context import (
    Span,
    context_area,
    find_target_type,
    identification,
    identifier_part,
    section_of,
)
from .elements import Element, document, file_node, in_bytes, leaf, node, record_delimiter
from .tables import table_node


@dataclass(frozen=True)
class Member:
    """What a collection needs to know of one of its products."""

    path: Path
    identifier: str
    span: Span
    target: Pds4Context


def save_with_label(product: Contents, written: Written, folder: Path, overwrite: bool) -> Member:
    """Raises ValueError, naming the table and the column, for what PDS4 cannot describe."""
    content, member = build_product_label(product, written)
    path = save_product(product, written, folder, overwrite, {str(member.path): content})
    return replace(member, path=path)


def build_product_label(product: Contents, written: Written) -> tuple[bytes, Member]:
    pds4 = section_of(product.layout)
    _refuse_damage(product)
    _refuse_own_terms(product)
    values = {
        k.key: (written.baseline.values["label"] or {})[k.attribute] for k in product.layout.label
    }
    start, stop = (values.get(name) for name in ("START_TIME", "STOP_TIME"))
    member = Member(
        Path(f"{written.stem}.xml"),
        f"{pds4.bundle}:{pds4.collection}:{identifier_part(written.stem)}",
        (_if_time(start), _if_time(stop)),
        _target(product, pds4, values.get("TARGET_NAME")),
    )
    files = {name: bytes(content) for name, content in written.files.items()}
    holders = dict.fromkeys(file for file, _ in written.starts.values())
    root = node(
        "Product_Observational",
        identification(
            "Product_Observational", member.identifier, f"{pds4.title}: {written.stem}", pds4
        ),
        context_area("Observation_Area", "data", pds4, member.span, [member.target]),
        *(
            node(
                "File_Area_Observational",
                file_node(name, files[name]),
                *_objects(product, written, name, files[name]),
            )
            for name in holders
        ),
        *(
            node(
                "File_Area_Observational_Supplemental",
                file_node(name, content),
                _supplement(content, name == written.label or name in _format_files(product)),
            )
            for name, content in files.items()
            if name not in holders
        ),
    )
    return document(root), member


def _if_time(value: Any) -> np.datetime64 | None:
    return value if isinstance(value, np.datetime64) else None


def _format_files(product: Contents) -> tuple[str, ...]:
    return product.baseline.original.format_files if product.baseline.original else ()


def _refuse_damage(product: Contents) -> None:
    """A label for what was salvaged would pass a damaged table off as a whole one."""
    for each in filter_by_severity(product.findings, "error"):
        raise ValueError(
            f"{each.location}: the product is damaged [{each.code}], which a PDS4 label would "
            'hide; to keep what was salvaged, write it with dialect="pds3" and label that copy'
        )


def _refuse_own_terms(product: Contents) -> None:
    for each in product.findings:
        if each.code == "column-differs" and str(each.found).startswith(("UNIT ", *FILL_KEYWORDS)):
            raise ValueError(
                f"{each.column}: the label says {each.found}, unlike the spec, so a PDS4 label "
                "from the spec might be wrong; correct the spec or the label"
            )


def _target(product: Contents, pds4: Pds4, named: Any) -> Pds4Context:
    """The spec's, unless products may differ in their target and this one does."""
    assert pds4.target
    keyword = product.layout.keyword("TARGET_NAME")
    is_own = keyword and keyword.is_free and isinstance(named, str)
    if not is_own or named.upper() in (pds4.target.name.upper(), "N/A", "UNK", "NULL", ""):
        return pds4.target
    if (kind := find_target_type(named)) is None:
        raise ValueError(
            f'the label has TARGET_NAME = "{named}", whose PDS4 type is not known; the "target" '
            f'under "pds4" in the spec is {pds4.target.name}'
        )
    return Pds4Context(named, kind)


def _objects(product: Contents, written: Written, file: str, content: bytes) -> Iterator[Element]:
    """A file's tables, and a Header for each stretch of other bytes."""
    starts = {name: start for name, (own, start) in written.starts.items() if own == file}
    tables = [
        each
        for each in product.layout.tables
        if each.name in starts and len(product.tables[each.name])
    ]
    if not tables:
        raise ValueError(f"{file} has no rows, and PDS4 cannot describe an empty table")
    position = 0
    for table in sorted(tables, key=lambda each: starts[each.name]):
        end = min(
            (each for each in starts.values() if each > starts[table.name]), default=len(content)
        )
        try:
            element, span = table_node(
                table, len(product.tables[table.name]), content, starts[table.name], end
            )
        except ValueError as error:
            raise ValueError(f"PDS4 cannot describe {table.name} of {file}: {error}") from None
        yield from _other_bytes(
            content, position, span.start, is_label=file == written.label and not position
        )
        yield element
        position = span.stop
    yield from _other_bytes(content, position, len(content), is_label=False)


def _other_bytes(content: bytes, start: int, stop: int, is_label: bool) -> Iterator[Element]:
    if start < stop:
        is_text = content[start:stop].isascii() and b"\0" not in content[start:stop]
        about = (
            "The PDS3 label."
            if is_label
            else "Header lines, padding, or objects that only the PDS3 label describes."
        )
        standard = "7-Bit ASCII Text" if is_text and not is_label else "PDS3"
        yield node(
            "Header",
            in_bytes("offset", start),
            in_bytes("object_length", stop - start),
            leaf("parsing_standard_id", standard),
            leaf("description", about),
        )


def _supplement(content: bytes, is_pds3: bool) -> Element:
    if content.startswith(b"\xff\xd8"):
        return node("Encoded_Image", in_bytes("offset", 0), leaf("encoding_standard_id", "JPEG"))
    standard = "PDS3" if is_pds3 else "7-Bit ASCII Text" if content.isascii() else "UTF-8 Text"
    return node(
        "Stream_Text",
        in_bytes("offset", 0),
        leaf("parsing_standard_id", standard),
        record_delimiter(b"\r\n" if b"\r\n" in content else b"\n"),
    )
