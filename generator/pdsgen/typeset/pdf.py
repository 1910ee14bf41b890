"""Runs the Typst typesetter on a description and its pictures."""

import json
import tempfile
from collections.abc import Mapping
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

import yaml

from ..emit.docs import DESCRIPTION_PAGE
from ..runtime.base import require
from .blocks import parse_blocks

_TYPST_SOURCE = Path(__file__).with_name("document.typ")
_END_OF_FRONT_MATTER = "\n---\n"

_GLYPH_TRIAL = b"""
#set document(date: datetime(year: 2000, month: 1, day: 1))
#text(font: ("Libertinus Serif", "DejaVu Sans Mono"), sys.inputs.characters)
"""


class Pdf(NamedTuple):
    content: bytes
    warnings: list[str]


def can_typeset() -> bool:
    """Say whether the extra that makes PDFs is installed."""
    return all(find_spec(library) for library in ("typst", "markdown_it"))


def typeset(files: Mapping[str, str]) -> Pdf:
    """Typeset a description: its page and its pictures, given by the names of their files."""
    require("typst")

    # The fonts that come with Typst give the same bytes on every machine. The machine's own are
    # used only for a text that needs more, such as a Japanese name.
    all_text = "".join(files.values())
    beyond_typst_fonts = _find_unprintable(all_text, use_machine_fonts=False)
    content = _run_typst(files, use_machine_fonts=bool(beyond_typst_fonts))

    warnings = []
    if unprintable := _find_unprintable(beyond_typst_fonts, use_machine_fonts=True):
        warnings.append(
            f"no font has the characters {unprintable}, so the PDF shows boxes in their place; "
            "install a font that has them"
        )
    return Pdf(content, warnings)


def _run_typst(files: Mapping[str, str], *, use_machine_fonts: bool) -> bytes:
    typst = require("typst")
    front_matter, _, markdown = files[DESCRIPTION_PAGE].partition(_END_OF_FRONT_MATTER)
    document = yaml.safe_load(front_matter)["pdf"]  # the title, the edition and the authors
    document["blocks"] = parse_blocks(markdown)

    with tempfile.TemporaryDirectory() as folder_name:
        folder = Path(folder_name)
        for name, text in files.items():
            (folder / name).write_text(text, "utf-8")
        (folder / "document.json").write_text(json.dumps(document), "utf-8")
        source = folder / _TYPST_SOURCE.name
        source.write_bytes(_TYPST_SOURCE.read_bytes())
        try:
            content: bytes = typst.compile(source, ignore_system_fonts=not use_machine_fonts)
        except typst.TypstError as error:
            raise ValueError(f"the PDF could not be typeset: {error.message}") from None
    return content


def _find_unprintable(text: str, *, use_machine_fonts: bool) -> str:
    """Return the characters of the text that no font has."""
    characters = "".join(sorted(character for character in set(text) if not character.isascii()))
    if not characters or _can_print(characters, use_machine_fonts):
        return ""
    return "".join(
        character for character in characters if not _can_print(character, use_machine_fonts)
    )


def _can_print(characters: str, use_machine_fonts: bool) -> bool:
    """Try them in a PDF/A. In any other PDF, Typst silently draws a box for a missing character."""
    typst = require("typst")
    try:
        typst.compile(
            _GLYPH_TRIAL,
            sys_inputs={"characters": characters},
            ignore_system_fonts=not use_machine_fonts,
            pdf_standards="a-2b",
        )
    except typst.TypstError:
        return False
    return True
