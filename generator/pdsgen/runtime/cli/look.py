"""The `info` and `plot` commands."""

import json
from pathlib import Path

import click

from ..base import escape_unprintable, filter_by_severity, require, shorten
from ..export import plot_title, quick_look, section_to_json
from ..files import Transaction
from ..label import is_shown_by_default, to_json_value
from ..product import Codec
from ..reader import Contents, read_product
from ..terminal import PATH
from .common import aligned, overwrite_option, revision_option, salvage_option, tell

_MOST_LINES = 14


@click.command()
@click.argument("path", type=PATH)
@click.option("--format", "form", type=click.Choice(["text", "json"]), default="text")
@revision_option
@salvage_option
@click.pass_obj
def info(codec: Codec, path: Path, form: str, revision: str | None, salvage: bool) -> None:
    """Summarise a product, with any errors and warnings.

    \b
    Example:
      {command} info {label}
    """
    product = read_product(codec.layouts, path, revision, salvage=salvage)
    if form == "text":
        click.echo(_summary(codec, product))
        return
    sections, values = product.layout.sections, product.values
    data = {
        "title": codec.title,
        "product": product.stem,
        "revision": product.layout.revision,
        **{name: section_to_json(members, values[name]) for name, members in sections.items()},
        "tables": {
            name: {"rows": len(table), "columns": list(table.arrays)}
            for name, table in product.tables.items()
        },
        "findings": [each.to_json() for each in product.findings],
    }
    click.echo(json.dumps(data, indent=2))


def _summary(codec: Codec, product: Contents) -> str:
    rows = [("Revision", product.layout.revision)]
    for name, table in product.tables.items():
        rows.append((name, f"{len(table):,} rows of {len(table.arrays)} columns"))
    shown = list(filter(is_shown_by_default, product.layout.label))
    for keyword in shown[:_MOST_LINES]:
        value = to_json_value((product.values["label"] or {})[keyword.attribute])
        text = "-" if value is None else f"{value} {keyword.unit or ''}"
        rows.append((keyword.name, shorten(text)))
    if more := len(shown[_MOST_LINES:]):
        rows.append(("...", f"{more} more with --format json"))
    grave = filter_by_severity(product.findings, "error", "warning")
    notes = len(product.findings) - len(grave)
    rows.append(("Findings", f"{len(grave) or 'no'} error(s) or warning(s); {notes} note(s)"))
    lines = [escape_unprintable(f"{product.stem}: {codec.title}"), aligned(rows)]
    return "\n".join(lines + [f"{each.severity}: {each}" for each in grave])


@click.command()
@click.argument("path", type=PATH)
@click.option("-o", "--output", type=PATH, help="A .png, .svg, .pdf or .jpg.  [default: NAME.png]")
@click.option("--title", help="A title in place of the product's name.")
@revision_option
@salvage_option
@overwrite_option
@click.pass_obj
def plot(
    codec: Codec,
    path: Path,
    output: Path | None,
    title: str | None,
    revision: str | None,
    salvage: bool,
    overwrite: bool,
) -> None:
    """Draw a product's quick look.

    \b
    Example:
      {command} plot {label} -o quick-look.png
    """
    kinds = require("matplotlib.backend_bases").FigureCanvasBase.get_supported_filetypes()
    if output and output.suffix[1:].lower() not in kinds:
        raise click.BadParameter(f"end it in one of: {', '.join(kinds)}", param_hint="--output")
    product = read_product(codec.layouts, path, revision, salvage=salvage)
    tell(product.findings)
    output = output or Path(f"{product.stem}.png")
    with Transaction() as transaction:
        staged = transaction.stage(output, overwrite)
        figure = quick_look(product, title or plot_title(product, codec.title), managed=False)
        figure.savefig(staged, format=output.suffix[1:].lower())
    click.echo(escape_unprintable(str(output)))
