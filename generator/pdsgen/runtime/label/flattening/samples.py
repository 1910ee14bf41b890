"""Reads an object of LINES and LINE_SAMPLES as a table: a line is a row, and has one column."""

from dataclasses import replace

from ...odl import Block
from ..data_types import find_binary_format, normalize_type
from ..statements import read_count, read_text
from .masks import read_partial_mask
from .model import SAMPLES_ROLE, LabelColumn, LabelPart, LabelTable

_NAMES_IN_A_TABLE = {
    "LINES": "ROWS",
    "LINE_PREFIX_BYTES": "ROW_PREFIX_BYTES",
    "LINE_SUFFIX_BYTES": "ROW_SUFFIX_BYTES",
    "SAMPLE_TYPE": "DATA_TYPE",
    "SAMPLE_BIT_MASK": "BIT_MASK",
}
"""For a keyword of such an object, the one by which a table or its column says the same."""


def add_table_names(block: Block) -> Block:
    """Return the object with its statements also under a table's names, as LINES under ROWS."""
    statements = dict(block.statements)
    for name, name_in_a_table in _NAMES_IN_A_TABLE.items():
        if name in statements:
            statements[name_in_a_table] = statements[name]
    return replace(block, statements=statements)


def flatten_samples(block: Block) -> LabelTable:
    block = add_table_names(block)
    return LabelTable(
        statements=block.statements,
        columns=(_read_sample(block),),
        absent=(),
        is_binary=True,
        enclosing_parts=(LabelPart(SAMPLES_ROLE, block, block.items),),
    )


def _read_sample(block: Block) -> LabelColumn:
    """Make the one column. It has no width or no format where a sample cannot be read."""
    bit_count = read_count(block.statements.get("SAMPLE_BITS")) or 0
    width = bit_count // 8 if bit_count % 8 == 0 else 0
    column = LabelColumn(block.name, block, start=1, width=width or None, is_sample=True)

    sample_count = read_count(block.statements.get("LINE_SAMPLES")) or 1
    if sample_count > 1:
        column = column._replace(items=sample_count, item_offset=column.width)

    format = find_sample_format(block, width)
    is_integer = format is not None and "INTEGER" in format
    mask = read_partial_mask(block, bit_count) if is_integer else None
    return column._replace(format=format, mask=mask)


def find_sample_format(block: Block, width: int) -> str | None:
    """Return the format of a sample of so many bytes, if its type is that of one number."""
    sample_type = normalize_type(read_text(block.statements.get("SAMPLE_TYPE")))
    if not width or sample_type.endswith(("COMPLEX", "CHARACTER")):
        return None
    return find_binary_format(sample_type, width)
