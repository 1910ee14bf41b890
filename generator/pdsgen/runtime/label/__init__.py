"""Keywords, pointers, objects and catalogs, as PDS3 means them and as a layout expects them."""

# mypy: implicit-reexport
from . import keywords
from .catalog import parse_catalog, render_catalog
from .columns import (
    PLACE_KEYWORDS,
    check_table,
    columns_by_name,
    departures,
    row_bytes_in,
    same_term,
    term_in,
)
from .data_types import binary_type, constant_in, is_textual, plain_type
from .flattening import LabelColumn, LabelTable, in_field_order, table_in
from .keywords import (
    NO_VALUE,
    NOW,
    TYPE_NAMES,
    describe_range,
    is_erratum,
    json_value,
    read_value,
    shown_by_default,
)
from .objects import (
    LabelObject,
    block_of,
    label_statements,
    objects_in,
    plain_name,
    statements_around,
)
from .pointers import (
    Pointer,
    count_in,
    is_plain_name,
    nearest,
    offset_after_conversion,
    offset_of,
    pointer_in,
    record_bytes,
    skip_lines,
    spell_pointer,
)
from .relations import (
    RELATIONS,
    Measures,
    agrees,
    checksum,
    describe_relation,
    expected_value,
    expected_values,
)
from .section import Section, finding_at, read_section, repeats
from .terms import (
    COLUMN_KEYWORDS,
    TABLE_KEYWORDS,
    column_objects,
    fill_sentence,
    record_format,
    stated_terms,
    table_terms,
    term_nodes,
    true_terms,
)
