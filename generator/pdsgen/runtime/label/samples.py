"""States and checks how the samples are stored, in an object of LINES and LINE_SAMPLES.

Such an object is a table and its one column at once. What the samples mean, such as their UNIT and
SCALING_FACTOR, it states with a column's keywords, so nothing here deals with that.
"""

from typing import Any

from ..layout import FILL_KEYWORDS, INTEGER, Column, TableLayout
from .comparison import Departure
from .flattening import LabelColumn, find_sample_format, read_partial_mask
from .places import spell_mask
from .statements import read_bare_value, read_count

SAMPLE_PLACE_KEYWORDS = ("LINE_SAMPLES", "SAMPLE_BITS", "LINE_PREFIX_BYTES", "LINE_SUFFIX_BYTES")

SAMPLE_KEYWORDS = (
    *SAMPLE_PLACE_KEYWORDS,
    "SAMPLE_TYPE",
    "SAMPLE_BIT_MASK",
    "UNIT",
    "SCALING_FACTOR",
    "OFFSET",
    *FILL_KEYWORDS,
)
"""With LINES, these are the keywords of such an object that derive from the layout."""

_ZERO_IF_ABSENT = ("LINE_PREFIX_BYTES", "LINE_SUFFIX_BYTES")


def list_storage_keywords(table: TableLayout) -> dict[str, Any]:
    """Return the keywords that say how the samples lie in a line."""
    sample = table.sample
    keywords: dict[str, Any] = {
        "LINE_SAMPLES": sample.items or 1,
        "SAMPLE_TYPE": sample.cell.data_type,
        "SAMPLE_BITS": 8 * sample.cell.width,
    }
    if sample.mask:
        keywords["SAMPLE_BIT_MASK"] = sample.mask
    if table.prefix_bytes:
        keywords["LINE_PREFIX_BYTES"] = table.prefix_bytes
    if table.suffix_bytes:
        keywords["LINE_SUFFIX_BYTES"] = table.suffix_bytes
    return keywords


def find_storage_departures(table: TableLayout, stated: LabelColumn) -> dict[str, Departure]:
    """Compare how a label says that the samples lie in a line with how the spec does."""
    statements = stated.block.statements
    true_values = list_storage_keywords(table)
    departures = {}
    for name in SAMPLE_PLACE_KEYWORDS:
        count = read_count(statements.get(name))
        if name in _ZERO_IF_ABSENT and read_bare_value(statements.get(name)) is None:
            count = 0
        if count != true_values.get(name, 0):
            departures[name] = Departure(count, true_values.get(name, 0))

    sample = table.sample
    if not _has_true_type(sample, stated, is_divided=bool(table.columns[0].bits)):
        stated_type = read_bare_value(statements.get("SAMPLE_TYPE")) or "none"
        departures["SAMPLE_TYPE"] = Departure(stated_type, true_values["SAMPLE_TYPE"])

    # The true size and type decide what a mask keeps, as an erratum may excuse the stated ones.
    is_integer = sample.cell.kind == INTEGER
    mask = read_partial_mask(stated.block, true_values["SAMPLE_BITS"]) if is_integer else None
    if mask != sample.mask:
        departures["SAMPLE_BIT_MASK"] = Departure(
            spell_mask(mask) if mask else "none",
            spell_mask(sample.mask) if sample.mask else None,
        )
    return departures


def _has_true_type(sample: Column, stated: LabelColumn, is_divided: bool) -> bool:
    """Compare the types alone, and not the sizes. A sample of bit columns has no sign."""
    stated_format = find_sample_format(stated.block, sample.cell.width) or ""
    true_format = sample.format
    if sample.cell.width == 1:
        true_format = true_format.replace("LSB", "MSB")  # one byte has no order
    if is_divided:
        return stated_format.replace("UNSIGNED_", "") == true_format.replace("UNSIGNED_", "")
    return stated_format == true_format
