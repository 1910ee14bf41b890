"""Resolves one column of a table: its name, its place in the row, and what its values mean."""

from dataclasses import replace

from ..runtime.base import frozen, limits
from ..runtime.label import normalize_name
from ..runtime.layout import BinaryInteger, Cell, Column, parse_format
from .attributes import claim_attribute
from .cells import TableSettings, resolve_cell, resolve_fills, resolve_missing_words
from .change_keys import read_carry_over
from .column_keys import PLAIN_KEYS
from .measures import list_changes, read_column_measure
from .model import Member
from .nodes import Node, join_words
from .row import Row
from .scope import Scope
from .unit_changes import resolve_conversion
from .values import check_label_value, read_gap, read_range

_KEYS_OF_FIXED_PLACES = ("before", "start", "between", "item_offset", "groups", "quoted")


@frozen
class _Packing:
    """How many items a column has, and how it packs them. The fields are those of `Column`."""

    items: int | None
    groups: tuple[int, int] | None
    bits: tuple[int, int] | None
    bit_offset: int | None
    mask: int | None
    part_of: str | None


@frozen
class _Placement:
    offset: int
    """The column's first byte, from 0."""
    item_step: int
    """The bytes from the start of one item to that of the next."""
    before: str
    """The text before its first item."""
    between: str
    """The text between its items."""


def add_column(scope: Scope, table: TableSettings, node: Node, row: Row) -> Column | None:
    """Resolve a column and add it to the row. Return None if a mistake leaves no column."""
    name_node = scope.require(node, "name")
    cell = resolve_cell(scope, table, node)
    if name_node is None or cell is None:
        return None
    name = join_words(name_node.text)
    check_label_value(scope, name_node)
    if any(normalize_name(name) == normalize_name(other.name) for other in row.columns):
        scope.problems.add(name_node, f"a second column {name}; name it {name}_2, as a read does")
        return None

    packing = _resolve_packing(scope, table, node, name, cell)
    placement = _resolve_placement(scope, table, node, row, cell, packing)
    if _exceeds_limits(placement, packing):
        message = f"{name} takes the row past the limit of {limits.ROW_BYTES} bytes"
        raise scope.problems.fatal(name_node, message)
    scale, scaling_offset = _resolve_scaling(scope, node, name_node, cell)
    attribute = claim_attribute(
        scope,
        node,
        Member(table.name, name),
        place=name_node,
        role="column",
        value_type=_describe_type(cell),
        first_name=scope.list_names(node)[0],
    )
    member = Member(table.name, attribute)
    previous = scope.history.columns.get(member)
    changes = list_changes(scope, node, member, read_column_measure)
    carry_over = read_carry_over(scope, node, name, changes)
    field = len(row.columns) + 1 if table.delimiter else None
    width = cell.width if _is_padded(cell, packing) else None
    has_separate_items = packing.items and not packing.bit_offset

    column = Column(
        name=name,
        attribute=attribute,
        start=placement.offset + 1,
        field=field,
        format=cell.format,
        width=width,
        loose=cell.loose,
        quoted=cell.quoted,
        exponent=cell.exponent,
        items=packing.items,
        item_offset=placement.item_step if has_separate_items else None,
        groups=packing.groups,
        bits=packing.bits,
        bit_offset=packing.bit_offset,
        mask=packing.mask,
        part_of=packing.part_of,
        fills=resolve_fills(scope, node, name, cell),
        missing=resolve_missing_words(scope, table, node, name, cell),
        range=read_range(scope, node, Member(table.name, name), cell.kind.is_number),
        scale=scale,
        offset=scaling_offset,
        unit=read_column_measure(scope, node).unit or None,
        conversion=resolve_conversion(scope, node, member, name, changes, carry_over),
        carry_over=carry_over,
        earlier_recodes=previous.recode_steps if previous else (),
        description=scope.get_prose(node, "description"),
    )
    for key in PLAIN_KEYS:
        column = replace(column, **{key.name: key.load(scope, node, column, previous)})
    scope.history.columns[member] = column

    for overlap in row.add(column, placement.before, placement.between):
        scope.problems.add(scope.get(node, "start") or name_node, overlap)
    return column


