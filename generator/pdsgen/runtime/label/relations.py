"""The relations by which a keyword derives from the data, such as the number of rows.

One definition serves both the validator and the writer. Each fills in `Measures` with what it
knows, and `derive_value` gives the value that a keyword must then have.
"""

import hashlib
from collections.abc import Callable, Mapping
from dataclasses import field
from decimal import Decimal
from pathlib import PurePath
from typing import Any

import numpy as np

from ..base import Window, frozen, limits
from ..layout import Keyword, Layout, Relation, UnitFactor, Values, remove_suffix
from .record_format import spell_record_format


@frozen
class Measures:
    """The counts, sizes and end values that keywords derive from. What is not known is absent.

    `rows`, `file_names`, `file_sizes` and `checksums` are by the name of a table.
    """

    layout: Layout
    label: Values = field(default_factory=dict)
    rows: Mapping[str, int] = field(default_factory=dict)
    ends: Mapping[tuple[str | None, str], tuple[Any, Any]] = field(default_factory=dict)
    """The first and last value that is not missing, by table and column."""
    file_names: Mapping[str, str] = field(default_factory=dict)
    file_sizes: Mapping[str, int] = field(default_factory=dict)
    checksums: Mapping[str, str] = field(default_factory=dict)
    record_bytes: int | None = None
    label_bytes: int | None = None


def _get_first_value(relation: Relation, measures: Measures) -> Any:
    first, _ = measures.ends.get((relation.table, relation.target), (None, None))
    return first


def _get_last_value(relation: Relation, measures: Measures) -> Any:
    _, last = measures.ends.get((relation.table, relation.target), (None, None))
    return last


def _get_label_value(relation: Relation, measures: Measures) -> Any:
    keyword = measures.layout.keyword(relation.target)
    return None if keyword is None else measures.label.get(keyword.attribute)


def _get_rows(relation: Relation, measures: Measures) -> int | None:
    return measures.rows.get(relation.target)


def _count_lines(relation: Relation, measures: Measures) -> int | None:
    table = measures.layout.table(relation.target)
    rows = measures.rows.get(relation.target)
    if rows is None:
        return None
    lines_in_a_row = table.template.count("\n") + 1
    return len(table.header) + rows * lines_in_a_row


def _get_row_bytes(relation: Relation, measures: Measures) -> int:
    return measures.layout.table(relation.target).stated_row_bytes


def _list_formats(relation: Relation, measures: Measures) -> str:
    return spell_record_format(measures.layout.table(relation.target), measures.layout.dialect)


def _get_file_name(relation: Relation, measures: Measures) -> str | None:
    return measures.file_names.get(relation.target)


def _find_stem(relation: Relation, measures: Measures) -> str | None:
    file_name = measures.file_names.get(relation.target)
    if file_name is None:
        return None
    suffix = measures.layout.table(relation.target).file_suffix  # such as .TAB or _HK.TAB
    return remove_suffix(file_name, suffix) or PurePath(file_name).stem


def _get_file_size(relation: Relation, measures: Measures) -> int | None:
    return measures.file_sizes.get(relation.target)


def _get_checksum(relation: Relation, measures: Measures) -> str | None:
    return measures.checksums.get(relation.target)


def _count_file_records(relation: Relation, measures: Measures) -> int | None:
    return _count_records(measures.file_sizes.get(relation.target), measures.record_bytes)


def _count_label_records(relation: Relation, measures: Measures) -> int | None:
    return _count_records(measures.label_bytes, measures.record_bytes)


def _count_records(size: int | None, record_bytes: int | None) -> int | None:
    """Count the records that so many bytes take, with any last one that is not full."""
    if size is None or not record_bytes:
        return None
    full_records, bytes_left = divmod(size, record_bytes)
    return full_records + 1 if bytes_left else full_records


@frozen
class RelationDefinition:
    words: str
    """Says what the value is, with {} for the target."""
    type: str | None
    """The type of the value, or None where it is the target's."""
    derive: Callable[[Relation, Measures], Any]
    of_files: bool = False
    """Whether it is known only once the files are laid out."""
    of_values: bool = False
    """Whether it describes the values, rather than how they are stored."""


RELATIONS: Mapping[str, RelationDefinition] = {
    "first": RelationDefinition("the first {}", None, _get_first_value, of_values=True),
    "last": RelationDefinition("the last {}", None, _get_last_value, of_values=True),
    "label": RelationDefinition("the label's {}", None, _get_label_value, of_values=True),
    "rows": RelationDefinition("the number of rows in {}", "integer", _get_rows, of_values=True),
    "lines": RelationDefinition(
        "the number of lines in {}, with its header", "integer", _count_lines, of_values=True
    ),
    "row_bytes": RelationDefinition("the length of a row of {}", "integer", _get_row_bytes),
    "record_format": RelationDefinition(
        "the list of the column formats of {}", "text", _list_formats
    ),
    "pointer": RelationDefinition("the file of {}", "text", _get_file_name, of_files=True),
    "file_name": RelationDefinition(
        "the name of the file of {}", "text", _get_file_name, of_files=True
    ),
    "stem": RelationDefinition(
        "the name of the file of {}, without its suffix", "text", _find_stem, of_files=True
    ),
    "file_size": RelationDefinition(
        "the size of the file of {}", "integer", _get_file_size, of_files=True
    ),
    "md5": RelationDefinition(
        "the MD5 checksum of the file of {}", "text", _get_checksum, of_files=True
    ),
    "records": RelationDefinition(
        "the number of records in the file of {}", "integer", _count_file_records, of_files=True
    ),
    "label_records": RelationDefinition(
        "the number of label records in the file of {}",
        "integer",
        _count_label_records,
        of_files=True,
    ),
}


def describe_relation(relation: Relation) -> str:
    return RELATIONS[relation.kind].words.format(relation.target)


def derive_value(keyword: Keyword, measures: Measures) -> Any:
    """Return the value that the spec dictates, or None if there is none or it is not known yet."""
    relation = keyword.equals
    if relation is None:
        return keyword.constant
    value = RELATIONS[relation.kind].derive(relation, measures)
    if isinstance(value, np.number | np.str_):
        value = value.item()
    if value is not None and relation.conversion:
        return _convert_unit(value, relation.conversion)
    return value


def _convert_unit(value: float, conversion: UnitFactor) -> float:
    """Convert in decimal arithmetic, so that 1.1 times 100 is 110 and not 110.00000000000001."""
    factor = Decimal(repr(conversion.factor))
    offset = Decimal(repr(conversion.offset))
    return float(Decimal(repr(value)) * factor + offset)


def derive_values(measures: Measures) -> dict[tuple[str, str], Any]:
    """Derive the value of every keyword, by its section and its attribute."""
    values = {}
    for section, keywords in measures.layout.sections.items():
        for keyword in keywords:
            values[section, keyword.attribute] = derive_value(keyword, measures)
    return values


def compute_checksum(window: Window, start: int, stop: int) -> str:
    digest = hashlib.md5(usedforsecurity=False)
    for offset in range(start, stop, limits.MIB):
        digest.update(window(offset, min(limits.MIB, stop - offset)))
    return digest.hexdigest()
