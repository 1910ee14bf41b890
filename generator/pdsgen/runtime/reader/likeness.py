"""Whether two revisions would treat the same files alike. Only their layouts are compared."""

from ..layout import Keyword, Layout, Naming, Relation, list_differently_read, pair_columns


def are_read_alike(one: Layout, other: Layout) -> bool:
    """Say whether both revisions would get the same values from the same files."""
    if _list_row_structures(one) != _list_row_structures(other):
        return False
    return not list_disputed_names(one, other)


def list_disputed_names(old: Layout, new: Layout) -> list[str]:
    """Name the columns and keywords to which two revisions can give other values from one file.

    A read may find a product ambiguous over these, so `pdsgen diff` warns of the same ones.
    """
    names = list_differently_read(old, new)
    for old_column, new_column in pair_columns(old, new):
        if old_column.kind != new_column.kind:
            names.append(new_column.name)
    names += _list_unshared_columns(old, new)
    names += _list_unshared_columns(new, old)
    names += [part.name for part in list_moved_parts(old.naming, new.naming)]
    return list(dict.fromkeys(names))


def list_moved_parts(old: Naming, new: Naming) -> list[Keyword]:
    """List the parts of the file name that have changed places with one another."""
    if old.pattern == new.pattern:
        return []
    old_order = _order_shared_parts(old, new)
    new_order = _order_shared_parts(new, old)
    pairs = zip(old_order, new_order, strict=True)
    return [new_part for old_part, new_part in pairs if old_part.attribute != new_part.attribute]


def _order_shared_parts(naming: Naming, other: Naming) -> list[Keyword]:
    """List the parts that the other revision has too, as they stand in the name."""
    other_attributes = {part.attribute for part in other.parts}
    shared = [part for part in naming.parts if part.attribute in other_attributes]
    return sorted(shared, key=lambda part: naming.pattern.find("{" + part.name + "}"))


def _list_unshared_columns(layout: Layout, other: Layout) -> list[str]:
    """Name the columns that the other revision lacks, in the tables that both have."""
    other_tables = {table.name: table for table in other.tables}
    names = []
    for table in layout.tables:
        other_table = other_tables.get(table.name)
        if other_table is None or other_table.columns is table.columns:
            continue
        for column in table.columns:
            if column.attribute not in other_table.by_attribute:
                names.append(column.name)
    return names


def are_checked_alike(one: Layout, other: Layout) -> bool:
    """Say whether both revisions hold a product to the same checks, once its rows are read."""
    return (
        _list_table_checks(one) == _list_table_checks(other)
        and _list_column_checks(one) == _list_column_checks(other)
        and _collect_relations(one) == _collect_relations(other)
    )


# Each of the next three gathers values that are only ever compared as a whole.


def _list_row_structures(layout: Layout) -> list[object]:
    return [
        (table.name, table.encoding, table.delimiter, table.template, len(table.header))
        for table in layout.tables
    ]


def _list_table_checks(layout: Layout) -> list[object]:
    return [(table.rules, table.line_ending) for table in layout.tables]


def _list_column_checks(layout: Layout) -> list[object]:
    checks: list[object] = []
    for table in layout.tables:
        for column in table.columns:
            checks.append((column.format, column.loose, column.missing, column.range, column.codes))
    return checks


def _collect_relations(layout: Layout) -> set[tuple[str, Relation]]:
    relations = set()
    for keywords in layout.sections.values():
        for keyword in keywords:
            if keyword.equals:
                relations.add((keyword.key, keyword.equals))
    return relations
