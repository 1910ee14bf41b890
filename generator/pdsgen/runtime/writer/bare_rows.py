"""Encodes bare rows: a table's bytes, with no label and in no file."""

from collections.abc import Iterator
from typing import NamedTuple

from ..base import Finding, make_finding
from ..layout import TableData, TableLayout
from ..reader import SoundRows, check_row_rules
from ..rows import Rewrite, Splice, TableBytes, encode_rows, rewrite_rows
from .columns import check_table_columns
from .losses import report_lost_bytes


class EncodedRows(NamedTuple):
    content: bytes
    findings: list[Finding]


def encode_bare_rows(table: TableLayout, data: TableData, revision: str) -> EncodedRows:
    """Encode all the rows. Raises ValueError, as a write does, for what they cannot hold."""
    data = check_table_columns(table, data, revision)
    if data.origin is None:  # a new table is checked as it would be for a new product
        return EncodedRows(bytes(encode_rows(table, data)), check_row_rules(table, revision, data))
    if data.origin.stored is None:
        return EncodedRows(bytes(encode_rows(table, data)), [])
    return _rewrite(table, data, data.origin.stored)


def _rewrite(table: TableLayout, data: TableData, stored: TableBytes) -> EncodedRows:
    """Encode rows whose stored bytes are at hand.

    Each row then keeps what its values cannot hold, such as undescribed bytes or a leap second.
    """
    keeps_framing = isinstance(stored, SoundRows) and stored.layout == table
    rewrite = rewrite_rows(table, data, stored, converting=not keeps_framing)
    if keeps_framing:
        content = _apply_splice(stored, rewrite.splice)
    else:
        assert rewrite.splice  # a conversion always gives all the rows
        content = bytes(rewrite.splice.content)
    return EncodedRows(content, list(_report_losses(stored, rewrite)))


def _apply_splice(stored: TableBytes, splice: Splice | None) -> bytes:
    start = stored.place.start
    end = stored.place.end
    if splice is None:
        return stored.read(start, end - start)
    before = stored.read(start, splice.start - start)
    after = stored.read(splice.stop, end - splice.stop)
    return b"".join([before, splice.content, after])


def _report_losses(stored: TableBytes, rewrite: Rewrite) -> Iterator[Finding]:
    if rewrite.drops_damage:
        detail = "the table was cut off or had damaged rows, and no longer shows that any were lost"
        yield make_finding("rows-dropped", stored.location, detail)
    if rewrite.unrecognised:
        yield report_lost_bytes(stored.place, rewrite.unrecognised)
