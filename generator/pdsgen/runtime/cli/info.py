"""The `info` command."""

import json
from pathlib import Path
from typing import Any

import click

from ..base import escape_unprintable, filter_by_severity, shorten
from ..codec import Codec
from ..export import section_to_json
from ..label import is_shown_by_default, to_json_value
from ..product import BaseProduct
from ..reader import Contents, read_product
from ..terminal import PATH
from .options import revision_option, salvage_option, text_or_json_option
from .printing import align_columns, describe_finding

_MOST_KEYWORDS = 14


@click.command()
@click.argument("path", type=PATH)
@text_or_json_option
@revision_option
@salvage_option
@click.pass_obj
def info(codec: Codec, path: Path, format_name: str, revision: str | None, salvage: bool) -> None:
    """Summarise a product, with any errors and warnings.

    \b
    Example:
      {command} info {label}
    """
    product = read_product(codec.layouts, path, revision, salvage=salvage)
    if format_name == "json":
        click.echo(json.dumps(_summarise_as_json(codec.title, product), indent=2))
    else:
        click.echo(_summarise_as_text(codec.title, product))


def summarise_product(product: BaseProduct, format_name: str) -> None:
    """Do as `info` does with a product that was read already, and say what read it."""
    contents = product._to_contents()
    codec = product._package
    if format_name == "json":
        summary = {"codec": codec} | _summarise_as_json(product._title, contents)
        click.echo(json.dumps(summary, indent=2))
    else:
        reader = f"the codec {codec}" if codec else "the importer, as no codec claims the label"
        click.echo(_summarise_as_text(product._title, contents, reader))


def _summarise_as_json(title: str, product: Contents) -> dict[str, Any]:
    summary: dict[str, Any] = {
        "title": title,
        "product": product.stem,
        "revision": product.layout.revision,
    }
    for section, keywords in product.layout.sections.items():
        summary[section] = section_to_json(keywords, product.values[section])
    summary["tables"] = {
        name: {"rows": len(table), "columns": list(table.arrays)}
        for name, table in product.tables.items()
    }
    summary["findings"] = [finding.to_json() for finding in product.findings]
    return summary


def _summarise_as_text(title: str, product: Contents, reader: str | None = None) -> str:
    problems = filter_by_severity(product.findings, "error", "warning")
    note_count = len(product.findings) - len(problems)
    problem_count = str(len(problems)) if problems else "no"

    rows = [("Read by", reader)] if reader else []
    rows.append(("Revision", product.layout.revision))
    for name, table in product.tables.items():
        rows.append((name, f"{len(table):,} rows of {len(table.arrays)} columns"))
    rows += _list_keywords(product)
    rows.append(("Findings", f"{problem_count} error(s) or warning(s); {note_count} note(s)"))

    heading = escape_unprintable(f"{product.stem}: {title}")
    return "\n".join([heading, align_columns(rows), *map(describe_finding, problems)])


def _list_keywords(product: Contents) -> list[tuple[str, str]]:
    """List the name and value of the first few keywords that tell one product from another."""
    label = product.values["label"] or {}
    keywords = [keyword for keyword in product.layout.label if is_shown_by_default(keyword)]
    rows = []
    for keyword in keywords[:_MOST_KEYWORDS]:
        value = to_json_value(label[keyword.attribute])
        unit = keyword.unit or ""
        text = "-" if value is None else f"{value} {unit}"
        rows.append((keyword.name, shorten(text)))
    if len(keywords) > _MOST_KEYWORDS:
        rows.append(("...", f"{len(keywords) - _MOST_KEYWORDS} more with --format json"))
    return rows
