"""What a file format offers to the commands."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...base import frozen, require
from ...layout import Column, Layout, TableData
from ...reader import Contents
from .formula_guard import FormulaGuard
from .index_columns import IndexColumn


@frozen
class ExportOptions:
    """How to write one product. Each format takes what it has a use for."""

    table: str | None
    """The name of the table to write, or None for the main one."""
    title: str
    """The codec's title, which says what sort of product this is."""
    guard: FormulaGuard
    revision: str | None = None
    """The revision whose units and codes the table has, if it was converted to go with others."""


class Combiner(ABC):
    """Puts the rows of many products into one file, whose first column names the product.

    Worker processes encode the rows, so a combiner and what it encodes must both be picklable.
    The main process writes them.
    """

    @abstractmethod
    def encode_rows(self, table: TableData, product_name: str, guard: FormulaGuard) -> Any:
        """Prepare one product's rows for writing. Columns that it lacks are left empty."""

    @abstractmethod
    def open(self, path: Path | None) -> AbstractContextManager[Callable[[Any], object]]:
        """Begin the file, and give the function that appends encoded rows to it.

        None stands for standard output, and is given only to a format that can be printed.
        """


def _list_main_table(layout: Layout) -> list[str]:
    return [layout.table(None).name]


@dataclass(frozen=True, kw_only=True)
class ExportFormat:
    """A file format. It leaves out the functions for whatever it cannot do."""

    name: str
    """The value of --format that chooses it."""
    title: str
    """What help texts call it."""
    suffix: str
    libraries: tuple[str, ...] = ()
    """The optional modules that it needs."""
    holds_whole_product: bool = False
    """Whether a file holds every table in the product's own revision, rather than one table."""
    list_default_tables: Callable[[Layout], list[str]] = _list_main_table
    """Names the tables that any other file holds if the user chooses none."""

    write_product: Callable[[Contents, Path, ExportOptions], None]
    spell_product: Callable[[Contents, ExportOptions], Iterable[str]] | None = None
    """Gives one product as pieces of text, for standard output."""
    create_combiner: Callable[[Mapping[str, Column], str | None], Combiner] | None = None
    """Takes the columns that many products share, and the revision of their units and codes."""
    write_index: Callable[[Sequence[IndexColumn], Path, FormulaGuard], None] | None = None
    """Writes a list of products, with a row of label values for each."""
    spell_index: Callable[[Sequence[IndexColumn], FormulaGuard], str] | None = None
    """Gives that list as text, for standard output."""

    def require_libraries(self) -> None:
        """Raise an error that says how to install a library, if one is not there."""
        for library in self.libraries:
            require(library)
