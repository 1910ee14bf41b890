"""The `plot` command."""

from pathlib import Path

import click

from ..base import require
from ..codec import Codec
from ..export import draw_quick_look, make_plot_title
from ..files import Transaction
from ..reader import read_product
from ..terminal import PATH
from .options import overwrite_option, revision_option, salvage_option
from .printing import print_errors_and_warnings, print_path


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
    image_formats = require("matplotlib.backend_bases").FigureCanvasBase.get_supported_filetypes()
    if output and _get_image_format(output) not in image_formats:
        listed = ", ".join(image_formats)
        raise click.BadParameter(f"end it in one of: {listed}", param_hint="--output")

    product = read_product(codec.layouts, path, revision, salvage=salvage)
    print_errors_and_warnings(product.findings)
    output = output or Path(f"{product.stem}.png")
    title = title or make_plot_title(product, codec.title)
    with Transaction() as transaction:
        staged = transaction.stage(output, overwrite)
        figure = draw_quick_look(product, title, use_pyplot=False)
        figure.savefig(staged, format=_get_image_format(output))
    print_path(output)


def _get_image_format(path: Path) -> str:
    return path.suffix.removeprefix(".").lower()
