"""Naming a product and its files. What was read keeps its name unless an edit changes that."""

from typing import NamedTuple

from ..label import Measures
from ..layout import Layout, Values, names
from ..reader import Contents, Original
from .data_files import DataFiles
from .updating import Updater
from .values import is_identical


class ProductName(NamedTuple):
    stem: str
    values: Values | None
    """The parts of the stem, or None if it does not follow the spec's rule."""


def choose_name(updater: Updater, measures: Measures) -> ProductName:
    """Bring the parts of the name up to date, and find the stem that they spell."""
    product = updater.product
    naming = product.layout.naming
    stored = _find_stored_name(product)
    has_no_parts = product.values["name"] is None
    if stored and stored.values is None and has_no_parts:
        return stored  # The stored name never followed the rule, and the user has given no other.

    values = updater.update_section("name", naming.parts, measures)
    if stored and stored.values and _are_identical(values, stored.values):
        return ProductName(stored.stem, values)
    return ProductName(names.build_stem(naming, values), values)


def _find_stored_name(product: Contents) -> ProductName | None:
    """Return the name that the product was read by, unless its revision now has another rule."""
    original = product.baseline.original
    if original is None:
        return None
    if names.identify_rule(original.layout.naming) != names.identify_rule(product.layout.naming):
        return None
    return ProductName(original.stem, original.values["name"])


def _are_identical(values: Values, stored_values: Values) -> bool:
    return all(is_identical(values[part], stored_values[part]) for part in values)


def name_data_files(layout: Layout, data_files: DataFiles, stem: str) -> dict[str, str]:
    """Return the name of the label's file and then of each table's, by their keys."""
    suffixes = {data_files.label_key: layout.naming.label}
    for table in layout.tables:
        suffixes.setdefault(data_files.find_key(table.name), table.file_suffix)

    original = data_files.original
    if original is None:
        return {key: stem + suffix for key, suffix in suffixes.items()}
    return {key: _rename_file(original, key, stem, suffix) for key, suffix in suffixes.items()}


def name_catalog(product: Contents, stem: str) -> str:
    suffix = product.layout.naming.catalog
    assert suffix is not None  # A revision with catalog keywords has a file for them.
    original = product.baseline.original
    if original and original.catalog and original.layout.naming.catalog == suffix:
        return _rename_file(original, original.catalog, stem, suffix)
    return stem + suffix


def name_thumbnail(original: Original | None, stem: str, suffix: str) -> str:
    if original and original.thumbnail and original.layout.naming.thumbnail == suffix:
        return _rename_file(original, original.thumbnail, stem, suffix)
    return stem + suffix


def _rename_file(original: Original, stored_name: str, stem: str, suffix: str) -> str:
    """Return the name of a stored file, which stays unless the stem that it bears has changed.

    When the stem A becomes B, A_2.TAB becomes B_2.TAB, and OTHER.TAB stays as it is.
    """
    bears_stem = stored_name.upper().startswith(original.stem.upper())
    if stem == original.stem or not bears_stem:
        return stored_name
    stored_suffix = stored_name[len(original.stem) :]
    if stored_suffix.upper() == suffix.upper():
        return stem + suffix
    return stem + stored_suffix
