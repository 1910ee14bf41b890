"""The three ways in which `export` writes: one product printed, a file for each, or one for all."""

import sys
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from ..export import Combiner, ExportFormat, ExportOptions, FormulaGuard
from ..files import Transaction
from ..layout import Column, convert_for_joining
from ..reader import Contents
from .batch import Batch
from .printing import print_formula_note, print_path


@dataclass(frozen=True, kw_only=True)
class ExportJob:
    """The command's options, which go with each product to a worker process.

    Each product gets a formula guard of its own there, and the main process adds up their counts.
    The command has already checked that the format can do what each method here asserts.
    """

    file_format: ExportFormat
    title: str
    table: str | None
    shared_columns: Mapping[str, Column] | None
    """The columns that every table is converted to, if there are many products."""
    guard_formulas: bool
    overwrite: bool

    def print_product(self, product: Contents) -> None:
        """Write one product to standard output."""
        assert self.file_format.spell_product
        options = self._create_options()
        sys.stdout.writelines(self.file_format.spell_product(product, options))
        print_formula_note(options.guard.changed_count)

    def write_file(self, product: Contents, target: Path) -> None:
        """Write a product that was read already."""
        guarded_count = self._write_to(target, product)
        print_path(target)
        print_formula_note(guarded_count)

    def write_separate_files(self, batch: Batch, targets: Mapping[Path, Path]) -> None:
        """Write a file for each product. `targets` gives its path, by the product's."""
        total_guarded = 0
        for path, guarded_count in batch.run(
            "Exporting", partial(self._write_to_its_target, targets)
        ):
            total_guarded += guarded_count
            print_path(targets[path])
        print_formula_note(total_guarded)

    def write_combined_file(self, batch: Batch, output: Path | None) -> None:
        """Write the rows of all products to one file, or with None to standard output."""
        assert self.file_format.create_combiner and self.shared_columns
        combiner = self.file_format.create_combiner(self.shared_columns)
        encode_rows = partial(self._encode_rows, combiner, _name_products(batch.paths))
        total_guarded = 0
        with Transaction() as transaction:
            staged = transaction.stage(output, self.overwrite) if output else None
            with combiner.open(staged) as append_rows:
                for _, (rows, guarded_count) in batch.run("Exporting", encode_rows):
                    append_rows(rows)
                    total_guarded += guarded_count
        print_formula_note(total_guarded)

    def _write_to_its_target(
        self, targets: Mapping[Path, Path], product: Contents, path: Path
    ) -> int:
        return self._write_to(targets[path], product)

    def _write_to(self, target: Path, product: Contents) -> int:
        """Write one product's file, and return how many values the formula guard changed."""
        product = self._convert_to_shared_columns(product)
        options = self._create_options()
        with Transaction() as transaction:
            staged = transaction.stage(target, self.overwrite)
            self.file_format.write_product(product, staged, options)
        return options.guard.changed_count

    def _encode_rows(
        self, combiner: Combiner, names: Mapping[Path, str], product: Contents, path: Path
    ) -> tuple[Any, int]:
        """Return one product's encoded rows, and how many values the formula guard changed."""
        table = self._convert_to_shared_columns(product).table(self.table)
        guard = FormulaGuard(is_on=self.guard_formulas)
        rows = combiner.encode_rows(table, names[path], guard)
        return rows, guard.changed_count

    def _convert_to_shared_columns(self, product: Contents) -> Contents:
        if not self.shared_columns:
            return product
        name = product.layout.table(self.table).name
        table = convert_for_joining(product.tables[name], self.shared_columns)
        return replace(product, tables={**product.tables, name: table})

    def _create_options(self) -> ExportOptions:
        return ExportOptions(self.table, self.title, FormulaGuard(is_on=self.guard_formulas))


def _name_products(paths: Sequence[Path]) -> dict[Path, str]:
    """Name each product by its stem, or by its whole path where two have the same stem."""
    stem_counts = Counter(path.stem.upper() for path in paths)
    names = {}
    for path in paths:
        is_unique = stem_counts[path.stem.upper()] == 1
        names[path] = path.stem if is_unique else path.as_posix()
    return names
