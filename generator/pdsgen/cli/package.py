"""`pdsgen package` writes a codec as a Python project of its own."""

from pathlib import Path

import click

from ..runtime.terminal import PATH
from .output import check_folder, check_option, write_folder
from .specs import load_specs


@click.command()
@click.argument("spec_path", metavar="SPEC", type=PATH)
@click.option("-o", "--output", type=PATH, required=True, help="The project's folder.")
@click.option("--version", help="The package's version.  [default: the spec's, or 0.1.0]")
@click.option(
    "--license", "--licence", help="An SPDX expression, such as MIT.  [default: the spec's]"
)
@check_option
def package(
    spec_path: Path, output: Path, version: str | None, license: str | None, check: bool
) -> None:
    """Write a Python project for a codec, which pip installs without pdsgen.

    \b
    Example:
      pdsgen package my_product.yaml -o my-product --version 1.0 --license MIT
    """
    from ..emit.project import is_bundled, plan_project

    [spec] = load_specs([spec_path])
    plan = plan_project(spec, output, version, license)
    if is_bundled(spec.package):
        click.echo(
            f"warning: pdsgen itself installs a package called {spec.package}. If both are "
            "installed in one environment, pip silently overwrites the files of the first. Install "
            'this one where there is no pdsgen, or give the spec another "package"',
            err=True,
        )
    if check:
        check_folder(plan, _spell_command(spec_path, output, version, license))
    else:
        write_folder(plan)


def _spell_command(
    spec_path: Path, output: Path, version: str | None, license: str | None
) -> list[str]:
    """Return the words of this command, without --check."""
    words = ["pdsgen", "package", str(spec_path), "-o", str(output)]
    if version:
        words += ["--version", version]
    if license:
        words += ["--license", license]
    return words
