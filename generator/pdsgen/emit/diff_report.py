"""What `pdsgen diff` prints: comparisons as text, Markdown or JSON."""

import json
from collections.abc import Sequence

from ..diff.compare import Comparison
from ..runtime.base import escape_unprintable
from .escape import markdown


def is_breaking(comparisons: Sequence[Comparison]) -> bool:
    return any(change.is_breaking for each in comparisons for change in each.changes)


def _verdict(comparisons: Sequence[Comparison]) -> str:
    changes = [change for each in comparisons for change in each.changes]
    breaking = sum(change.is_breaking for change in changes)
    return f"{len(changes)} change(s), {breaking or 'none'} breaking." if changes else "No change."


def as_text(comparisons: Sequence[Comparison]) -> str:
    lines = []
    for each in (each for each in comparisons if each.changes):
        lines.append(each.title)
        for change in each.changes:
            mark = "!" if change.is_breaking else " "
            lines.append(f"{mark} [{change.place}] {change.text} ({change.consequence})")
    return "\n".join(map(escape_unprintable, [*lines, _verdict(comparisons)]))


def as_markdown(comparisons: Sequence[Comparison]) -> str:
    lines = []
    for each in (each for each in comparisons if each.changes):
        lines += [f"### {markdown(each.title)}", "", "| Where | Change | Effect |", "|---|---|---|"]
        for change in each.changes:
            effect = ("**Breaking:** " if change.is_breaking else "") + change.consequence
            lines.append(f"| {markdown(change.place)} | {markdown(change.text)} | {effect} |")
        lines.append("")
    return "\n".join([*lines, _verdict(comparisons)])


def as_json(comparisons: Sequence[Comparison]) -> str:
    changes = [
        {
            "comparison": each.title,
            "place": change.place,
            "text": change.text,
            "effects": change.effects,
            "consequence": change.consequence,
            "breaking": change.is_breaking,
        }
        for each in comparisons
        for change in each.changes
    ]
    return json.dumps(
        {"breaking": is_breaking(comparisons), "changes": changes}, indent=2, ensure_ascii=False
    )


FORMATS = {"text": as_text, "markdown": as_markdown, "json": as_json}
