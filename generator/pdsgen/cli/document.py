"""`pdsgen document` writes the format description of one revision, as a PDF."""

from pathlib import Path

import click

from ..runtime.base import escape_unprintable
from ..runtime.terminal import PATH
from .specs import find_revision, load_specs, parse_spec_argument


@click.command()
@click.argument("argument", metavar="SPEC[@REVISION]")
@click.option("-o", "--output", type=PATH, required=True, help="The PDF file to write.")
@click.option("--overwrite", is_flag=True, help="Replace the file if it exists.")
def document(argument: str, output: Path, overwrite: bool) -> None:
    """Write the format description of one revision, by default the newest, as a PDF.

    \b
    Example:
      pdsgen document my_product.yaml@1.0 -o my_product-1.0.pdf
    """
    from ..emit.docs import emit_description
    from ..runtime.files import Transaction
    from ..typeset.pdf import typeset

    if output.suffix.lower() != ".pdf":
        raise click.BadParameter("the name must end in .pdf", param_hint="--output")

    chosen = parse_spec_argument(argument)
    [spec] = load_specs([chosen.path])
    revision = find_revision(spec, chosen.revision_id)
    pdf = typeset(emit_description(spec, revision))
    with Transaction() as transaction:
        transaction.write(output, pdf.content, overwrite)

    for warning in pdf.warnings:
        click.echo(escape_unprintable(f"warning: {chosen.path}: {warning}"), err=True)
    click.echo(escape_unprintable(f"Wrote {output}, which describes revision {revision.id}"))
