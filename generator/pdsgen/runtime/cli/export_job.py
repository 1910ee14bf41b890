"""The three ways in which `export` writes: one product printed, a file for each, or one for all."""

import sys
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from ..export import Combiner, ExportFormat, ExportOptions, FormulaGuard
from ..files import Transaction
from ..layout import convert_for_joining
from ..reader import Contents
from .batch import Batch
from .printing import print_formula_note, print_omitted_tables_note, print_path
from .shared_columns import SharedColumns


class _Remarks(NamedTuple):
    """What the user should know of one product's export."""

    guarded_count: int
    """How many values the formula guard changed."""
    omitted_tables: list[str]


@dataclass(frozen=True, kw_only=True)
class ExportJob:
    """The command's options, which go with each product to a worker process.

    Each product gets a formula guard of its own there, and the main process adds up their counts.
    The command has already checked that the format can do what each method here asserts.
    """

    file_format: ExportFormat
    title: str
    table: str | None
    shared_columns: SharedColumns | None
    """The columns that every table is converted to, if there are many products."""
    guard_formulas: bool
    overwrite: bool

    def print_product(self, product: Contents) -> None:
        """Write one product to standard output."""
        assert self.file_format.spell_product
        options = self._create_options()
        sys.stdout.writelines(self.file_format.spell_product(product, options))
        _print_remarks([self._make_remarks(product, options.guard)])

    def write_file(self, product: Contents, target: Path) -> None:
        """Write a product that was read already."""
        remarks = self._write_to(target, product)
        print_path(target)
        _print_remarks([remarks])

    def write_separate_files(self, batch: Batch, targets: Mapping[Path, Path]) -> None:
        """Write a file for each product. `targets` gives its path, by the product's."""
        all_remarks = []
        for path, remarks in batch.run("Exporting", partial(self._write_to_its_target, targets)):
            all_remarks.append(remarks)
            print_path(targets[path])
        _print_remarks(all_remarks)

    def write_combined_file(self, batch: Batch, output: Path | None) -> None:
        """Write the rows of all products to one file, or with None to standard output."""
        assert self.file_format.create_combiner and self.shared_columns
        columns, revision = self.shared_columns
        combiner = self.file_format.create_combiner(columns, revision)
        encode_rows = partial(self._encode_rows, combiner, _name_products(batch.paths))
        all_remarks = []
        with Transaction() as transaction:
            staged = transaction.stage(output, self.overwrite) if output else None
            with combiner.open(staged) as append_rows:
                for _, (rows, remarks) in batch.run("Exporting", encode_rows):
                    append_rows(rows)
                    all_remarks.append(remarks)
        _print_remarks(all_remarks)

    def _write_to_its_target(
        self, targets: Mapping[Path, Path], product: Contents, path: Path
    ) -> _Remarks:
        return self._write_to(targets[path], product)

    def _write_to(self, target: Path, product: Contents) -> _Remarks:
        product = self._convert_to_shared_columns(product)
        options = self._create_options()
        with Transaction() as transaction:
            staged = transaction.stage(target, self.overwrite)
            self.file_format.write_product(product, staged, options)
        return self._make_remarks(product, options.guard)

    def _encode_rows(
        self, combiner: Combiner, names: Mapping[Path, str], product: Contents, path: Path
    ) -> tuple[Any, _Remarks]:
        table = self._convert_to_shared_columns(product).table(self.table)
        guard = FormulaGuard(is_on=self.guard_formulas)
        rows = combiner.encode_rows(table, names[path], guard)
        return rows, self._make_remarks(product, guard)

    def _make_remarks(self, product: Contents, guard: FormulaGuard) -> _Remarks:
        omitted = []
        if self.table is None and not self.file_format.holds_whole_product:
            written = self.file_format.list_default_tables(product.layout)
            omitted = [name for name in product.tables if name not in written]
        return _Remarks(guard.changed_count, omitted)

    def _convert_to_shared_columns(self, product: Contents) -> Contents:
        if not self.shared_columns:
            return product
        name = product.layout.table(self.table).name
        table = convert_for_joining(product.tables[name], self.shared_columns.columns)
        return replace(product, tables={**product.tables, name: table})

    def _create_options(self) -> ExportOptions:
        guard = FormulaGuard(is_on=self.guard_formulas)
        revision = self.shared_columns.revision if self.shared_columns else None
        return ExportOptions(self.table, self.title, guard, revision)


def _print_remarks(all_remarks: Sequence[_Remarks]) -> None:
    """Print each note once, however many products it is true of."""
    omitted = [name for remarks in all_remarks for name in remarks.omitted_tables]
    print_omitted_tables_note(list(dict.fromkeys(omitted)))
    print_formula_note(sum(remarks.guarded_count for remarks in all_remarks))


def _name_products(paths: Sequence[Path]) -> dict[Path, str]:
    """Name each product by its stem, or by its whole path where two have the same stem."""
    stem_counts = Counter(path.stem.upper() for path in paths)
    names = {}
    for path in paths:
        is_unique = stem_counts[path.stem.upper()] == 1
        names[path] = path.stem if is_unique else path.as_posix()
    return names
