"""Goes through all the parts of two revisions, and finds the changes in each."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from ..runtime.label import Measures, derive_value
from ..runtime.layout import INTEGER, Keyword, Layout, Pds4, TableLayout
from ..spec.effects import API, PROSE, READ, SAFE, VALIDATE, WRITE
from ..spec.model import Member, Revision
from . import rules
from .changes import Change
from .forecast import FIELDS_WITHOUT_BEARING
from .pairing import pair_members
from .row_rules import list_added_rules


def find_changes(old: Revision, new: Revision) -> Iterator[Change]:
    """Yield the changes in the order in which a report gives them."""
    yield from _compare_tables(old.layout, new.layout)
    yield from _apply_rules(rules.NAMING, old.layout.naming, new.layout.naming, place="name")
    for section in new.layout.sections:
        yield from _compare_section(section, old.layout, new.layout)
    yield from _apply_rules(rules.ABOUT, old.about, new.about, place="product")
    yield from _compare_pds4(old.layout, new.layout)
    yield from _compare_more_keywords(old.layout, new.layout)
    yield from _compare_marks(old.layout, new.layout)
    yield from _apply_rules(rules.DIMENSIONS, old.layout, new.layout, place="product")
    if old.title_page != new.title_page:
        yield Change("product", "title page changed", (PROSE,))
    if old.layout.plot != new.layout.plot:
        yield Change("product", "quick look changed", (SAFE,))


def _apply_rules(
    aspects: Iterable[rules.Aspect], old: object, new: object, place: str, subject: str = ""
) -> Iterator[Change]:
    """Yield a change for each aspect that differs. `subject` names the column or the keyword."""
    for aspect in aspects:
        if not aspect.has_changed(old, new):
            continue
        if effects := aspect.judge_change(old, new):
            text = f"{subject} {aspect.describe_change(old, new)}"
            change = Change(place, text.lstrip(), effects)
            if aspect.field in FIELDS_WITHOUT_BEARING:
                yield change
            else:
                yield change.about(subject or aspect.field)


# Tables


def _compare_tables(old: Layout, new: Layout) -> Iterator[Change]:
    for table in pair_members(old.tables, new.tables):
        if table.old is None:
            yield Change(table.name, f"table {table.name} added", (READ, API)).about("")
        elif table.new is None:
            yield Change(table.name, f"table {table.name} removed", (READ, API)).about("")
        else:
            yield from _apply_rules(rules.TABLE, table.old, table.new, place=table.name)
            yield from _compare_columns(table.old, table.new)
            yield from _compare_row_rules(table.name, old, new)


def _compare_columns(old: TableLayout, new: TableLayout) -> Iterator[Change]:
    place = new.name
    for column in pair_members(old.columns, new.columns):
        if column.old is None:
            yield Change(place, f"column {column.name} added", (READ, API)).about(column.name)
        elif column.new is None:
            yield Change(place, f"column {column.name} removed", (READ, API)).about(column.name)
        else:
            if column.old.name != column.name:
                text = f"column {column.old.name} renamed to {column.name}"
                yield Change(place, text, (VALIDATE,))
            yield from _apply_rules(rules.COLUMN, column.old, column.new, place, column.name)


def _compare_row_rules(table_name: str, old: Layout, new: Layout) -> Iterator[Change]:
    for rule in list_added_rules(table_name, old=new, new=old):
        yield Change(table_name, f"rule removed: {rule}", (SAFE,))
    for rule in list_added_rules(table_name, old, new):
        yield Change(table_name, f"rule added: {rule}", (VALIDATE,)).about(str(rule))


# The label, the name and the catalog


def _compare_section(section: str, old: Layout, new: Layout) -> Iterator[Change]:
    old_keywords = old.sections[section]
    new_keywords = new.sections[section]
    for keyword in pair_members(old_keywords, new_keywords):
        if keyword.new is None:
            yield Change(section, f"{keyword.name} removed", (VALIDATE, API)).about(keyword.name)
        elif keyword.old is None:
            effects = (SAFE,) if keyword.new.optional else (VALIDATE, API)
            yield Change(section, f"{keyword.name} added", effects).about(keyword.name)
        else:
            yield from _compare_keyword(section, keyword.old, keyword.new)
            yield from _compare_derived_value(section, keyword.old, keyword.new, old, new)

    # The order of a name's parts is in its pattern, which has a rule of its own.
    if section != "name" and _is_reordered(old_keywords, new_keywords):
        yield Change(section, "order changed", (WRITE,))


def _compare_keyword(section: str, old: Keyword, new: Keyword) -> Iterator[Change]:
    if old.name != new.name:
        yield Change(section, f"{old.name} renamed to {new.name}", (VALIDATE,))
    aspects = rules.NAME_PART if section == "name" else rules.KEYWORD
    yield from _apply_rules(aspects, old, new, section, new.name)


def _compare_derived_value(
    section: str, old: Keyword, new: Keyword, old_layout: Layout, new_layout: Layout
) -> Iterator[Change]:
    """Notice that the same relation gives another value, as RECORD_BYTES does when rows grow."""
    if old.equals is None or old.equals != new.equals:
        return
    old_value = derive_value(old, Measures(old_layout))
    new_value = derive_value(new, Measures(new_layout))
    if old_value == new_value:
        return
    if new.type == INTEGER:
        yield Change(section, f"{new.name}: {old_value} → {new_value} (derived)", (VALIDATE,))
    else:
        yield Change(section, f"{new.name} changed (derived)", (VALIDATE,))


def _is_reordered(old_keywords: Sequence[Keyword], new_keywords: Sequence[Keyword]) -> bool:
    """Say whether the keywords that both revisions have stand in another order."""
    old_names = [keyword.name for keyword in old_keywords]
    new_names = [keyword.name for keyword in new_keywords]
    old_order = [name for name in old_names if name in new_names]
    new_order = [name for name in new_names if name in old_names]
    return old_order != new_order


def _compare_more_keywords(old: Layout, new: Layout) -> Iterator[Change]:
    if new.has_more_keywords and not old.has_more_keywords:
        yield Change("label", "more keywords allowed", (SAFE,))
    elif old.has_more_keywords and not new.has_more_keywords:
        yield Change("label", "more keywords no longer allowed", (VALIDATE,))


# The product as a whole


def _compare_pds4(old: Layout, new: Layout) -> Iterator[Change]:
    if _remove_title(old.pds4) != _remove_title(new.pds4):
        effects = (WRITE,) if new.pds4 else (API,)
        yield Change("pds4", "PDS4 section changed", effects)


def _remove_title(pds4: Pds4 | None) -> Pds4 | None:
    """The title is the product's, and has been compared as that."""
    return replace(pds4, title="") if pds4 else None


