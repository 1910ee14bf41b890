"""The steps from a product to its files: the rows first, and then all that derives from them."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from ..base import Finding, make_finding
from ..files import Files
from ..label import Measures, derive_values
from ..layout import Dialect
from ..reader import Baseline, Contents
from .assembly import ObjectStart, assemble_label_and_tables
from .catalog import write_catalog
from .columns import check_product_columns
from .data_files import DataFiles, plan_data_files
from .losses import report_losses
from .naming import choose_name, name_catalog
from .other_files import gather_other_files
from .revision_checks import check_marks, check_values_belong
from .updating import Updater
from .written_ends import find_written_ends


@dataclass(frozen=True)
class Written:
    """The files of a product, in memory."""

    stem: str
    label: str
    """The name of the file that holds the label."""
    files: Files
    """The content of each file, by its name. The label's file is the first."""
    baseline: Baseline
    """The values that these files hold."""
    findings: tuple[Finding, ...]
    starts: Mapping[str, ObjectStart]
    """The file and the offset of each table, and of each other object in a table's file."""


def write_product(
    product: Contents, dialect: Dialect | None = None, encode: bool = True
) -> Written:
    """Make a product's files in memory. Raises ValueError for a value that they cannot hold.

    Without `encode` new rows are left blank, which is enough to derive every value.
    """
    product = _apply_dialect(product, dialect)
    product = check_product_columns(product)
    converting = dialect is not None or _has_changed_revision(product)

    # The rows.
    data_files = plan_data_files(product, converting=converting, encode=encode)

    # The keywords that derive from the rows, and the name that derives from those.
    check_values_belong(product)
    updater = Updater(product, corrects_errors=converting or data_files.drops_damage)
    measures = updater.update_label(_measure_tables(product, data_files), of_files=False)
    name = choose_name(updater, measures)

    # The label, with the keywords that describe the files.
    assembly = assemble_label_and_tables(updater, measures, data_files, name.stem, converting)
    measures = assembly.measures
    files = dict(assembly.files)

    # The files beside them.
    catalog = product.values["catalog"]
    if catalog is not None and product.layout.catalog:
        catalog = updater.update_section("catalog", product.layout.catalog, measures)
        files[name_catalog(product, name.stem)] = write_catalog(product, catalog)
    files |= gather_other_files(product, name.stem)

    values = {"label": measures.label, "name": name.values, "catalog": catalog}
    check_marks(product, values)
    baseline = replace(
        product.baseline, values=values, expected=derive_values(measures), layout=product.layout
    )
    findings = (*report_losses(product, data_files), *check_dimensions(product))
    return Written(name.stem, assembly.label_file, files, baseline, findings, assembly.starts)


def rehearse_write(product: Contents) -> Contents:
    """Return the product with the values that its files would hold, and those as its baseline."""
    baseline = write_product(product, encode=False).baseline
    return replace(product, values=baseline.values, baseline=baseline)


def check_dimensions(product: Contents) -> list[Finding]:
    """Report the tables whose number of rows does not suit a shared dimension."""
    row_counts = {name: len(table) for name, table in product.tables.items()}
    faults = product.layout.find_size_faults(row_counts)
    return [make_finding("dimension-size", fault.table, fault.message) for fault in faults]


def _apply_dialect(product: Contents, dialect: Dialect | None) -> Contents:
    """Return the product with the layout of a dialect, by default the one that it was read in."""
    if dialect not in (None, "native", "pds3"):
        raise ValueError(f'no dialect {dialect!r}; there are "native", "pds3" and "pds4"')
    original = product.baseline.original
    if dialect is None and original:
        dialect = original.layout.dialect
    if dialect == "pds3":
        return replace(product, layout=product.layout.standard)
    return product


def _has_changed_revision(product: Contents) -> bool:
    original = product.baseline.original
    return original is not None and original.layout.revision != product.layout.revision


def _measure_tables(product: Contents, data_files: DataFiles) -> Measures:
    """Count the rows, and find the first and last value of each column that a keyword quotes."""
    ends: dict[tuple[str | None, str], tuple[Any, Any]] = {}
    original = product.baseline.original
    for table in product.layout.tables:
        data = product.tables[table.name]
        is_rewritten = table.name in data_files.rewrites
        stored = original.table(table.name) if original and is_rewritten else None
        for name in product.layout.related_columns(table.name):
            if column_ends := find_written_ends(table, table.by_name[name], data, stored):
                ends[table.name, name] = column_ends
    row_counts = {table_name: len(data) for table_name, data in product.tables.items()}
    return Measures(product.layout, rows=row_counts, ends=ends)
