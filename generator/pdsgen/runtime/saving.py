"""Putting a product's files on disk, loose or as a data set."""

from __future__ import annotations

import os
from pathlib import Path

from .layout import Naming
from .names import without_suffix
from .transaction import Transaction, refuse_to_replace
from .writer import Files, Written


def save(written: Written, naming: Naming, target: Path, overwrite: bool) -> Path:
    """Return the path to read the product from."""
    if without_suffix(target.name, naming.data_set) and not target.is_dir():
        _put({target.name: _packed(written)}, target.parent, overwrite, shared=())
        return target
    if without_suffix(target.name, naming.label) and not target.is_dir():
        raise ValueError(f"{target} is a file's name; give a folder, as the files name themselves")
    stored = written.origin.stored
    _put(written.files, target, overwrite, stored.format_files if stored else ())
    return target / written.label


def _packed(written: Written) -> bytes:
    stored = written.origin.stored
    files = {name: bytes(content) for name, content in written.files.items()}
    if stored and stored.packing and files == stored.files:
        return b"".join(files[p] if isinstance(p, str) else p for p in stored.packing)
    from .data_set import pack

    return pack(files)


def _put(files: Files, folder: Path, overwrite: bool, shared: tuple[str, ...]) -> None:
    """`shared` files serve many products, so one that is there already and the same is let be."""
    wanted = {name.upper(): name for name in files}
    entries = os.listdir(folder) if folder.exists() else []
    with Transaction() as transaction:
        # A read ignores case, so a name in another case is the same file.
        for entry in entries:
            name, path = wanted.get(entry.upper()), folder / entry
            if name in shared and path.is_file() and path.read_bytes() == files[name]:
                del wanted[entry.upper()]
            elif name and not overwrite:
                raise refuse_to_replace(path)
            elif name and name != entry and not path.is_dir():
                transaction.remove(path)
        for name in wanted.values():
            transaction.write(folder / name, files[name], overwrite)