def _compare_marks(old: Layout, new: Layout) -> Iterator[Change]:
    before = _describe_marks(old)
    after = _describe_marks(new)
    if before == after:
        return
    old_demands = _collect_mark_demands(old)
    demands_differ = bool(old_demands) and old_demands != _collect_mark_demands(new)
    is_edit_of_one_revision = old.revision == new.revision
    effects = (READ,) if is_edit_of_one_revision and demands_differ else (SAFE,)
    marked = [Member(mark.section, new.marked_keyword(mark).name) for mark in new.marks]
    subjects = (Member("product", ""), *marked)
    yield Change("product", f"marks: {before} → {after}", effects, subjects=subjects)


def _describe_marks(layout: Layout) -> str:
    descriptions = [f"{layout.marked_keyword(mark).name} {mark}" for mark in layout.marks]
    return ", ".join(descriptions) or "none"


def _collect_mark_demands(layout: Layout) -> set[object]:
    """Collect the values that a revision's products must have, or must have reached.

    The values that they must not have are left out. An added revision's mark shuts the revisions
    before it out of some values, which is its purpose and breaks nothing.
    """
    demanding = [mark for mark in layout.marks if mark.one_of or mark.start]
    return {(mark.attribute, mark.one_of, mark.start) for mark in demanding}
