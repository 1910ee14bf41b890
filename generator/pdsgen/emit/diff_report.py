"""Makes what `pdsgen diff` prints. Its text and its Markdown are in `templates/diff`."""

import json
from collections.abc import Sequence

import jinja2

from ..diff.compare import Comparison
from ..runtime.base import escape_unprintable
from .escape import markdown


def is_breaking(comparisons: Sequence[Comparison]) -> bool:
    return _count_breaking_changes(comparisons) > 0


def _count_breaking_changes(comparisons: Sequence[Comparison]) -> int:
    count = 0
    for comparison in comparisons:
        count += sum(change.is_breaking for change in comparison.changes)
    return count


def render_text(comparisons: Sequence[Comparison]) -> str:
    return _render("diff/report.txt.j2", comparisons)


def render_markdown(comparisons: Sequence[Comparison]) -> str:
    return _render("diff/report.md.j2", comparisons)


def _render(template: str, comparisons: Sequence[Comparison]) -> str:
    """Fill in a template. Unlike a generated file, a report belongs to no one spec."""
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("pdsgen.templates", "."),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
    )
    environment.filters.update(md=markdown, printable=escape_unprintable)
    report = environment.get_template(template).render(
        comparisons=[comparison for comparison in comparisons if comparison.changes],
        change_count=sum(len(comparison.changes) for comparison in comparisons),
        breaking_count=_count_breaking_changes(comparisons),
    )
    return report.rstrip("\n")


def render_json(comparisons: Sequence[Comparison]) -> str:
    changes = []
    for comparison in comparisons:
        for change in comparison.changes:
            entry = {
                "comparison": comparison.title,
                "place": change.place,
                "text": change.text,
                "effects": change.effects,
                "consequence": change.consequence,
                "breaking": change.is_breaking,
            }
            changes.append(entry)
    report = {"breaking": is_breaking(comparisons), "changes": changes}
    return json.dumps(report, indent=2, ensure_ascii=False)


FORMATS = {"text": render_text, "markdown": render_markdown, "json": render_json}
