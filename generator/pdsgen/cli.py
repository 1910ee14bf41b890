"""The `pdsgen` command. Each command imports what it needs, so that none waits for the others'."""

from __future__ import annotations

import os
import shlex
from collections.abc import Iterable
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING

import click

from .runtime.base import __version__, escape_unprintable
from .runtime.terminal import EXPECTED, PATH, SETTINGS, Commands, explain

if TYPE_CHECKING:
    from .emit.tree import Plan
    from .spec.model import Revision, Spec

_MOST_DIFF_LINES = 200
_check_option = click.option(
    "--check",
    is_flag=True,
    help="Write nothing. Show the files that are out of date, and exit 1 if there are any.",
)


def _show_version(context: click.Context, option: click.Parameter, is_wanted: bool) -> None:
    if is_wanted:
        from .runtime.rows import describe_decoder

        click.echo(f"pdsgen, version {__version__}")
        click.echo(describe_decoder())
        context.exit()


@click.group(cls=Commands, context_settings=SETTINGS)
@click.option(
    "--version",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_show_version,
    help="Show the version and how rows are decoded, and exit.",
)
def commands() -> None:
    """Codecs, JSON Schema, tests and docs for PDS3 table products, from one YAML spec."""


def main() -> None:
    commands(prog_name="pdsgen")


def _load_all(paths: Iterable[Path]) -> list[Spec]:
    from .spec.load import load_spec

    specs, mistakes = [], []
    for path in paths:
        try:
            specs.append(load_spec(path))
        except EXPECTED as error:
            mistakes.append(explain(error))
    if mistakes:
        raise ValueError("\n".join(dict.fromkeys(mistakes)))
    return specs


@commands.command()
@click.argument("specs", metavar="[SPEC]...", nargs=-1, type=PATH)
@click.option("--out", type=PATH, default="generated", show_default=True, help="The output folder.")
@_check_option
def generate(specs: tuple[Path, ...], out: Path, check: bool) -> None:
    """Write the package, JSON Schema, tests and docs of each spec (default: schema/*.yaml).

    \b
    Example:
      pdsgen generate my_product.yaml --out generated
    """
    from .diff.marks import all_unmarked
    from .emit import tree

    paths = list(dict.fromkeys(specs)) or sorted(Path("schema").glob("*.yaml"))
    if not paths:
        raise click.UsageError("there is no schema/*.yaml here; name a spec")
    loaded = _load_all(paths)
    for path, spec in zip(paths, loaded, strict=True):
        for each in all_unmarked(spec):
            advice = (
                f'a read may refuse their products as ambiguous, so give {each.revision} "marks"'
            )
            click.echo(escape_unprintable(f"warning: {path}: {each}; {advice}"), err=True)
    where = [] if out == Path("generated") else ["--out", str(out)]
    _carry_out(
        tree.plan(loaded, out, complete=not specs), check, ["generate", *map(str, specs), *where]
    )


def _carry_out(plan: Plan, check: bool, arguments: list[str]) -> None:
    """`arguments` are those of the command that would repair a stale folder."""
    from .emit import tree

    out = plan.out
    if not check:
        tree.apply(plan)
        written = len(plan.writes.keys() - {plan.manifest})
        click.echo(f"{out}: {plan.total} files, {written} written, {len(plan.removals)} removed")
    elif plan.is_current:
        click.echo(f"{out} is up to date")
    else:
        lines = tree.differences(plan)
        click.echo("\n".join(map(escape_unprintable, islice(lines, _MOST_DIFF_LINES))))
        if more := sum(1 for _ in lines):
            click.echo(f"... and {more} more lines")
        stale, repair = len(plan.writes) + len(plan.removals), shlex.join(["pdsgen", *arguments])
        raise ValueError(f"{out} is stale in {stale} file(s); run: {repair}")


