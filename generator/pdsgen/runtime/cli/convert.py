"""The `convert` command."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import click

from ..base import escape_unprintable
from ..export import add_thumbnail
from ..files import Transaction
from ..layout import Dialect, Layout, remove_suffix
from ..pds4 import (
    Member,
    build_bundle_files,
    check_for_bundle,
    check_pds4_label,
    is_bundle_id,
    save_with_label,
)
from ..product import Codec
from ..reader import Contents
from ..terminal import PATH
from ..writer import convert_product, save_product, write_product
from .common import (
    Batch,
    check_revision,
    from_revision_option,
    jobs_option,
    overwrite_option,
    paths_argument,
    place_under,
    products_in,
    tell,
)
from .settings import parse_settings


@dataclass(frozen=True)
class _Conversion:
    codec: Codec
    roots: tuple[Path, ...]
    output: Path
    revision: str | None
    values: dict[str, Any]
    dialect: Dialect | None
    data_set: bool
    thumbnail: bool
    overwrite: bool
    bundle_id: str | None

    def __call__(self, product: Contents, path: Path) -> Path | Member:
        if self.revision or self.values:
            layout = self.codec.layouts[self.revision or product.layout.revision]
            known = len(product.findings)
            try:
                product = convert_product(product, layout, self._lacking_from(product, layout))
            except ValueError:
                self._ask_for_lacking(product.layout, layout)
                raise
            tell(replace(each, file=str(path)) for each in product.findings[known:])
        if self.thumbnail:
            product = add_thumbnail(product, self.codec.title)
        target, suffix = self.output, product.layout.naming.data_set
        if not remove_suffix(target.name, suffix):
            target = place_under(target, path, self.roots)
            if self.data_set:
                target /= f"{product.stem}{suffix}"
        if self.dialect != "pds4":
            written = write_product(product, self.dialect)
            saved = save_product(product, written, target, self.overwrite)
            tell(check_pds4_label(written, saved))
            return saved
        product = replace(product, layout=_in_bundle(product.layout, self.bundle_id))
        return save_with_label(product, write_product(product), target, self.overwrite)

    def _lacking_from(self, product: Contents, target: Layout) -> dict[str, Any]:
        """A folder may hold products that have the new columns already, and they keep theirs."""
        own = _tables_and_columns(product.layout)
        keywords = {k.attribute for each in target.sections.values() for k in each if k.is_free}
        return {name: each for name, each in self.values.items() if name not in own - keywords}

    def _ask_for_lacking(self, source: Layout, target: Layout) -> None:
        known = self.values.keys() | {
            k.attribute for each in source.sections.values() for k in each
        }
        known |= _tables_and_columns(source)
        needed = [k.attribute for each in target.sections.values() for k in each if k.is_required]
        for table in target.tables:
            is_old = any(each.name == table.name for each in source.tables)
            needed += table.by_attribute if is_old else [table.attribute]
        if lacking := [f"--set {name}=VALUE" for name in needed if name not in known]:
            raise ValueError(
                f"revision {target.revision} needs values that {source.revision} does not have; "
                f"give them with {' '.join(lacking)}"
            )


def _in_bundle(layout: Layout, bundle: str | None) -> Layout:
    return (
        replace(layout, pds4=replace(layout.pds4, bundle=bundle))
        if layout.pds4 and bundle
        else layout
    )


def _check_bundle_id(ctx: click.Context, param: click.Parameter, value: str | None) -> str | None:
    if value is not None and not is_bundle_id(value):
        raise click.BadParameter(
            "write it in lower case, in four parts, as in urn:nasa:pds:my_data"
        )
    return value


def _tables_and_columns(layout: Layout) -> set[str]:
    return {name for table in layout.tables for name in (table.attribute, *table.by_attribute)}


@click.command()
@paths_argument
@click.option("-o", "--output", type=PATH, required=True, help="A folder, or one data set's path.")
@click.option("--revision", callback=check_revision, help="The revision to write.")
@from_revision_option
@click.option(
    "--set",
    "settings",
    metavar="NAME=VALUE",
    multiple=True,
    help="Set a keyword, or fill a new column with one value. NAME=@FILE takes a new column from a "
    "file with a line for each row, or a new table from a CSV file with a header.",
)
@click.option(
    "--dialect",
    type=click.Choice(["pds3", "native", "pds4"]),
    help="pds3 writes a new, standard label, and native one as the format description has it. "
    "pds4 adds a PDS4 label to the unchanged files.",
)
@click.option("--bundle", is_flag=True, help="With --dialect pds4: write a whole bundle.")
@click.option(
    "--bundle-id",
    callback=_check_bundle_id,
    help=(
        "With --dialect pds4: the identifier that your archive gave "
        "the bundle.  [default: the spec's]"
    ),
)
@click.option("--data-set", is_flag=True, help="Pack each product into a data set.")
@click.option("--thumbnail", is_flag=True, help="Add the quick look as a thumbnail.")
@overwrite_option
@jobs_option
@click.pass_obj
def convert(
    codec: Codec,
    paths: tuple[Path, ...],
    output: Path,
    revision: str | None,
    from_revision: str | None,
    settings: tuple[str, ...],
    dialect: Dialect | None,
    bundle: bool,
    bundle_id: str | None,
    data_set: bool,
    thumbnail: bool,
    overwrite: bool,
    jobs: int | None,
) -> None:
    """Write copies of products: in another revision or dialect, or as data sets.

    \b
    Examples:
      {command} convert {label} --dialect pds3 -o standard
      {command} convert downloads --dialect pds4 --bundle -o bundle
    """
    layout = codec.layouts[revision or [*codec.layouts][-1]]
    if data_set and not layout.naming.data_set:
        raise click.UsageError("this product has no data set")
    if thumbnail and not layout.naming.thumbnail:
        raise click.UsageError("this product has no thumbnail")
    if (bundle or bundle_id) and dialect != "pds4":
        raise click.UsageError("a bundle needs --dialect pds4")
    if data_set and dialect == "pds4":
        raise click.UsageError("a PDS4 label describes loose files, so leave out --data-set")
    pds4 = check_for_bundle(_in_bundle(layout, bundle_id)) if bundle else None
    values, found = parse_settings(codec.layouts, layout, settings), products_in(codec, paths)
    if len(found) > 1 and remove_suffix(output.name, layout.naming.data_set):
        raise click.UsageError("a data set holds one product; give a folder and --data-set")
    folder = output / pds4.collection if pds4 else output
    work = _Conversion(
        codec, paths, folder, revision, values, dialect, data_set, thumbnail, overwrite, bundle_id
    )
    batch = Batch(codec, found, jobs, revision=from_revision)
    sources: dict[object, Path] = {}
    members = []
    for outcome in batch.run("Converting", work):
        written = outcome.result.path if dialect == "pds4" else outcome.result
        name = outcome.result.identifier if pds4 else written
        if (first := sources.setdefault(name, outcome.path)) == outcome.path:
            members.append(outcome.result)
            click.echo(escape_unprintable(str(written)))
        else:
            batch.fail(escape_unprintable(f"error: {first} and {outcome.path} both became {name}"))
    if pds4 and batch.failed:
        click.echo(
            "the bundle is not complete, so its label and inventory were not written", err=True
        )
    elif pds4:
        files = build_bundle_files(pds4, members)
        with Transaction() as transaction:
            for name, content in files.items():
                transaction.write(output / name, content, overwrite)
        click.echo(escape_unprintable(str(output / [*files][-1])))
    batch.finish()
