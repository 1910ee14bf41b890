"""`pdsgen import` starts a spec from products."""

import shlex
from pathlib import Path

import click

from ..runtime.base import escape_unprintable
from ..runtime.terminal import PATH


@click.command("import")
@click.argument("labels", metavar="LABEL...", nargs=-1, required=True, type=PATH)
@click.option("--package", required=True, help="The name of the Python package to be.")
@click.option("-o", "--output", type=PATH, required=True, help="The spec to write.")
@click.option("--overwrite", is_flag=True, help="Replace the spec if it exists.")
def import_(labels: tuple[Path, ...], package: str, output: Path, overwrite: bool) -> None:
    """Start a spec from a product, checking its label against its table's bytes.

    Give several labels of one data set, and import finds which keywords are constant.

    \b
    Example:
      pdsgen import INDEX.LBL --package my_index -o my_index.yaml
    """
    from ..importer.product import import_products
    from ..runtime.files import Transaction
    from ..spec.identifiers import find_objection

    if objection := find_objection(package, "package"):
        raise click.BadParameter(f"{package!r} {objection}", param_hint="--package")

    distinct_labels = list(dict.fromkeys(labels))
    spec_text, remarks = import_products(distinct_labels, package, output)
    with Transaction() as transaction:
        transaction.write(output, spec_text.encode(), overwrite)

    for remark in remarks:
        click.echo(escape_unprintable(remark))
    next_command = shlex.join(["pdsgen", "generate", str(output)])
    click.echo(escape_unprintable(f"Wrote {output}. Review it, then run: {next_command}"))