def _resolve_packing(
    scope: Scope, table: TableSettings, node: Node, name: str, cell: Cell
) -> _Packing:
    """Read the keys on items and bits. One that is refused counts as not given."""

    def refuse(key: str, cause: str) -> None:
        if given := scope.get(node, key):
            scope.problems.add(given, f'"{key}" of {name} {cause}')

    items = scope.get_integer(node, "items")
    if items == 1:
        scope.problems.add(node.value["items"], f'{name} has one cell in a row; leave "items" out')
    bits = cell.bits if isinstance(cell, BinaryInteger) else None
    mask = cell.mask if isinstance(cell, BinaryInteger) else None
    bit_offset = scope.get_integer(node, "bit_offset")

    groups = scope.get_two_integers(node, "groups")
    if table.delimiter:
        for key in _KEYS_OF_FIXED_PLACES:
            refuse(key, "has no meaning in a delimited table")
        groups = None
    elif groups and (bit_offset or not _makes_equal_groups(items, groups)):
        refuse("groups", "must part the items into equal groups of two or more")
        groups = None

    if bit_offset and not _bit_items_fit(cell, bits, items, bit_offset):
        refuse("bit_offset", 'needs "bits" and "items" that fit within its bytes')
        bit_offset = None

    if given_part_of := scope.get(node, "part_of"):
        check_label_value(scope, given_part_of)
    if bits:
        part_of = scope.get_prose(node, "part_of") or f"{name} BITS"
    else:
        refuse("part_of", 'goes only with "bits"')
        part_of = None
    return _Packing(items, groups, bits, bit_offset, mask, part_of)


def _makes_equal_groups(items: int | None, groups: tuple[int, int]) -> bool:
    group_count, _ = groups
    if items is None or group_count < 2:
        return False
    return items % group_count == 0 and items > group_count


def _bit_items_fit(
    cell: Cell, bits: tuple[int, int] | None, items: int | None, bit_offset: int
) -> bool:
    if bits is None or items is None:
        return False
    _, end_of_first_item = bits
    end_of_last_item = end_of_first_item + (items - 1) * bit_offset
    return end_of_last_item <= 8 * cell.width


def _resolve_placement(
    scope: Scope, table: TableSettings, node: Node, row: Row, cell: Cell, packing: _Packing
) -> _Placement:
    """Place a column at its `start`, or else after the columns so far and a separator."""
    start = scope.get_integer(node, "start")
    previous = row.columns[-1] if row.columns else None
    usual_before = table.separator if previous and not start else ""
    before = read_gap(scope, node, "before", default=usual_before)
    usual_between = "" if node.get("item_offset") else table.separator
    between = read_gap(scope, node, "between", default=usual_between)
    item_step = scope.get_integer(node, "item_offset") or cell.width + len(between)

    if start:
        offset = len(table.prefix) + start - 1
    elif previous and packing.part_of and packing.part_of == previous.part_of:
        # Both columns are bits of the same integer, so they begin at the same byte.
        offset = previous.start - 1
    else:
        offset = row.width + len(before)
    return _Placement(offset, item_step, before, between)


def _exceeds_limits(placement: _Placement, packing: _Packing) -> bool:
    """Say whether a column is too large, without listing its cells, which may be countless."""
    cell_count = packing.items or 1
    end = placement.offset
    if not packing.bit_offset:
        end += placement.item_step * cell_count
    if packing.groups:
        group_count, group_step = packing.groups
        end += group_count * group_step
    return end > limits.ROW_BYTES or cell_count > limits.CELLS_IN_A_ROW


def _resolve_scaling(scope: Scope, node: Node, name_node: Node, cell: Cell) -> tuple[float, float]:
    """Return the scale and the offset."""
    scale = scope.get_value(node, "scale", default=1)
    offset = scope.get_value(node, "offset", default=0)
    is_scaled = scale != 1 or offset != 0
    if scale == 0 or (is_scaled and not cell.kind.is_number):
        name = join_words(name_node.text)
        message = f"{name} cannot be scaled: that takes a number, and a scale other than 0"
        scope.problems.add(name_node, message)
        return 1, 0
    return scale, offset


def _describe_type(cell: Cell) -> str:
    """Name what must stay the same in every revision. An integer may become a real."""
    return "number" if cell.kind.is_number else cell.kind


def _is_padded(cell: Cell, packing: _Packing) -> bool:
    """Say whether a cell has more room than its format alone would give it."""
    return cell.room != parse_format(cell.format, bits=packing.bits).width
