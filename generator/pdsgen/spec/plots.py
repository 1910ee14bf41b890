"""Resolves a spec's `plot` section, which lists the panels of the quick look."""

from ..runtime.layout import TEXT, TIME, Column, ColumnPath, Keyword, Layout, Panel
from .nodes import Node
from .references import References, TableColumn
from .values import LIST


def resolve_panels(references: References, root: Node, layout: Layout) -> tuple[Panel, ...]:
    """Resolve the panels. One is left out of the revisions that lack its columns."""
    panels = []
    for node in root.get_list("plot"):
        if node.is_damaged:
            continue
        if panel := _resolve_panel(references, node, layout):
            panels.append(panel)
    return tuple(panels)


def _resolve_panel(references: References, node: Node, layout: Layout) -> Panel | None:
    scope = references.scope
    y_name = scope.get(node, "y")
    x_name = scope.get(node, "x")
    keyword_name = scope.get(node, "mark")
    y = references.find_column_or_array(y_name, may_be_absent=True) if y_name else None
    x = references.find_column_or_array(x_name, may_be_absent=True) if x_name else None
    keyword = references.find_keyword(keyword_name, may_be_absent=True) if keyword_name else None
    if y is None or (x_name and x is None):
        return None

    x_column = x.column if x else None
    if not _can_be_drawn(y, x):
        message = "a panel draws a number against a number or time of the same table"
        scope.problems.add(node, message)
    elif x and x.column.items != y.column.items:
        message = f"{x.column.name} and {y.column.name} must have equally many items, or none"
        scope.problems.add(node, message)
    elif keyword and not _fits_on_axis(keyword, x_column or _find_coordinate(layout, y)):
        scope.problems.add(node.value["mark"], f"{keyword.name} cannot be placed on the x axis")
    return Panel(
        table=y.table.name,
        y=y.column.name,
        x=x_column.name if x_column else None,
        mark=keyword.key if keyword else None,
        leave_out=_resolve_flags(references, node, y, layout),
    )


def _find_coordinate(layout: Layout, y: TableColumn) -> Column | None:
    dimension = layout.find_item_dimension(y.table.name, y.column)
    if dimension is None or dimension.coordinate is None:
        return None
    table_name, column_name = dimension.coordinate
    return layout.table(table_name).by_name.get(column_name)


def _resolve_flags(
    references: References, node: Node, y: TableColumn, layout: Layout
) -> tuple[ColumnPath, ...]:
    """Resolve `leave_out`, without the flags that this revision lacks."""
    problems = references.scope.problems
    shared_rows = layout.find_row_dimension(y.table.name)
    tables_with_same_rows = shared_rows.rows if shared_rows else (y.table.name,)
    paths = []
    for reference in references.scope.get_list(node, "leave_out"):
        flag = references.find_column_or_array(reference, may_be_absent=True)
        if flag is None:
            continue
        if not flag.column.kind.is_number or flag.column.items != y.column.items:
            message = f"{flag.column.name} must be a number, with as many items as {y.column.name}"
            problems.add(reference, message)
        elif flag.table.name not in tables_with_same_rows:
            message = f'{flag.table.name} and {y.table.name} must share "rows" under "dimensions"'
            problems.add_if_first(reference, message)
        paths.append(flag.path)
    return tuple(paths)


def _can_be_drawn(y: TableColumn, x: TableColumn | None) -> bool:
    if not y.column.kind.is_number:
        return False
    if x is None:  # it is drawn against the row's number
        return True
    return x.table is y.table and x.column.kind != TEXT


def _fits_on_axis(keyword: Keyword, axis: Column | None) -> bool:
    if keyword.type in (TEXT, LIST):
        return False
    is_time = keyword.type == TIME
    axis_is_time = axis is not None and axis.kind == TIME
    return is_time == axis_is_time
