"""Finds the products that a command's arguments stand for, and the places for their output."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path

import click

from ..base import escape_unprintable
from ..codec import Codec
from ..reader import find_products

_MOST_NAMES_IN_A_NOTE = 3


def find_product_paths(codec: Codec, given_paths: Iterable[Path]) -> list[Path]:
    """Return each file as it is given, and the products under each folder, with none twice."""
    product_paths: list[Path] = []
    for path in given_paths:
        if os.path.isdir(path):
            product_paths += _search_folder(codec, path)
        else:
            product_paths.append(path)
    return list(dict.fromkeys(product_paths))


def _search_folder(codec: Codec, folder: Path) -> Sequence[Path]:
    search = find_products(codec.layouts, folder)
    if search.foreign:
        _print_foreign_note(folder, search.foreign)
    if not search.products:
        raise ValueError(f"{folder}: there is no product under this folder")
    return search.products


def _print_foreign_note(folder: Path, foreign_paths: Sequence[Path]) -> None:
    names = [path.relative_to(folder).as_posix() for path in foreign_paths]
    listed = ", ".join(names[:_MOST_NAMES_IN_A_NOTE])
    if len(names) > _MOST_NAMES_IN_A_NOTE:
        listed += ", ..."
    note = f"note: {folder}: passed over {len(names)} product(s) of another kind: {listed}"
    click.echo(escape_unprintable(note), err=True)


def choose_output_folder(output: Path, product_path: Path, given_paths: Sequence[Path]) -> Path:
    """Choose a folder under `output` that mirrors where a product lies under a given folder.

    With `downloads` given, the output of downloads/2007/A.LBL goes into `output`/2007.
    """
    for given_path in given_paths:
        if given_path in product_path.parents:
            return output / product_path.parent.relative_to(given_path)
    return output


def means_standard_output(output: Path | None) -> bool:
    return output is None or str(output) == "-"
