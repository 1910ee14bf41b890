"""Decides whether an object of LINES and LINE_SAMPLES can be imported as a table.

One that cannot is left alone, so that it never stops the import of the other tables. Each function
here that says why gives the words of a message, after "the object is".
"""

from dataclasses import replace

from ..runtime.base import limits, quote
from ..runtime.label import (
    LabelTable,
    find_unheeded,
    flatten_samples,
    read_count,
    read_row_bytes,
    read_text,
)
from ..runtime.odl import Block
from ..runtime.reader import Extent

_KIND = "an object of lines and samples"


def has_samples(block: Block) -> bool:
    """Say whether an object has lines of samples, and is no image."""
    is_image = block.name == "IMAGE" or block.name.endswith("_IMAGE")
    is_counted_in_lines = "LINES" in block.statements and "ROWS" not in block.statements
    return is_counted_in_lines and "LINE_SAMPLES" in block.statements and not is_image


def flatten_as_rows(block: Block) -> LabelTable:
    """Describe the object as a table, with the ROW_BYTES by which import finds a table's rows."""
    stated = flatten_samples(block)
    [sample] = stated.columns
    row_bytes = replace(block.statements["LINE_SAMPLES"], name="ROW_BYTES", raw=str(sample.end))
    return replace(stated, statements={**stated.statements, "ROW_BYTES": row_bytes})


def find_obstacle_in_label(block: Block) -> str | None:
    """Say why no spec can describe the object, if its label shows that."""
    statements = block.statements
    for keyword in ("LINES", "LINE_SAMPLES"):
        count = read_count(statements[keyword])
        if count == 0:
            return "empty"
        if count is None:
            return f"{_KIND} whose {keyword} is no count"

    stated = flatten_as_rows(block)
    for unheeded in find_unheeded(stated):
        if unheeded.is_unsupported:
            return f"{_KIND} with {_show(block, unheeded.name)}, which is not supported"
    if read_text(statements.get("INTERCHANGE_FORMAT")).upper() == "ASCII":
        return f"{_KIND} that is not binary"

    [sample] = stated.columns
    if not sample.width:
        return f"{_KIND} with {_show(block, 'SAMPLE_BITS')}, so a sample is not whole bytes"
    if not sample.format:
        shown = f"{_show(block, 'SAMPLE_TYPE')} and {_show(block, 'SAMPLE_BITS')}"
        return f"{_KIND} with {shown}, which is no binary number that can be read"
    line_bytes = read_row_bytes(stated.statements) or 0
    if (sample.items or 1) > limits.CELLS_IN_A_ROW or line_bytes > limits.ROW_BYTES:
        return f"{_KIND} whose lines are longer than the limit of a row"
    return None


def _show(block: Block, keyword: str) -> str:
    statement = block.statements.get(keyword)
    return f"{keyword} = {quote(statement.value)}" if statement else f"no {keyword}"


def find_obstacle_in_file(
    stated: LabelTable, extent: Extent, rows_off_by: int, record_bytes: int | None
) -> str | None:
    """Say why the object cannot be read, if its bytes are too few, or are more whole lines."""
    line_bytes = read_row_bytes(stated.statements) or 1
    line_count = (read_count(stated.statements["LINES"]) or 0) - rows_off_by
    needed = line_count * line_bytes
    present = max(extent.end - extent.start, 0)
    surplus = present - needed
    has_more_lines = surplus >= max(line_bytes, record_bytes or 0) and surplus % line_bytes == 0
    if surplus < 0 or has_more_lines:
        return f"{_KIND} that takes {needed} bytes by its label, but has {present} in its file"
    return None
