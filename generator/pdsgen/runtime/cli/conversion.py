"""What the `convert` command does to one product."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ..codec import Codec
from ..export import add_thumbnail
from ..layout import Dialect, Layout, remove_suffix
from ..pds4 import Member, check_pds4_label, save_with_label, spell_folders
from ..reader import Contents
from ..writer import convert_product, save_product, write_product
from .paths import choose_output_folder
from .printing import print_errors_and_warnings
from .settings import list_keywords


@dataclass(frozen=True)
class Converted:
    path: Path
    """The label or data set that was written."""
    member: Member | None = None
    """What a bundle needs to know of a product that got a PDS4 label."""


@dataclass(frozen=True, kw_only=True)
class Conversion:
    """The command's options, which go with each product to a worker process."""

    codec: Codec
    given_paths: tuple[Path, ...]
    output: Path
    revision: str | None
    values: dict[str, Any]
    """What --set gave, by attribute."""
    dialect: Dialect | None
    data_set: bool
    thumbnail: bool
    overwrite: bool
    bundle_id: str | None
    collection: str | None
    """The name of the collection that `output` holds, if a bundle is being made."""

    def convert(self, product: Contents, path: Path) -> Converted:
        if self.revision or self.values:
            product = self._change_revision_and_values(product, path)
        if self.thumbnail:
            product = add_thumbnail(product, self.codec.title)
        target = self._choose_target(product, path)
        if self.dialect == "pds4":
            return self._save_with_pds4_label(product, target)

        written = write_product(product, self.dialect)
        saved_path = save_product(product, written, target, self.overwrite)
        print_errors_and_warnings(written.findings)
        print_errors_and_warnings(check_pds4_label(written, saved_path))
        return Converted(saved_path)

    def _change_revision_and_values(self, product: Contents, path: Path) -> Contents:
        old = product.layout
        new = self.codec.layouts[self.revision or old.revision]
        try:
            converted = convert_product(product, new, self._select_values(old, new))
        except ValueError:
            self._check_nothing_lacks(old, new)  # its message names the options to give
            raise
        new_findings = converted.findings[len(product.findings) :]
        print_errors_and_warnings(replace(finding, file=str(path)) for finding in new_findings)
        return converted

    def _select_values(self, old: Layout, new: Layout) -> dict[str, Any]:
        """Return the --set values, without those for tables and columns that the product has.

        A folder may hold products that have such a column beside those that need it, and the
        former keep their own values. A keyword is always set, even if a column has its name.
        """
        free_keywords = {keyword.attribute for keyword in list_keywords(new) if keyword.is_free}
        kept = _collect_supplied(old, new) - free_keywords
        return {name: value for name, value in self.values.items() if name not in kept}

    def _check_nothing_lacks(self, old: Layout, new: Layout) -> None:
        available = set(self.values)
        available |= {keyword.attribute for keyword in list_keywords(old)}
        available |= _collect_supplied(old, new)

        needed = [keyword.attribute for keyword in list_keywords(new) if keyword.is_required]
        old_table_names = {table.name for table in old.tables}
        for table in new.tables:
            if table.name in old_table_names:
                needed.extend(table.by_attribute)
            else:
                needed.append(table.attribute)

        options = [f"--set {name}=VALUE" for name in needed if name not in available]
        if options:
            raise ValueError(
                f"revision {new.revision} needs values that {old.revision} does not have; "
                f"give them with {' '.join(options)}"
            )

    def _choose_target(self, product: Contents, path: Path) -> Path:
        """Choose the folder for a product's loose files, or the path of its data set."""
        if is_data_set_path(self.output, product.layout):
            return self.output
        folder = choose_output_folder(self.output, path, self.given_paths)
        if self.collection:
            return self.output / spell_folders(folder.relative_to(self.output), self.collection)
        if self.data_set:
            return folder / f"{product.stem}{product.layout.naming.data_set}"
        return folder

    def _save_with_pds4_label(self, product: Contents, target: Path) -> Converted:
        product = replace(product, layout=set_bundle_id(product.layout, self.bundle_id))
        written = write_product(product)
        member = save_with_label(product, written, target, self.overwrite)
        print_errors_and_warnings(written.findings)
        return Converted(member.path, member)


def is_data_set_path(path: Path, layout: Layout) -> bool:
    return bool(remove_suffix(path.name, layout.naming.data_set))


def set_bundle_id(layout: Layout, bundle_id: str | None) -> Layout:
    """Return the layout with this identifier in place of the spec's, if one is given."""
    if not layout.pds4 or not bundle_id:
        return layout
    return replace(layout, pds4=replace(layout.pds4, bundle=bundle_id))


def _collect_supplied(old: Layout, new: Layout) -> set[str]:
    """Collect the attributes of the new revision's tables and columns that the old one supplies."""
    old_tables = {table.name: table for table in old.tables}
    attributes = set()
    for table in new.tables:
        old_table = old_tables.get(table.name)
        if old_table is None:
            continue
        attributes.add(table.attribute)
        for column in table.columns:
            if old_table.supplies(column):
                attributes.add(column.attribute)
    return attributes
