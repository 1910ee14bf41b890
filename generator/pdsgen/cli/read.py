"""`pdsgen read` summarises or exports any table product."""

from importlib import import_module
from pathlib import Path
from typing import Any

import click

from ..runtime import BaseProduct
from ..runtime.terminal import PATH


@click.command()
@click.argument("path", metavar="LABEL", type=PATH)
@click.option("-o", "--output", type=PATH, help="Export to this file, or with - to the screen.")
@click.option(
    "--format",
    "format_name",
    metavar="NAME",
    help="The summary's format: text or json. With --output, the export's: csv, json, parquet or "
    "netcdf.  [default: text, or by the output's suffix]",
)
@click.option("--table", help="The table to export.  [default: the main one]")
@click.option("--raw", is_flag=True, help="Export the stored values, without fills or scaling.")
@click.option(
    "--formula-guard/--no-formula-guard",
    "guard_formulas",
    default=True,
    help="In CSV, put an apostrophe before text that begins like a formula.  [default: do]",
)
@click.option("--revision", help="Read the product as this revision of its codec.")
@click.option(
    "--salvage",
    is_flag=True,
    help="Read the whole rows of a damaged table, and leave bad cells missing.",
)
@click.option("--overwrite", is_flag=True, help="Replace the output if it exists.")
def read(
    path: Path,
    output: Path | None,
    format_name: str | None,
    table: str | None,
    raw: bool,
    guard_formulas: bool,
    revision: str | None,
    salvage: bool,
    overwrite: bool,
) -> None:
    """Summarise or export any table product, with no spec of your own.

    An installed codec reads it if its spec claims the label, and otherwise the importer does. Any
    other file of the product will do for LABEL.

    \b
    Examples:
      pdsgen read INDEX.LBL
      pdsgen read INDEX.LBL -o index.csv
    """
    from ..reading import read_quietly

    if output is None and (table or raw or format_name not in (None, "text", "json")):
        raise click.UsageError(
            "--table, --raw and a --format other than text or json are for an export; "
            "give -o FILE, or -o - for standard output"
        )
    product = read_quietly(path, revision, raw, salvage)
    commands = _import_commands_for(product)
    if output is None:
        commands.summarise_product(product, format_name or "text")
        return
    try:
        commands.export_product(
            product, path, output, format_name, table, guard_formulas, overwrite
        )
    except ImportError as error:  # a packaged codec has its own class for a missing library
        raise ValueError(str(error)) from None


def _import_commands_for(product: BaseProduct) -> Any:
    """Import `runtime.cli`, or the copy of it that a packaged codec has."""
    *_, base_class, _object = type(product).__mro__
    runtime, _, _ = base_class.__module__.rpartition(".")
    return import_module(f"{runtime}.cli")
