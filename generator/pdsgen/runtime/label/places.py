"""States and checks the bytes and bits that a column has in a row of fixed length."""

from collections.abc import Callable
from typing import Any

from ..layout import Column, TableLayout
from .comparison import Departure
from .flattening import LabelColumn

PLACE_KEYWORDS = ("START_BYTE", "BYTES", "ITEMS", "ITEM_BYTES", "ITEM_OFFSET")


def list_byte_keywords(table: TableLayout, column: Column) -> dict[str, Any]:
    """Return the keywords that give a column's bytes."""
    start = column.start - table.prefix_bytes
    items = column.items or 1
    if column.groups:
        # The column stands at the start of a CONTAINER, which repeats one group.
        group_count, _ = column.groups
        start = 1
        items //= group_count
    if column.bit_offset:
        items = 1  # its items share the same bytes

    width = column.cell.width
    keywords = {"START_BYTE": start, "BYTES": (items - 1) * column.item_step + width}
    if items > 1:
        keywords |= {"ITEMS": items, "ITEM_BYTES": width, "ITEM_OFFSET": column.item_step}
    return keywords


def list_bit_keywords(column: Column, bits: tuple[int, int]) -> dict[str, Any]:
    """Return the keywords that place a bit column. `bits` is its first item's first and last."""
    first_bit, last_bit = bits
    item_bits = last_bit - first_bit + 1
    if not (column.bit_offset and column.items):
        return {"START_BIT": first_bit, "BITS": item_bits}
    return {
        "START_BIT": first_bit,
        "BITS": (column.items - 1) * column.bit_offset + item_bits,
        "ITEMS": column.items,
        "ITEM_BITS": item_bits,
        "ITEM_OFFSET": column.bit_offset,
    }


def locate_bits(start: int, width: int, bits: tuple[int, int] | None) -> range:
    """Give the bits that a cell takes in its row, counted from 0. `start` counts bytes from 1."""
    bits_before = 8 * (start - 1)
    first_bit, last_bit = bits or (1, 8 * width)
    return range(bits_before + first_bit - 1, bits_before + last_bit)


def is_plainly_in_place(column: Column, stated: LabelColumn, stated_prefix: int) -> bool:
    """Say whether the label and the spec both have one whole cell, in the same bytes."""
    if stated.items or stated.bits or stated.mask:
        return False
    if column.items or column.bits or column.mask:
        return False
    return stated.start == column.start - stated_prefix and stated.width == column.cell.width


def find_byte_departures(
    table: TableLayout, column: Column, stated: LabelColumn, stated_prefix: int
) -> dict[str, Departure]:
    """Compare a column's start and size, and those of its items."""
    # Both starts are counted from the end of the true row prefix.
    stated_start = None
    if stated.start is not None:
        stated_start = stated.start + stated_prefix - table.prefix_bytes
    stated_and_true: dict[str, tuple[int | None, int | None]] = {
        "START_BYTE": (stated_start, column.start - table.prefix_bytes)
    }

    if stated.bit_offset or column.bit_offset:
        stated_and_true["ITEMS"] = (stated.items or 1, column.items or 1)
        stated_and_true["ITEM_OFFSET"] = (stated.bit_offset or 0, column.bit_offset)
        stated_and_true["BYTES"] = (stated.width, column.cell.width)
    elif stated.items or column.items:
        stated_and_true["ITEMS"] = (stated.items or 1, column.items or 1)
        true_item_bytes = column.cell.width if column.items else None
        true_item_offset = column.item_step if column.items else None
        stated_and_true["ITEM_BYTES"] = (stated.width, true_item_bytes)
        stated_and_true["ITEM_OFFSET"] = (stated.item_offset, true_item_offset)
    else:
        stated_and_true["BYTES"] = (stated.width, column.cell.width)

    departures = {}
    for name, (stated_value, true_value) in stated_and_true.items():
        if stated_value is None or stated_value != true_value:
            departures[name] = Departure(stated_value, true_value)
    return departures


def find_structure_departures(column: Column, stated: LabelColumn) -> dict[str, Departure]:
    """Compare a column's groups, bits and mask. Each departure has them in words."""
    departures = {}
    if stated.groups != column.groups:
        departures["CONTAINER"] = _put_in_words(stated.groups, column.groups, _describe_groups)
    if stated.bits != column.bits:
        departures["START_BIT"] = _put_in_words(stated.bits, column.bits, _describe_bits)
    if stated.mask != column.mask:
        departures["BIT_MASK"] = _put_in_words(stated.mask, column.mask, spell_mask)
    return departures


def _put_in_words(stated: Any, true: Any, describe: Callable[[Any], str]) -> Departure:
    stated_words = describe(stated) if stated else "none"
    true_words = describe(true) if true else None
    return Departure(stated_words, true_words)


def _describe_groups(groups: tuple[int, int]) -> str:
    count, size = groups
    return f"{count} times {size} bytes"


def _describe_bits(bits: tuple[int, int]) -> str:
    first, last = bits
    return f"{first} to {last}"


def spell_mask(mask: int) -> str:
    return f"2#{mask:b}#"
