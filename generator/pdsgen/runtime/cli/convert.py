"""The `convert` command. It checks the options, and `conversion.py` converts each product."""

from pathlib import Path

import click

from ..base import escape_unprintable
from ..codec import Codec
from ..layout import Dialect, Layout
from ..pds4 import Member, check_for_bundle, is_bundle_id
from ..terminal import PATH
from .batch import Batch
from .bundling import finish_bundle
from .conversion import Conversion, is_data_set_path, set_bundle_id
from .options import (
    check_revision,
    from_revision_option,
    jobs_option,
    overwrite_option,
    paths_argument,
)
from .paths import find_product_paths
from .printing import print_path
from .settings import parse_settings


def _check_bundle_id(
    context: click.Context, option: click.Parameter, bundle_id: str | None
) -> str | None:
    if bundle_id is not None and not is_bundle_id(bundle_id):
        raise click.BadParameter(
            "write it in lower case, in four parts, as in urn:nasa:pds:my_data"
        )
    return bundle_id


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
@click.option(
    "--bundle", "as_bundle", is_flag=True, help="With --dialect pds4: write a whole bundle."
)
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
    as_bundle: bool,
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
    newest_revision = list(codec.layouts)[-1]
    layout = codec.layouts[revision or newest_revision]
    _check_layout_allows(layout, data_set, thumbnail)
    if (as_bundle or bundle_id) and dialect != "pds4":
        raise click.UsageError("a bundle needs --dialect pds4")
    if data_set and dialect == "pds4":
        raise click.UsageError("a PDS4 label describes loose files, so leave out --data-set")
    bundle = check_for_bundle(set_bundle_id(layout, bundle_id)) if as_bundle else None
    values = parse_settings(codec.layouts, layout, settings)
    product_paths = find_product_paths(codec, paths)
    if len(product_paths) > 1 and is_data_set_path(output, layout):
        raise click.UsageError("a data set holds one product; give a folder and --data-set")

    products_output = output
    if bundle:  # A bundle's products lie in the folder of its collection.
        products_output = output / bundle.collection
    conversion = Conversion(
        codec=codec,
        given_paths=paths,
        output=products_output,
        revision=revision,
        values=values,
        dialect=dialect,
        data_set=data_set,
        thumbnail=thumbnail,
        overwrite=overwrite,
        bundle_id=bundle_id,
        collection=bundle.collection if bundle else None,
    )
    batch = Batch(codec, product_paths, jobs, from_revision)
    members = _convert_all(batch, conversion, as_bundle)
    if bundle and batch.failure_count:
        message = "the bundle is not complete, so its label and inventory were not written"
        click.echo(message, err=True)
    elif bundle:
        finish_bundle(bundle, members, product_paths, output, overwrite)
    batch.exit_if_any_failed()


def _check_layout_allows(layout: Layout, data_set: bool, thumbnail: bool) -> None:
    if data_set and not layout.naming.data_set:
        raise click.UsageError("this product has no data set")
    if thumbnail and not layout.naming.thumbnail:
        raise click.UsageError("this product has no thumbnail")


def _convert_all(batch: Batch, conversion: Conversion, as_bundle: bool) -> list[Member]:
    """Convert the products, and return the members of the bundle if one is being made.

    Two products must not end at one path, nor have one identifier in a bundle.
    """
    members = []
    sources_by_result: dict[Path | str, Path] = {}
    for source, converted in batch.run("Converting", conversion.convert):
        member = converted.member if as_bundle else None
        result = member.identifier if member else converted.path
        if result in sources_by_result:
            message = f"error: {sources_by_result[result]} and {source} both became {result}"
            batch.record_failure(escape_unprintable(message))
            continue
        sources_by_result[result] = source
        print_path(converted.path)
        if member:
            members.append(member)
    return members
