"""Editing the label that was read. Only the statements whose values have changed are touched."""

from collections.abc import Mapping

from ..label import (
    LabelObject,
    find_block,
    find_objects,
    gather_label_statements,
    keywords,
    read_count,
)
from ..layout import Keyword, Layout, TableLayout, Values
from ..odl import Document, Statement, edit_statement, wrap
from ..reader import Original
from .label_content import LabelContent
from .values import is_identical

_ASSUMED_NAME_WIDTH = 36
"""The characters of a line that are taken to be used by `NAME = `, when a value is wrapped."""


def edit_label(
    document: Document, layout: Layout, original: Original, content: LabelContent
) -> bytes:
    """Change the stored label's `document` to say `content`, and return its text."""
    objects = find_objects(document, layout.tables)
    first_table = objects[layout.tables[0].name]

    changes = _spell_changes(layout, content.values, original.values["label"] or {})
    statements = gather_label_statements(document, objects, layout)
    _edit_keywords(document, changes, statements, first_table)
    for name, record_spelling in content.record_keywords.items():
        if record_spelling and record_spelling != statements[name].text.upper():
            statements[name].respell(record_spelling)

    for object_name, spelling in content.pointers.items():
        pointer = objects[object_name].pointer
        if pointer:
            pointer.respell(spelling)

    for table in layout.tables:
        row_count = _choose_row_count(table, objects[table.name], original, content)
        if row_count is not None:
            _edit_row_count(table, objects[table.name], row_count, first_table)
    return bytes(document)


def _choose_row_count(
    table: TableLayout, table_object: LabelObject, original: Original, content: LabelContent
) -> int | None:
    """Choose the ROWS to write, or None to leave it. It must suit the pointer, old or new."""
    place = original.places[table.name]
    row_count = content.row_counts.get(table.name)
    stated_count = read_count(table_object.block.statements.get("ROWS"))
    surplus = 0
    if stated_count is not None and place.rows is not None:
        surplus = stated_count - place.rows

    has_new_pointer = table.name in content.pointers
    if row_count is None:
        return place.rows if has_new_pointer and surplus else None
    if has_new_pointer:
        return row_count
    if table.rows_off_by and len(table.miscounts) > 1:
        # With a right ROWS and a wrong pointer, a read might not tell which of them is wrong.
        return max(row_count + surplus, 0)
    # Some labels point to the header lines, and count them in ROWS. A new pointer skips them.
    return row_count + place.header_rows


def _spell_changes(
    layout: Layout, values: Values, stored_values: Values
) -> list[tuple[Keyword, str | None]]:
    """List each changed keyword with its new spelling, or with None if it is to be removed."""
    changes: list[tuple[Keyword, str | None]] = []
    for keyword in layout.label:
        if keyword.name.startswith("^"):
            continue  # Pointers are spelled from where their objects lie.
        value = values[keyword.attribute]
        if is_identical(value, stored_values.get(keyword.attribute)):
            continue
        if value is None:
            changes.append((keyword, keywords.spell_absence(keyword)))
        else:
            spelling = wrap(keywords.spell(keyword, value), _ASSUMED_NAME_WIDTH)
            changes.append((keyword, spelling))
    return changes


def _edit_keywords(
    document: Document,
    changes: list[tuple[Keyword, str | None]],
    statements: Mapping[str, Statement],
    first_table: LabelObject,
) -> None:
    lines_of_new_blocks: dict[tuple[str, str], list[str]] = {}
    for keyword, spelling in changes:
        statement = statements.get(keyword.key)
        if keyword.within is None:
            for repeat in _find_repeats(statement, first_table):
                edit_statement(document, repeat, keyword.name, spelling)
            edit_statement(document, statement, keyword.name, spelling)
        elif block := find_block(document, keyword.within):
            edit_statement(block, statement, keyword.name, spelling)
        else:
            lines = lines_of_new_blocks.setdefault(keyword.within, [])
            lines.append(f"  {keyword.name} = {spelling}\n")

    for (block_kind, block_name), lines in lines_of_new_blocks.items():
        # A block is added as one statement, GROUP = ..., whose value runs on to its END_GROUP.
        text = f"{block_name}\n{''.join(lines)}END_{block_kind} = {block_name}"
        edit_statement(document, statement=None, name=block_kind, raw=text)


def _find_repeats(statement: Statement | None, table: LabelObject) -> list[Statement]:
    """Find the other statements that repeat this one, as a FILE object repeats the label's."""
    if statement is None:
        return []
    repeats = []
    for scope in table.scopes:
        for other in scope.items:
            if not isinstance(other, Statement) or other is statement:
                continue
            if other.name == statement.name and other.raw == statement.raw:
                repeats.append(other)
    return repeats


def _edit_row_count(
    table: TableLayout, table_object: LabelObject, row_count: int, first_table: LabelObject
) -> None:
    stated_rows = table_object.block.statements.get("ROWS")
    if stated_rows is None:
        if table.is_listed:
            raise ValueError(
                f"the label's {table.name} has no ROWS of its own to update; write a dialect"
            )
        return
    stated_count = read_count(stated_rows)
    if stated_count == row_count:
        return

    # The spec's keywords describe the first table's file. Another FILE object has a FILE_RECORDS
    # that no keyword covers, so it follows ROWS if the two were equal.
    innermost_scope = table_object.scopes[0]
    if innermost_scope not in first_table.scopes:
        stated_records = innermost_scope.statements.get("FILE_RECORDS")
        if stated_records and read_count(stated_records) == stated_count:
            stated_records.respell(str(row_count))
    stated_rows.respell(str(row_count))
