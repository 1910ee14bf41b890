"""Follows a flag's codes from one revision to another.

A code goes to the one that has its name. Where a spec has `recode`, a name becomes another on the
way. `Column.recode_steps` lists each such step so far, so the steps between two revisions are those
that only the later one lists.
"""

from typing import Any

from .columns import Column, Pairs


def changes_codes(old: Column, new: Column) -> bool:
    """Say whether both revisions have codes, and not the same ones."""
    if not old.codes or not new.codes:
        return False
    return set(old.codes) != set(new.codes) or old.recode_steps != new.recode_steps


def convert_code(old: Column, new: Column, code: Any) -> Any:
    """Return what a code becomes in another revision. Raises ValueError unless just one suits."""
    old_name = dict(old.codes).get(code)
    if old_name is None:
        # A code without a name is carried as it is, unless it would gain one.
        if code not in dict(new.codes):
            return code
        raise ValueError(f"{old.name} holds {code!r}, which has no code in the other revision")

    held = f"{old.name} holds {code!r} ({old_name})"
    counterparts = _find_counterparts(old, new, old_name)
    if not counterparts:
        raise ValueError(
            f"{held}, which has no code in the other revision; "
            'if one stands for it, say so in the spec, with "recode"'
        )
    if len(counterparts) > 1:
        choices = " or ".join(f"{other!r} ({name})" for other, name in counterparts)
        raise ValueError(f"{held}, which could be {choices} in the other revision")
    new_code, _ = counterparts[0]
    return new_code


def list_codes_with_other_meaning(old: Column, new: Column) -> list[Any]:
    """List the codes that both revisions have, but for different things."""
    old_names = dict(old.codes)
    differing = []
    for code, name in new.codes:
        if code not in old_names:
            continue
        old_name = old_names[code]
        forward = [other for other, _ in _find_counterparts(old, new, old_name)]
        backward = [other for other, _ in _find_counterparts(new, old, name)]
        keeps_name = name == old_name and code in forward and code in backward
        is_only_reworded = forward == [code] and backward == [code]
        if not keeps_name and not is_only_reworded:
            differing.append(code)
    return differing


def _find_counterparts(old: Column, new: Column, old_name: str) -> list[tuple[Any, str]]:
    """Find the other revision's codes, with their names, that one name leads to."""
    names = {old_name}
    for step in new.recode_steps[len(old.recode_steps) :]:
        names = _rename(names, step)
    for step in reversed(old.recode_steps[len(new.recode_steps) :]):
        names = _undo_renaming(names, step)
    return [(code, name) for code, name in new.codes if name in names]


def _rename(names: set[str], step: Pairs) -> set[str]:
    later_names = dict(step)
    return {later_names.get(name, name) for name in names}


def _undo_renaming(names: set[str], step: Pairs) -> set[str]:
    """Find every name that a step turns into one of these."""
    renamed = {earlier for earlier, later in step if later in names}
    left_alone = names - dict(step).keys()
    return renamed | left_alone
