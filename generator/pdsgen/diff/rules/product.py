"""The rules for how a product's files are named, and for what the spec says about the product."""

from itertools import combinations

from ...runtime.layout import Layout, Naming, SharedDimension
from ...spec.effects import API, PROSE, READ, SAFE, VALIDATE, Effects
from .aspect import Aspect


def _judge_pattern(old: Naming, new: Naming) -> Effects:
    return (VALIDATE,) if new.has_rule else (SAFE,)


def _make_suffix_rule(field: str, title: str) -> Aspect:
    def judge_suffix(old: Naming, new: Naming) -> Effects:
        # If there were files with the old suffix, they are no longer found.
        return (READ,) if getattr(old, field) else (SAFE,)

    return Aspect(field, title, judge_suffix)


NAMING = (
    Aspect("pattern", "file names", _judge_pattern),
    _make_suffix_rule("label", "label suffix"),
    _make_suffix_rule("catalog", "catalog suffix"),
    _make_suffix_rule("data_set", "data set suffix"),
    _make_suffix_rule("thumbnail", "thumbnail suffix"),
)


def _judge_dimensions(old: Layout, new: Layout) -> Effects:
    """Datasets change in any case. Files may fail where more is asked of their numbers of rows."""
    if _list_conditions(new) <= _list_conditions(old):
        return (API,)
    return (VALIDATE, API)


def _list_conditions(layout: Layout) -> set[frozenset[str]]:
    """Give each pair of tables that need equally many rows, and each table that needs one row."""
    conditions = {frozenset([table]) for table in layout.one_row_tables}
    for dimension in layout.dimensions:
        conditions |= {frozenset(pair) for pair in combinations(dimension.rows, 2)}
    return conditions


def _describe_dimensions(layout: Layout) -> tuple[str, ...]:
    return tuple(sorted(_describe_dimension(dimension) for dimension in layout.dimensions))


def _describe_dimension(dimension: SharedDimension) -> str:
    counted = "rows" if dimension.rows else "items"
    tables = ", ".join(sorted(dimension.rows or dimension.items))
    coordinate = f"; coordinate {'/'.join(dimension.coordinate)}" if dimension.coordinate else ""
    return f"{dimension.name} ({counted} of {tables}{coordinate})"


DIMENSIONS = (Aspect("dimensions", "dimensions", _judge_dimensions, get=_describe_dimensions),)

ABOUT = (
    Aspect("title", "product title", (PROSE,)),
    Aspect("name", "product name", (PROSE,)),
    Aspect("id", "product id", (PROSE,)),
    Aspect("level", "product level", (PROSE,)),
    Aspect("data_type", "product data type", (PROSE,)),
    Aspect("description", "product description", (PROSE,), show=None),
    Aspect("source", "product source", (PROSE,), show=None),
    Aspect("notes", "product notes", (PROSE,), show=None),
)
