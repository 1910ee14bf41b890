"""Telling which columns a user has asked for."""

from collections.abc import Iterable

from ..layout import Layouts, TableLayout, find_table_revisions


def resolve_column_names(
    layouts: Layouts, table: TableLayout, columns: Iterable[str] | None
) -> set[str] | None:
    """Return the names that the columns have in this table, or None for all. Raises ValueError."""
    if columns is None:
        return None
    requested = [columns] if isinstance(columns, str) else list(columns)
    available = f"{table.name} has {', '.join(table.by_name)}"
    if not requested:
        raise ValueError(f"no column is asked for; {available}")

    names_by_alias = _map_aliases_to_names(layouts, table)
    for alias in requested:
        if alias not in names_by_alias:
            raise ValueError(f"no column {alias!r}; {available}")
    return {names_by_alias[alias] for alias in requested}


def _map_aliases_to_names(layouts: Layouts, table: TableLayout) -> dict[str, str]:
    """Map each column's attribute, and its name in any revision, to its name in this table."""
    names_by_alias = {}
    for revision in find_table_revisions(list(layouts.values()), table.name):
        for column in revision.columns:
            if column.attribute in table.by_attribute:
                name = table.by_attribute[column.attribute].name
                names_by_alias[column.name] = name
                names_by_alias[column.attribute] = name
    return names_by_alias
