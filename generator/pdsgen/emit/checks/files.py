"""The checks of a product's files, and of their name."""

from collections.abc import Mapping
from typing import Any

from ...runtime.label import describe_relation
from ...runtime.layout import INTEGER, TEXT, Keyword, Layout, Naming, names
from ...spec.model import Revision
from ..literals import Call
from .edits import make_edit
from .model import Check
from .wrong_values import choose_other_value

_UNKNOWN_KEYWORD = "X_Y_Z"
_BAD_STEM = "="


def list_file_checks(layout: Layout) -> list[Check]:
    main_table = layout.tables[0]
    pointer = f"^{main_table.pointer or main_table.name}"
    delete_table = make_edit("delete_file", main_table.file_suffix)
    point_outside = make_edit("set_label", pointer, '"../X"')
    checks = [
        Check.general("file-missing", "table file", delete_table),
        Check.general("bad-pointer", "pointer", point_outside),
    ]
    if not layout.has_more_keywords:
        add_to_label = make_edit("set_label", _UNKNOWN_KEYWORD, "1")
        checks.append(Check.general("keyword-unknown", "label", add_to_label))
    if layout.catalog:
        delete_catalog = make_edit("delete_file", layout.naming.catalog)
        add_to_catalog = make_edit("set_catalog", _UNKNOWN_KEYWORD, "1")
        checks.append(Check.general("catalog-missing", "catalog file", delete_catalog))
        checks.append(Check.general("keyword-unknown", "catalog", add_to_catalog))
    return checks


def list_name_checks(revision: Revision) -> list[Check]:
    naming = revision.layout.naming
    if not naming.has_rule:
        return []
    sentence = f"Names have the form {names.describe(naming)}."
    checks = [Check("bad-name", "name", sentence, make_edit("rename", _BAD_STEM))]

    values = revision.sample.values["name"] or {}
    for part in naming.parts:
        if part.equals:
            sentence = f"The name's {part.name} is {describe_relation(part.equals)}."
            edit = _change_part(naming, part, values)
            checks.append(Check("mismatch", f"name {part.name}", sentence, edit))
    return checks


def _change_part(naming: Naming, part: Keyword, values: Mapping[str, Any]) -> Call | None:
    """Return the edit that changes one part of the name, or None if no such name can be spelled."""
    other_value = _choose_other_part_value(part, values[part.attribute])
    try:
        stem = names.build_stem(naming, {**values, part.attribute: other_value})
    except ValueError:
        return None
    return make_edit("rename", stem)


def _choose_other_part_value(part: Keyword, value: Any) -> Any:
    """Return another value that takes no more room in the name."""
    for _, coded_value in part.codes:
        if coded_value != value:
            return coded_value
    if part.type == TEXT:
        return "Y" * len(value)
    if part.type == INTEGER:
        # Either step changes only the last digit: 8 becomes 9, and 9 becomes 8 and not 10.
        is_even = value % 2 == 0
        return value + 1 if is_even else value - 1
    return choose_other_value(part, [value])
