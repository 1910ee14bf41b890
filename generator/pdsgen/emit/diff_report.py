"""Makes what `pdsgen diff` prints. Its text and its Markdown are in `templates/diff`."""

import json
from collections.abc import Sequence

from ..diff.compare import Comparison
from .rendering import fill_template


def is_breaking(comparisons: Sequence[Comparison]) -> bool:
    return _count_breaking_changes(comparisons) > 0


def _count_breaking_changes(comparisons: Sequence[Comparison]) -> int:
    count = 0
    for comparison in comparisons:
        count += sum(change.is_breaking for change in comparison.changes)
    return count


def render_text(comparisons: Sequence[Comparison]) -> str:
    return _render("diff/report.txt", comparisons)


def render_markdown(comparisons: Sequence[Comparison]) -> str:
    return _render("diff/report.md", comparisons)


def _render(template: str, comparisons: Sequence[Comparison]) -> str:
    report = fill_template(
        template,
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
    report = {
        "breaking": is_breaking(comparisons),
        "changes": changes,
        "programs": _list_forecasts(comparisons, about="programs"),
        "convert": _list_forecasts(comparisons, about="convert"),
    }
    return json.dumps(report, indent=2, ensure_ascii=False)


def _list_forecasts(comparisons: Sequence[Comparison], about: str) -> list[dict[str, str]]:
    entries = []
    for comparison in comparisons:
        for forecast in comparison.forecasts:
            if forecast.outcome.about != about:
                continue
            entry = {
                "comparison": comparison.title,
                "place": forecast.subject.owner,
                "name": forecast.subject.name,
                "outcome": forecast.outcome.name,
                "reason": forecast.reason,
            }
            entries.append(entry)
    return entries


FORMATS = {"text": render_text, "markdown": render_markdown, "json": render_json}
