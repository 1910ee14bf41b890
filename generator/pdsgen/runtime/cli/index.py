"""The `index` command."""

import json
import sys
from pathlib import Path
from typing import Any

import click
import numpy as np

from ..base import require, shorten
from ..export import FormulaGuard, csv_text
from ..files import Transaction
from ..label import is_shown_by_default, to_json_value
from ..layout import Keyword, convert_label, sort_newest_first
from ..product import Codec
from ..reader import Listing
from ..terminal import PATH
from .common import (
    aligned,
    guard_option,
    jobs_option,
    list_all,
    overwrite_option,
    products_in,
    revision_option,
    tell,
    tell_of_guards,
)
from .export import format_of

_FORMATS = ("table", "csv", "parquet")
_MOST_COLUMNS = 12


@click.command()
@click.argument("folder", type=PATH)
@click.option("-o", "--output", type=PATH, help="[default: standard output]")
@click.option(
    "--format",
    "form",
    type=click.Choice(_FORMATS),
    help="Only CSV and Parquet have all the keywords.  [default: by the suffix, or table]",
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
    form: str | None,
    guard: bool,
    revision: str | None,
    overwrite: bool,
    jobs: int | None,
) -> None:
    """List the products under a folder, without reading their tables.

    \b
    Example:
      {command} index downloads -o index.csv
    """
    output = None if str(output) == "-" else output
    form = form or format_of(output) or "table"
    if form not in _FORMATS or (form == "parquet" and output is None):
        raise click.UsageError("an index is a table or CSV, or Parquet in the file of --output")
    found = list_all(codec, products_in(codec, [folder]), jobs, revision)
    entries = [each for each in found if isinstance(each, Listing)]
    tell(finding for each in found if not isinstance(each, Listing) for finding in each.findings)

    present = sort_newest_first(codec.layouts, {entry.revision for entry in entries})
    labels = [
        convert_label(codec.layouts[each.revision], present[0], each.label) for each in entries
    ]
    known = {k.attribute: k for each in reversed([*codec.layouts.values()]) for k in each.label}
    keywords = list(known.values())
    if form == "table":
        keywords = list(filter(is_shown_by_default, keywords))[:_MOST_COLUMNS]
    columns: list[tuple[Keyword, list[Any]]] = [
        (Keyword("", "product"), [entry.stem for entry in entries]),
        (Keyword("", "revision"), [entry.revision for entry in entries]),
        *((each, [label.get(each.attribute) for label in labels]) for each in keywords),
        (Keyword("", "path"), [str(entry.path) for entry in entries]),
    ]
    formulas = FormulaGuard(guard)
    with Transaction() as transaction:
        if output and form == "parquet":
            table = require("pyarrow").table({k.attribute: _arrow(k, v) for k, v in columns})
            require("pyarrow.parquet").write_table(table, transaction.stage(output, overwrite))
        elif output:
            transaction.write(
                output, _text(columns, form, formulas).encode(errors="replace"), overwrite
            )
        else:
            sys.stdout.write(_text(columns, form, formulas))
    tell_of_guards(formulas.count)
    if len(entries) < len(found):
        raise click.exceptions.Exit(1)


def _plain(value: Any) -> Any:
    return json.dumps(to_json_value(value)) if isinstance(value, tuple) else to_json_value(value)


def _text(columns: list[tuple[Keyword, list[Any]]], form: str, guard: FormulaGuard) -> str:
    rows = list(zip(*([k.attribute, *map(_plain, values)] for k, values in columns), strict=True))
    if form == "csv":
        return csv_text([list(map(guard, row)) for row in rows])
    short = [
        [*(c if c is None else shorten(str(c), 40) for c in row[:-1]), row[-1]] for row in rows
    ]
    return aligned(short) + "\n"


def _arrow(keyword: Keyword, values: list[Any]) -> Any:
    pyarrow = require("pyarrow")
    if keyword.type == "time":
        return pyarrow.array(np.array(values, "M8[us]"), from_pandas=True)
    kind = {"integer": pyarrow.int64(), "real": pyarrow.float64()}.get(keyword.type)
    return pyarrow.array(list(map(_plain, values)), kind or pyarrow.string())
