"""The `index` command."""

import sys
from collections.abc import Sequence
from pathlib import Path

import click

from ..base import shorten
from ..codec import Codec
from ..export import FORMATS, FormulaGuard, IndexColumn, find_format_by_suffix, list_index_rows
from ..files import Transaction
from ..label import is_shown_by_default
from ..layout import REAL, Keyword, Layouts, convert_label, sort_newest_first
from ..reader import Listing
from ..terminal import PATH
from .batch import read_listings
from .options import guard_option, jobs_option, overwrite_option, revision_option
from .paths import find_product_paths, means_standard_output
from .printing import align_columns, join_words, print_errors_and_warnings, print_formula_note

_TABLE = "table"
"""The default format: aligned columns for a person to read, with only the first few keywords."""
_MOST_TABLE_KEYWORDS = 12
_LONGEST_TABLE_VALUE = 40

_INDEX_FORMATS = [file_format for file_format in FORMATS.values() if file_format.write_index]
_FORMAT_NAMES = [file_format.name for file_format in _INDEX_FORMATS]
_FORMAT_TITLES = join_words([file_format.title for file_format in _INDEX_FORMATS], "and")


@click.command()
@click.argument("folder", type=PATH)
@click.option("-o", "--output", type=PATH, help="[default: standard output]")
@click.option(
    "--format",
    "format_name",
    type=click.Choice([_TABLE, *_FORMAT_NAMES]),
    help=f"Only {_FORMAT_TITLES} have all the keywords.  [default: by the suffix, or table]",
)
@guard_option
@revision_option
@overwrite_option
@jobs_option
@click.pass_obj
def index(
    codec: Codec,
    folder: Path,
    output: Path | None,
    format_name: str | None,
    guard_formulas: bool,
    revision: str | None,
    overwrite: bool,
    jobs: int | None,
) -> None:
    """List the products under a folder, without reading their tables.

    \b
    Example:
      {command} index downloads -o index.csv
    """
    if means_standard_output(output):
        output = None
    format_name = format_name or _choose_format(output)
    _check_format(format_name, output)

    product_paths = find_product_paths(codec, [folder])
    listings = _read_labels(codec, product_paths, jobs, revision)
    keywords = _choose_keywords(codec.layouts, format_name)
    columns = _build_columns(codec.layouts, listings, keywords)

    guard = FormulaGuard(is_on=guard_formulas)
    if format_name == _TABLE:
        _write_aligned_text(columns, output, overwrite)
    else:
        _export_index(columns, format_name, output, overwrite, guard)
    print_formula_note(guard.changed_count)
    if len(listings) < len(product_paths):
        raise click.exceptions.Exit(1)


def _choose_format(output: Path | None) -> str:
    file_format = find_format_by_suffix(output)
    return file_format.name if file_format else _TABLE


def _check_format(format_name: str, output: Path | None) -> None:
    if format_name == _TABLE:
        return
    file_format = FORMATS[format_name]
    writer = file_format.write_index if output else file_format.spell_index
    if writer is not None:
        return
    printable = [entry.title for entry in _INDEX_FORMATS if entry.spell_index]
    unprintable = [entry.title for entry in _INDEX_FORMATS if not entry.spell_index]
    anywhere = join_words(["a table", *printable], "or")
    only_in_a_file = join_words(unprintable, "or")
    raise click.UsageError(f"an index is {anywhere}, or {only_in_a_file} in the file of --output")


def _read_labels(
    codec: Codec, paths: Sequence[Path], jobs: int | None, revision: str | None
) -> list[Listing]:
    """Return the labels that can be read, and print what is wrong with the others."""
    listings = []
    for result in read_listings(codec, paths, jobs, revision):
        if isinstance(result, Listing):
            listings.append(result)
        else:
            print_errors_and_warnings(result.findings)
    return listings


def _choose_keywords(layouts: Layouts, format_name: str) -> list[Keyword]:
    """Choose among the label keywords of all revisions, in the order of the newest."""
    by_attribute: dict[str, Keyword] = {}
    for layout in reversed(list(layouts.values())):
        for keyword in layout.label:
            # A keyword that is a real in any revision needs a column of reals.
            if keyword.attribute not in by_attribute or keyword.type == REAL:
                by_attribute[keyword.attribute] = keyword
    keywords = list(by_attribute.values())
    if format_name != _TABLE:
        return keywords
    shown = [keyword for keyword in keywords if is_shown_by_default(keyword)]
    return shown[:_MOST_TABLE_KEYWORDS]


def _build_columns(
    layouts: Layouts, listings: list[Listing], keywords: list[Keyword]
) -> list[IndexColumn]:
    """Gather the keywords' values, in the units of the newest revision among the products."""
    present_layouts = sort_newest_first(layouts, {listing.revision for listing in listings})
    labels = []
    for listing in listings:
        newest = present_layouts[0]
        labels.append(convert_label(layouts[listing.revision], newest, listing.label))
    columns = [
        IndexColumn("product", [listing.stem for listing in listings]),
        IndexColumn("revision", [listing.revision for listing in listings]),
    ]
    for keyword in keywords:
        values = [label.get(keyword.attribute) for label in labels]
        columns.append(IndexColumn(keyword.attribute, values, keyword.type))
    columns.append(IndexColumn("path", [str(listing.path) for listing in listings]))
    return columns


def _write_aligned_text(columns: list[IndexColumn], output: Path | None, overwrite: bool) -> None:
    rows = []
    for *values, path in list_index_rows(columns):
        rows.append([*map(_shorten_value, values), path])
    text = align_columns(rows) + "\n"
    if output is None:
        sys.stdout.write(text)
        return
    with Transaction() as transaction:
        transaction.write(output, text.encode(errors="replace"), overwrite)


def _shorten_value(value: object) -> str:
    return "" if value is None else shorten(str(value), _LONGEST_TABLE_VALUE)


def _export_index(
    columns: list[IndexColumn],
    format_name: str,
    output: Path | None,
    overwrite: bool,
    guard: FormulaGuard,
) -> None:
    file_format = FORMATS[format_name]
    file_format.require_libraries()
    if output is None:
        assert file_format.spell_index  # `_check_format` saw to it
        sys.stdout.write(file_format.spell_index(columns, guard))
        return
    assert file_format.write_index
    with Transaction() as transaction:
        file_format.write_index(columns, transaction.stage(output, overwrite), guard)
