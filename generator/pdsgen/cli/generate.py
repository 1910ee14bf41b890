"""`pdsgen generate` loads specs, plans the output tree, and writes what has changed."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

import click

from ..runtime.base import escape_unprintable
from ..runtime.terminal import PATH
from .output import check_folder, check_option, write_folder
from .specs import load_specs

if TYPE_CHECKING:
    from ..spec.model import Spec

_DEFAULT_OUT = "generated"


@click.command()
@click.argument("named_paths", metavar="[SPEC]...", nargs=-1, type=PATH)
@click.option(
    "--out", type=PATH, default=_DEFAULT_OUT, show_default=True, help="The output folder."
)
@check_option
def generate(named_paths: tuple[Path, ...], out: Path, check: bool) -> None:
    """Write the package, JSON Schema, tests and docs of each spec (default: schema/*.yaml).

    \b
    Example:
      pdsgen generate my_product.yaml --out generated
    """
    from ..emit.tree import plan_tree

    paths = _find_specs(named_paths)
    specs = load_specs(paths)
    for path, spec in zip(paths, specs, strict=True):
        for warning in spec.warnings:
            click.echo(f"warning: {warning}", err=True)
        _warn_of_unmarked_revisions(path, spec)

    plan = plan_tree(specs, out, keep_other_packages=bool(named_paths))
    if check:
        check_folder(plan, _spell_command(named_paths, out))
    else:
        write_folder(plan)


def _find_specs(named_paths: tuple[Path, ...]) -> list[Path]:
    if named_paths:
        return list(dict.fromkeys(named_paths))  # without repeats
    paths = sorted(Path("schema").glob("*.yaml"))
    if not paths:
        raise click.UsageError("there is no schema/*.yaml here; name a spec")
    return paths


def _warn_of_unmarked_revisions(path: Path, spec: Spec) -> None:
    from ..diff.marks import list_unmarked

    for unmarked in list_unmarked(spec):
        warning = (
            f"warning: {path}: {unmarked}; a read may refuse their products as ambiguous, "
            f'so give {unmarked.revision} "marks"'
        )
        click.echo(escape_unprintable(warning), err=True)


def _spell_command(named_paths: tuple[Path, ...], out: Path) -> list[str]:
    """Return the words of this command, without --check."""
    words = ["pdsgen", "generate", *map(str, named_paths)]
    if out != Path(_DEFAULT_OUT):
        words += ["--out", str(out)]
    return words
