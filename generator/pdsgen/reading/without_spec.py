"""Reads a product that no codec claims, by the layout that the importer gives it."""

import re
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from ..importer.in_memory import import_layout
from ..importer.objects import MissingFileError
from ..runtime import BaseProduct
from ..runtime.base import FormatError, make_refusal
from ..runtime.files import Folder
from ..runtime.reader import Source, keep_loaded_files
from .classes import build_product_class


@keep_loaded_files()
def read_without_spec(
    source: Source, revision: str | None, raw: bool, salvage: bool, columns: Iterable[str] | None
) -> BaseProduct:
    if not isinstance(source.home, Folder):
        detail = "no installed codec claims the label in this data set; unpack it, and read that"
        raise make_refusal("unsupported", source.opened.location, detail)
    path = Path(source.label.location)
    try:
        imported = import_layout(path)
    except FormatError:
        raise
    except ValueError as error:
        raise _make_format_error(source.label.location, error) from None

    product_class = build_product_class(imported.title, imported.layout)
    product = product_class._read_quietly(path, revision, raw, salvage, columns)
    # The importer tells of the same errata as the reader, and gives its reasons too.
    findings = [finding for finding in product.findings if finding.code != "erratum"]
    return replace(product, findings=(*imported.findings, *findings))


def _make_format_error(label: str, error: ValueError) -> FormatError:
    """Make a finding of the importer's message, which may begin with the label and a line."""
    message = str(error)
    code = "file-missing" if isinstance(error, MissingFileError) else "unsupported"
    parts = re.fullmatch(
        rf"{re.escape(label)}(?::(?P<line>\d+))?: (?P<cause>.*)", message, re.DOTALL
    )
    if parts is None:
        return make_refusal(code, label, message)
    line = int(parts["line"]) if parts["line"] else None
    return make_refusal(code, label, parts["cause"], line=line)
