"""Gives each file of a bundle one owner. A file that products share becomes a product itself."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ..layout import Pds4
from .elements import describe_file, make_node, render_label
from .identity import describe_identity, spell_identifier_part
from .label import Member
from .supplements import Supplement, describe_supplement

_PRODUCT_CLASS = "Product_Ancillary"


class SharedLabel(NamedTuple):
    """The label of a shared file."""

    path: Path
    identifier: str
    content: bytes


def build_shared_labels(pds4: Pds4, members: Sequence[Member], folder: Path) -> list[SharedLabel]:
    """Make a label for each shared file. `folder` is that of the collection."""
    return [
        _build_label(pds4, supplement, path, folder)
        for path, supplement in _gather_shared_files(members)
    ]


def refuse_two_owners(members: Sequence[Member], shared_labels: Sequence[SharedLabel]) -> None:
    """Raise ValueError if two products have one file or one identifier, in any letter case."""
    owners: dict[str, Path] = {}

    def claim(thing: Path | str, owner: Path) -> None:
        key = str(thing).upper()
        if key in owners:
            raise ValueError(
                f"{thing} belongs to both {owners[key].name} and {owner.name}, which PDS4 does "
                "not allow; leave one of them out of the bundle"
            )
        owners[key] = owner

    for member in members:
        claim(member.identifier, member.path)
        claim(member.path, member.path)
        for name in member.file_names:
            claim(member.path.with_name(name), member.path)
    for label in shared_labels:
        claim(label.identifier, label.path)
        claim(label.path, label.path)


def _gather_shared_files(members: Sequence[Member]) -> list[tuple[Path, Supplement]]:
    """List each shared file once, with its path. Raises ValueError if products differ in one."""
    files: dict[tuple[Path, str], tuple[Path, Supplement]] = {}
    for member in members:
        for supplement in member.shared_files:
            path = member.path.with_name(supplement.name)
            _, first = files.setdefault((path.parent, path.name.upper()), (path, supplement))
            if first.content != supplement.content:
                raise ValueError(
                    f"{path}: {member.path.stem} needs another file of this name than the "
                    "products beside it; put them in different folders"
                )
    return list(files.values())


def _build_label(pds4: Pds4, supplement: Supplement, path: Path, folder: Path) -> SharedLabel:
    # Several folders may have a file of one name. No folder has a dot in its name.
    dotted_path = ".".join(path.relative_to(folder).parts)
    identifier = f"{pds4.bundle}:{pds4.collection}:{spell_identifier_part(dotted_path)}"
    root = make_node(
        _PRODUCT_CLASS,
        describe_identity(_PRODUCT_CLASS, identifier, f"{pds4.title}: {path.name}", pds4),
        make_node(
            "File_Area_Ancillary",
            describe_file(supplement.name, supplement.content),
            describe_supplement(supplement),
        ),
    )
    label_name = path.name.replace(".", "_") + ".xml"
    return SharedLabel(path.with_name(label_name), identifier, render_label(root))
