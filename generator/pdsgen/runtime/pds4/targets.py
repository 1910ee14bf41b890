"""Finds what a product observed, and the type that PDS4 gives to such a target."""

from ..layout import Layout, Pds4, Pds4Context, find_target_type

_NO_TARGET_WORDS = ("N/A", "UNK", "NULL", "")


def choose_target(layout: Layout, pds4: Pds4, stated_name: object) -> Pds4Context:
    """Return the spec's target, unless products may differ in theirs and this one does."""
    assert pds4.target
    keyword = layout.keyword("TARGET_NAME")
    may_differ = keyword is not None and keyword.is_free
    if not may_differ or not isinstance(stated_name, str):
        return pds4.target
    if stated_name.upper() in (pds4.target.name.upper(), *_NO_TARGET_WORDS):
        return pds4.target

    target_type = find_target_type(stated_name)
    if target_type is None:
        raise ValueError(
            f'the label has TARGET_NAME = "{stated_name}", whose PDS4 type is not known; the '
            f'"target" under "pds4" in the spec is {pds4.target.name}'
        )
    return Pds4Context(stated_name, target_type)
