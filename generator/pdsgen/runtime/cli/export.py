"""The `export` command. It settles the format and the destination, and `export_job.py` writes."""

from collections.abc import Sequence
from pathlib import Path

import click

from ..codec import Codec
from ..export import FORMATS, ExportFormat, find_format_by_suffix
from ..product import BaseProduct
from ..terminal import PATH
from .batch import Batch
from .export_job import ExportJob
from .options import (
    guard_option,
    jobs_option,
    overwrite_option,
    paths_argument,
    revision_option,
    salvage_option,
)
from .paths import choose_output_folder, find_product_paths, means_standard_output
from .printing import join_words, print_errors_and_warnings
from .shared_columns import choose_shared_columns

_DEFAULT_FORMAT = "csv"

_TITLES = [file_format.title for file_format in FORMATS.values()]
_COMBINING_TITLES = [
    file_format.title for file_format in FORMATS.values() if file_format.create_combiner
]
_HELP = f"""Write products as {join_words(_TITLES, "or")}.

Many products can share one {join_words(_COMBINING_TITLES, "or")} file, whose first column then
names each.

\b
Examples:
  {{command}} export {{label}} -o table.parquet
  {{command}} export downloads --format netcdf -o exported
"""


@click.command(help=_HELP)
@paths_argument
@click.option(
    "-o",
    "--output",
    type=PATH,
    help="A file, or a folder that gets one file for each product.  [default: standard output]",
)
@click.option(
    "--format",
    "format_name",
    type=click.Choice(list(FORMATS)),
    help=f"[default: by the output's suffix, or {_DEFAULT_FORMAT}]",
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
    format_name: str | None,
    table: str | None,
    guard_formulas: bool,
    revision: str | None,
    salvage: bool,
    overwrite: bool,
    jobs: int | None,
) -> None:
    if means_standard_output(output):
        output = None
    file_format = _choose_format(format_name, output)
    _check_table_name(codec, table)
    _check_format_suits_output(file_format, output)

    has_many_products = len(paths) > 1 or paths[0].is_dir()
    is_to_folder = output is not None and _is_folder(output, has_many_products)
    is_combined = has_many_products and not is_to_folder
    if is_combined and not file_format.create_combiner:
        name = file_format.name
        raise click.UsageError(f"a {name} file holds one product; give a folder as --output")
    file_format.require_libraries()

    batch = Batch(codec, find_product_paths(codec, paths), jobs, revision, salvage)
    shared_columns = None
    if has_many_products and not file_format.holds_whole_product:
        shared_columns = choose_shared_columns(batch, table)
    job = ExportJob(
        file_format=file_format,
        title=codec.title,
        table=table,
        shared_columns=shared_columns,
        guard_formulas=guard_formulas,
        overwrite=overwrite,
    )

    if is_combined:
        job.write_combined_file(batch, output)
    elif output is None:
        # There is no work to do but the read, so the batch just hands the product back.
        for _, product in batch.run("Exporting", lambda product, path: product):
            job.print_product(product)
    elif is_to_folder:
        targets = _choose_targets(batch.paths, paths, output, file_format.suffix)
        job.write_separate_files(batch, targets)
    else:
        job.write_separate_files(batch, targets={paths[0]: output})
    batch.exit_if_any_failed()


def export_product(
    product: BaseProduct,
    path: Path,
    output: Path | None,
    format_name: str | None,
    table: str | None,
    guard_formulas: bool,
    overwrite: bool,
) -> None:
    """Do as `export` does with one product, which was read from `path` already."""
    if means_standard_output(output):
        output = None
    if format_name and format_name not in FORMATS:
        raise click.BadParameter(f"the formats are {', '.join(FORMATS)}", param_hint="--format")
    file_format = _choose_format(format_name, output)
    _check_table_name(Codec(type(product)), table)
    _check_format_suits_output(file_format, output)
    file_format.require_libraries()

    job = ExportJob(
        file_format=file_format,
        title=product._title,
        table=table,
        shared_columns=None,
        guard_formulas=guard_formulas,
        overwrite=overwrite,
    )
    print_errors_and_warnings(product.findings)
    if output is None:
        job.print_product(product._to_contents())
        return
    if _is_folder(output, has_many_products=False):
        output /= path.stem + file_format.suffix
    job.write_file(product._to_contents(), output)


def _choose_format(format_name: str | None, output: Path | None) -> ExportFormat:
    if format_name:
        return FORMATS[format_name]
    if file_format := find_format_by_suffix(output):
        return file_format
    if output and _looks_like_file(output):
        suffixes = ", ".join(known.suffix for known in FORMATS.values())
        raise click.UsageError(f"the output {output} ends in none of {suffixes}; give --format")
    return FORMATS[_DEFAULT_FORMAT]


def _looks_like_file(output: Path) -> bool:
    """Say whether it has a suffix of letters, as table.xlsx has and version-2.1 has not."""
    return output.suffix.removeprefix(".").isalpha() and not output.is_dir()


def _check_table_name(codec: Codec, table_name: str | None) -> None:
    names = []
    for layout in codec.layouts.values():
        names += [table.name for table in layout.tables if table.name not in names]
    if table_name is not None and table_name not in names:
        raise click.BadParameter(f"the tables are {', '.join(names)}", param_hint="--table")


def _check_format_suits_output(file_format: ExportFormat, output: Path | None) -> None:
    suffix_format = find_format_by_suffix(output)
    if suffix_format and suffix_format != file_format:
        raise click.UsageError(f"--format {file_format.name} does not go with the output {output}")
    if output is None and not file_format.spell_product:
        raise click.UsageError(f"{file_format.name} cannot go to standard output; give --output")


def _is_folder(output: Path, has_many_products: bool) -> bool:
    """Say whether the output is meant as a folder, which need not exist yet."""
    if output.is_dir():
        return True
    if find_format_by_suffix(output):
        return False
    return has_many_products or not output.suffix


def _choose_targets(
    product_paths: Sequence[Path], given_paths: Sequence[Path], output: Path, suffix: str
) -> dict[Path, Path]:
    """Choose a file for each product. Those that would share one become A, A-2, A-3 and so on."""
    targets = {}
    taken = set()  # in upper case, as some file systems ignore the case
    for path in product_paths:
        folder = choose_output_folder(output, path, given_paths)
        name = path.stem
        copy_number = 1
        while str(folder / name).upper() in taken:
            copy_number += 1
            name = f"{path.stem}-{copy_number}"
        taken.add(str(folder / name).upper())
        targets[path] = folder / (name + suffix)
    return targets
