"""Finishes a bundle for the `convert` command, once its products are written."""

from collections.abc import Sequence
from pathlib import Path

import click

from ..base import escape_unprintable
from ..files import Transaction, remove_empty_folders
from ..layout import Pds4
from ..pds4 import Leftover, Member, build_bundle_files, find_leftovers, locate_inventory
from .printing import print_path


def finish_bundle(
    pds4: Pds4, members: Sequence[Member], sources: Sequence[Path], output: Path, overwrite: bool
) -> None:
    """Write the bundle's labels and inventory, and remove the products that it no longer has."""
    files = build_bundle_files(pds4, members, output)
    new_paths = list(files)
    for member in members:
        new_paths += member.list_paths()
    leftovers = find_leftovers(locate_inventory(pds4, output), new_paths)

    # A bundle that is made from its own folder may hold the only copy of a product.
    is_made_in_place = any(output.resolve() in source.resolve().parents for source in sources)
    stale = []
    if overwrite and not is_made_in_place:
        stale = [leftover for leftover in leftovers if leftover.is_as_bundled]

    with Transaction() as transaction:
        for leftover in stale:
            for path in (leftover.label, *leftover.files):
                transaction.remove(path)
        for path, content in files.items():
            transaction.write(path, content, overwrite)
    for leftover in stale:
        _remove_emptied_folders(leftover, output)

    for leftover in leftovers:
        if leftover in stale:
            message = f"note: removed {leftover.label} and its files, which the old bundle had"
        else:
            message = f"warning: {leftover.label} is not part of the bundle; move the product away"
        click.echo(escape_unprintable(message), err=True)
    bundle_label = list(files)[-1]
    print_path(bundle_label)


def _remove_emptied_folders(leftover: Leftover, output: Path) -> None:
    folders = [folder for folder in leftover.label.parents if output in folder.parents]
    remove_empty_folders(list(reversed(folders)))
