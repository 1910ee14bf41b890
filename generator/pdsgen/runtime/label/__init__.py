"""Keywords, pointers, objects and catalogs, as PDS3 means them and as a layout expects them."""

# mypy: implicit-reexport
from . import keywords
from .catalog import parse_catalog, render_catalog
from .columns import (
    PLACE_KEYWORDS,
    check_table,
    find_departures,
    index_columns_by_name,
    is_same_value,
    read_bare_value,
    read_row_bytes,
)
from .data_types import is_textual, name_binary_type, normalize_type, read_constant
from .flattening import LabelColumn, LabelTable, flatten_table, sort_by_field
from .keywords import (
    NO_VALUE,
    NOW,
    TYPE_NAMES,
    describe_range,
    is_erratum,
    is_shown_by_default,
    read_value,
    to_json_value,
)
from .objects import (
    LabelObject,
    find_block,
    find_objects,
    gather_label_statements,
    gather_product_statements,
    normalize_name,
)
from .pointers import (
    Pointer,
    find_converted_offset,
    find_nearest,
    find_offset,
    is_plain_name,
    read_count,
    read_pointer,
    read_record_bytes,
    skip_lines,
    spell_pointer,
)
from .relations import (
    RELATIONS,
    Measures,
    agrees,
    compute_checksum,
    derive_value,
    derive_values,
    describe_relation,
)
from .section import Section, make_finding_at, read_section, report_repeats
from .terms import (
    COLUMN_KEYWORDS,
    TABLE_KEYWORDS,
    build_column_objects,
    build_keyword_nodes,
    describe_fills,
    list_stated_keywords,
    list_table_keywords,
    list_true_keywords,
    spell_record_format,
)