@commands.command()
@click.argument("spec", type=PATH)
@click.option("-o", "--output", type=PATH, required=True, help="The project's folder.")
@click.option("--version", help="The package's version.  [default: the spec's, or 0.1.0]")
@click.option(
    "--license", "--licence", help="An SPDX expression, such as MIT.  [default: the spec's]"
)
@_check_option
def package(
    spec: Path, output: Path, version: str | None, license: str | None, check: bool
) -> None:
    """Write a Python project for a codec, which pip installs without pdsgen.

    \b
    Example:
      pdsgen package my_product.yaml -o my-product --version 1.0 --license MIT
    """
    from .emit.project import is_bundled, plan_project

    [loaded] = _load_all([spec])
    plan = plan_project(loaded, output, version, license)
    if is_bundled(loaded.package):
        click.echo(
            f"warning: pdsgen itself installs a package called {loaded.package}. If both are "
            "installed in one environment, pip silently overwrites the files of the first. Install "
            'this one where there is no pdsgen, or give the spec another "package"',
            err=True,
        )
    given = {"--version": version, "--license": license}
    options = [word for name, value in given.items() if value for word in (name, value)]
    _carry_out(plan, check, ["package", str(spec), "-o", str(output), *options])


def _side(text: str) -> tuple[Path, str | None]:
    text = os.path.expanduser(text)
    path, _, revision = text.rpartition("@")
    is_plain = not path or "/" in revision or Path(text).exists()
    return (Path(text), None) if is_plain else (Path(path), revision)


def _revision(spec: Spec, wanted: str | None) -> Revision:
    known = {each.id: each for each in spec.revisions}
    if wanted is not None and wanted not in known:
        raise click.UsageError(
            f"{spec.file_name} has no revision {wanted!r}; it has {', '.join(known)}"
        )
    return spec.newest if wanted is None else known[wanted]


@commands.command()
@click.argument("old")
@click.argument("new")
@click.option("--format", "form", type=click.Choice(["text", "markdown", "json"]), default="text")
def diff(old: str, new: str, form: str) -> None:
    """Say what changed, and exit 1 if a change breaks files or programs.

    Each side is SPEC or SPEC@REVISION. Two specs are compared in every revision that they share,
    and each added revision with the one before it.

    \b
    Example:
      pdsgen diff my_product.yaml@1.0 my_product.yaml@1.1
    """
    from .diff.compare import Comparison, compare_revisions, compare_specs, compare_successive
    from .emit import diff_report as report

    (old_path, old_id), (new_path, new_id) = _side(old), _side(new)
    specs, revisions = _load_all([old_path, new_path]), (old_id, new_id)
    if revisions == (None, None):
        comparisons = compare_specs(*specs)
    else:
        before, after = map(_revision, specs, revisions)
        is_kept = before.id != after.id and any(r.id == before.id for r in specs[1].revisions)
        changes = (compare_successive if is_kept else compare_revisions)(before, after)
        comparisons = [Comparison(f"Revision {before.id} → {after.id}", changes)]
    click.echo(report.FORMATS[form](comparisons))
    if report.is_breaking(comparisons):
        raise click.exceptions.Exit(1)


@commands.command("import")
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
    from .importer.product import import_products
    from .runtime.files import Transaction
    from .spec.identifiers import find_objection

    if cause := find_objection(package, "package"):
        raise click.BadParameter(f"{package!r} {cause}", param_hint="--package")
    text, remarks = import_products(list(dict.fromkeys(labels)), package, output)
    with Transaction() as transaction:
        transaction.write(output, text.encode(), overwrite)
    for remark in remarks:
        click.echo(escape_unprintable(remark))
    click.echo(
        escape_unprintable(
            f"Wrote {output}. Review it, then run: pdsgen generate {shlex.quote(str(output))}"
        )
    )


@commands.command()
@click.argument("out", type=PATH, default="generated")
@click.option(
    "-o", "--output", type=PATH, default="site", show_default=True, help="The site's folder."
)
@click.option(
    "--source", type=PATH, help="Also keep the site's Markdown and mkdocs.yml in this folder."
)
@click.option("--title", default="Data products", show_default=True, help="The site's name.")
def site(out: Path, output: Path, source: Path | None, title: str) -> None:
    """Build a static site from the docs in an output folder.

    \b
    Example:
      pdsgen site generated -o site
    """
    from .site.build import build_site

    build_site(out, output, title, source=source)
    click.echo(escape_unprintable(f"Built {output}; serve it from any static host"))
