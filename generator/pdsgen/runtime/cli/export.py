"""The `export` command."""

import sys
from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

import click

from ..base import escape_unprintable, require
from ..export import (
    LIBRARIES,
    SUFFIXES,
    FormulaGuard,
    arrow_rows,
    csv_header,
    csv_rows,
    csv_text,
    export_file,
    shared_schema,
    text_of,
)
from ..files import Transaction
from ..layout import (
    Column,
    convert_table_data,
    find_common_columns,
    find_table_revisions,
    sort_newest_first,
    varies_in_meaning,
)
from ..product import Codec
from ..reader import Contents, Listing
from ..terminal import PATH
from .common import (
    Batch,
    guard_option,
    jobs_option,
    list_all,
    overwrite_option,
    paths_argument,
    place_under,
    products_in,
    revision_option,
    salvage_option,
    tell_of_guards,
)


def format_of(output: Path | None) -> str | None:
    suffix = output.suffix.lower() if output else ""
    return next((form for form, own in SUFFIXES.items() if own == suffix), None)


@click.command()
@paths_argument
@click.option(
    "-o",
    "--output",
    type=PATH,
    help="A file, or a folder that gets one file for each product.  [default: standard output]",
)
@click.option(
    "--format",
    "form",
    type=click.Choice(list(SUFFIXES)),
    help="[default: by the output's suffix, or csv]",
)
@click.option("--table", help="The table to export.  [default: the main one]")
@guard_option
@revision_option
@salvage_option
@overwrite_option
@jobs_option
@click.pass_obj
def export(
    codec: Codec,
    paths: tuple[Path, ...],
    output: Path | None,
    form: str | None,
    table: str | None,
    guard: bool,
    revision: str | None,
    salvage: bool,
    overwrite: bool,
    jobs: int | None,
) -> None:
    """Write products as CSV, JSON, Parquet or netCDF.

    Many products can share one CSV or Parquet file, whose first column then names each.

    \b
    Examples:
      {command} export {label} -o table.parquet
      {command} export downloads --format netcdf -o exported
    """
    output = None if str(output) == "-" else output
    by_suffix = format_of(output)
    form = form or by_suffix
    if not form and output and output.suffix[1:].isalpha() and not output.is_dir():
        known = ", ".join(SUFFIXES.values())
        raise click.UsageError(f"the output {output} ends in none of {known}; give --format")
    form = form or "csv"
    tables = dict.fromkeys(each.name for layout in codec.layouts.values() for each in layout.tables)
    if table is not None and table not in tables:
        raise click.BadParameter(f"the tables are {', '.join(tables)}", param_hint="--table")
    if by_suffix not in (None, form):
        raise click.UsageError(f"--format {form} does not go with the output {output}")
    if output is None and form not in ("csv", "json"):
        raise click.UsageError(f"{form} cannot go to standard output; give --output")
    many = len(paths) > 1 or paths[0].is_dir()
    to_folder = output is not None and (
        output.is_dir() or not (by_suffix or (output.suffix and not many))
    )
    if many and not to_folder and form not in ("csv", "parquet"):
        raise click.UsageError(f"a {form} file holds one product; give a folder as --output")
    for library in LIBRARIES.get(form, ()):
        require(library)

    batch = Batch(codec, products_in(codec, paths), jobs, revision=revision, salvage=salvage)
    columns = _shared_columns(batch, table, revision) if many and form != "json" else None
    job = _Job(codec.title, form, table, columns, guard, overwrite)
    formulas = FormulaGuard(guard)
    if columns and not to_folder:
        formulas.count = _gather(batch, job, output)
    elif output is None:
        for outcome in batch.run("Exporting", lambda product, _: product):
            sys.stdout.writelines(text_of(outcome.result, form, table, formulas))
    else:
        targets = _targets(batch.paths, paths, output, form) if to_folder else {paths[0]: output}
        for outcome in batch.run("Exporting", partial(_to_file, job, targets)):
            formulas.count += outcome.result
            click.echo(escape_unprintable(str(targets[outcome.path])))
    tell_of_guards(formulas.count)
    batch.finish()


