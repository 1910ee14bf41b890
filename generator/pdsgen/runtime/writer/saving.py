"""Putting a product's files on disk, loose in a folder or packed as a data set."""

import os
from pathlib import Path

from ..files import Files, Transaction, list_names_like, pack_data_set, put_product
from ..layout import remove_suffix
from ..reader import Contents, Original
from .steps import Written


def save_product(
    product: Contents, written: Written, target: Path, overwrite: bool, added: Files | None = None
) -> Path:
    """Put a product's files on disk, loose or as a data set. Return the path to read.

    `added` holds further files to write, such as a PDS4 label, and the first of them is then the
    path to read. The product's own files may then be there already, if they have the same bytes.
    """
    naming = product.layout.naming
    target = Path(os.path.expanduser(target))
    if remove_suffix(target.name, naming.data_set) and not target.is_dir():
        if added:
            raise ValueError(f"{target}: a PDS4 label describes loose files; give a folder")
        return _save_data_set(product, written, target, overwrite)
    if remove_suffix(target.name, naming.label) and not target.is_dir():
        raise ValueError(f"{target} is a file's name; give a folder, as the files name themselves")
    return _save_loose_files(product, written, target, overwrite, added or {})


def _save_data_set(product: Contents, written: Written, path: Path, overwrite: bool) -> Path:
    if not path.exists():
        # A read ignores case, so a name in another case is the same file.
        names_in_other_cases = list_names_like(path.parent, path.name)
        if names_in_other_cases:
            path = path.with_name(names_in_other_cases[0])
    with Transaction() as transaction:
        transaction.write(path, _pack(written.files, product.baseline.original), overwrite)
    return path


def _pack(files: Files, original: Original | None) -> bytes:
    """Pack the files as a data set. Unchanged files get the very tar that they came in."""
    if original is None or not original.packing:
        return pack_data_set(files)
    contents = {name: bytes(content) for name, content in files.items()}
    if contents != original.files:
        return pack_data_set(files)
    # The packing is the tar's bytes, with a file's name in place of that file's content.
    pieces = [files[piece] if isinstance(piece, str) else piece for piece in original.packing]
    return b"".join(pieces)


def _save_loose_files(
    product: Contents, written: Written, folder: Path, overwrite: bool, added: Files
) -> Path:
    original = product.baseline.original
    format_files = original.format_files if original else ()
    if added:
        reusable = tuple(written.files)  # these need no `overwrite` if they have the same bytes
        file_to_read, *_ = added
    else:
        reusable = ()
        file_to_read = written.label
    put_product(
        {**written.files, **added},
        folder,
        written.stem,
        overwrite,
        shared=format_files,
        reusable=reusable,
        unwanted=_list_optional_files(product, written.stem),
    )
    return folder / file_to_read


def _list_optional_files(product: Contents, stem: str) -> set[str]:
    """List the names that a catalog or thumbnail has, in this revision or the one that was read."""
    namings = [product.layout.naming]
    if product.baseline.original:
        namings.append(product.baseline.original.layout.naming)
    suffixes = [naming.catalog for naming in namings] + [naming.thumbnail for naming in namings]
    return {stem + suffix for suffix in suffixes if suffix}
