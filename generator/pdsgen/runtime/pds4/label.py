"""Makes the Product_Observational label of one product."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..layout import Pds4, Pds4Context
from ..reader import Contents
from ..writer import Written, save_product
from .context import TimeSpan, describe_context
from .elements import make_node, render_label
from .file_areas import describe_file_areas
from .identity import describe_identity, spell_identifier_part
from .requirements import (
    PRODUCT_KEYS,
    refuse_damage,
    refuse_other_units_or_fills,
    require_spec_keys,
)
from .supplements import Supplement, list_supplements
from .targets import choose_target

_PRODUCT_CLASS = "Product_Observational"


@dataclass(frozen=True)
class Member:
    """What a collection needs to know of one of its products."""

    path: Path
    """The path of its PDS4 label. Until that is saved, it is the name alone."""
    identifier: str
    span: TimeSpan
    target: Pds4Context
    file_names: tuple[str, ...]
    """The files that its label lists."""
    shared_files: tuple[Supplement, ...]

    def list_paths(self) -> list[Path]:
        """List its label and all the files that it needs."""
        names = [*self.file_names, *(file.name for file in self.shared_files)]
        return [self.path, *(self.path.with_name(name) for name in names)]


class ProductLabel(NamedTuple):
    content: bytes
    member: Member


def save_with_label(product: Contents, written: Written, folder: Path, overwrite: bool) -> Member:
    """Save a product's files, with a PDS4 label beside them."""
    content, member = build_product_label(product, written)
    path = save_product(product, written, folder, overwrite, added={str(member.path): content})
    return replace(member, path=path)


def build_product_label(product: Contents, written: Written) -> ProductLabel:
    """Make the label of a product's written files.

    Raises ValueError, naming the table and the column, for what PDS4 cannot describe.
    """
    pds4 = require_spec_keys(product.layout, PRODUCT_KEYS)
    refuse_damage(product)
    refuse_other_units_or_fills(product)

    member = _make_member(product, written, pds4)
    title = f"{pds4.title}: {written.stem}"
    root = make_node(
        _PRODUCT_CLASS,
        describe_identity(_PRODUCT_CLASS, member.identifier, title, pds4),
        describe_context("Observation_Area", "data", pds4, member.span, [member.target]),
        *describe_file_areas(product, written),
    )
    return ProductLabel(render_label(root), member)


def _make_member(product: Contents, written: Written, pds4: Pds4) -> Member:
    by_attribute = written.baseline.values["label"] or {}
    stated = {keyword.key: by_attribute[keyword.attribute] for keyword in product.layout.label}
    shared_files = [file for file in list_supplements(product, written) if file.is_shared]
    shared_names = {file.name for file in shared_files}
    return Member(
        path=Path(f"{written.stem}.xml"),
        identifier=f"{pds4.bundle}:{pds4.collection}:{spell_identifier_part(written.stem)}",
        span=TimeSpan(_get_time(stated, "START_TIME"), _get_time(stated, "STOP_TIME")),
        target=choose_target(product.layout, pds4, stated.get("TARGET_NAME")),
        file_names=tuple(name for name in written.files if name not in shared_names),
        shared_files=tuple(shared_files),
    )


def _get_time(stated: dict[str, Any], keyword: str) -> np.datetime64 | None:
    value = stated.get(keyword)
    return value if isinstance(value, np.datetime64) else None