@dataclass(frozen=True)
class _Job:
    title: str
    form: str
    table: str | None
    columns: Mapping[str, Column] | None
    """Those that all the products share, if there are many."""
    guard: bool
    overwrite: bool


def _shared_columns(batch: Batch, table: str | None, revision: str | None) -> dict[str, Column]:
    """The columns of all revisions, in the units of the newest revision among the products."""
    layouts = batch.codec.layouts
    forms = find_table_revisions([*layouts.values()][::-1], table)
    columns = find_common_columns(forms)
    if (
        varies_in_meaning(forms)
        or len({tuple(c.items for c in t.columns if c.items) for t in forms}) > 1
    ):
        found = list_all(batch.codec, batch.paths, batch.jobs, revision)
        present = sort_newest_first(
            layouts, {each.revision for each in found if isinstance(each, Listing)}
        )
        own = (
            {
                c.attribute: c
                for c in find_common_columns(find_table_revisions(present, table)).values()
            }
            if present
            else {}
        )
        columns = {c.name: c for c in (own.get(each.attribute, each) for each in columns.values())}
        if present and varies_in_meaning(find_table_revisions(present, table)):
            click.echo(
                f"note: all values are in the units and codes of revision {present[0].revision}",
                err=True,
            )
    return columns


def _names(found: Sequence[Path]) -> dict[Path, str]:
    """Each product's name, or its path where two have the same."""
    counts = Counter(path.stem.upper() for path in found)
    return {
        path: path.stem if counts[path.stem.upper()] == 1 else path.as_posix() for path in found
    }


def _targets(
    found: Sequence[Path], roots: Sequence[Path], output: Path, form: str
) -> dict[Path, Path]:
    suffix, targets, taken = SUFFIXES[form], {}, set()
    for path in found:
        folder, name, copy = place_under(output, path, roots), path.stem, 1
        while str(folder / name).upper() in taken:
            copy += 1
            name = f"{path.stem}-{copy}"
        taken.add(str(folder / name).upper())
        targets[path] = folder / (name + suffix)
    return targets


def _to_file(job: _Job, targets: dict[Path, Path], product: Contents, path: Path) -> int:
    """Return how many values the formula guard changed, as the two functions below do."""
    if job.columns:
        name = product.layout.table(job.table).name
        product = replace(
            product, tables={name: convert_table_data(product.tables[name], job.columns)}
        )
    guard = FormulaGuard(job.guard)
    with Transaction() as transaction:
        staged = transaction.stage(targets[path], job.overwrite)
        export_file(product, job.form, staged, job.table, guard, job.title)
    return guard.count


def _rows(
    job: _Job, names: dict[Path, str], schema: Any, product: Contents, path: Path
) -> tuple[Any, int]:
    """`schema` is that of Arrow, or a CSV header."""
    rows, guard = (
        convert_table_data(product.table(job.table), job.columns or {}),
        FormulaGuard(job.guard),
    )
    if job.form == "csv":
        return "".join(csv_rows(rows, schema, guard, names[path])), guard.count
    return arrow_rows(rows, schema, names[path]), 0


def _gather(batch: Batch, job: _Job, output: Path | None) -> int:
    schema = (shared_schema if job.form == "parquet" else csv_header)(job.columns or {})
    guarded = 0
    with Transaction() as transaction, ExitStack() as stack:
        staged = transaction.stage(output, job.overwrite) if output else None
        if job.form == "parquet":
            writer = require("pyarrow.parquet").ParquetWriter(staged, schema)
            write = stack.enter_context(writer).write_table
        else:
            stream = staged and stack.enter_context(staged.open("w", encoding="utf-8", newline=""))
            write = (stream or sys.stdout).write
            write(csv_text([["product", *schema]]))
        for outcome in batch.run("Exporting", partial(_rows, job, _names(batch.paths), schema)):
            rows, count = outcome.result
            write(rows)
            guarded += count
    return guarded
