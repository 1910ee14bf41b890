"""Renders a template of the package, and gives it what it cannot do by itself.

A template cannot tell where a long line must break, or in what order a linter wants names. For
these it calls the functions that `render_module` lists.
"""

import re
from collections.abc import Iterable
from typing import Any

from ...spec.model import Spec
from ..literals import spell_string, spell_value
from ..rendering import render

_LONGEST_IMPORT_LINE = 88  # the default of formatters, so that a user's project accepts it too


def render_module(template: str, spec: Spec, **context: Any) -> str:
    return render(
        f"python/{template}",
        spec,
        spell_string=spell_string,
        assign=_spell_assignment,
        keyword_argument=_spell_keyword_argument,
        import_from=_spell_import,
        sort_naturally=_sort_naturally,
        **context,
    )


def _spell_assignment(name: str, value: Any, indent: int = 0) -> str:
    lead = f"{name} = "
    return lead + spell_value(value, indent, beside=len(lead))


def _spell_keyword_argument(name: str, value: Any, indent: int) -> str:
    """Spell an argument that has a line of its own, and leave room for the comma after it."""
    lead = f"{name}="
    return lead + spell_value(value, indent, beside=len(lead) + len(","))


def _spell_import(module: str, names: Iterable[str]) -> str:
    ordered = sorted(names, key=_rank_for_import)
    one_line = f"from {module} import {', '.join(ordered)}"
    if len(one_line) <= _LONGEST_IMPORT_LINE:
        return one_line
    # The last comma keeps import sorters from joining the lines, whatever their line length.
    lines = [f"    {name}," for name in ordered]
    return "\n".join([f"from {module} import (", *lines, ")"])


def _rank_for_import(name: str) -> tuple[int, list[str | int]]:
    """Rank a name as import sorters do: constants before classes, and then without case."""
    is_constant = name.isupper() and len(name) > 1
    group = 0 if is_constant else 1
    return group, _split_at_numbers(name.lower())


def _sort_naturally(names: Iterable[str]) -> list[str]:
    """Sort names so that Band2 comes before Band10."""
    return sorted(names, key=_split_at_numbers)


def _split_at_numbers(name: str) -> list[str | int]:
    """Split "Band10a" into "Band", 10 and "a"."""
    parts = re.split(r"(\d+)", name)
    return [int(part) if part.isdigit() else part for part in parts]
