"""Keywords, pointers, objects and catalogs, as PDS3 means them and as a layout expects them."""

# mypy: implicit-reexport
from . import keywords
from .catalog import parse_catalog, render_catalog
from .columns import (
    COLUMN_KEYWORDS,
    PLACE_KEYWORDS,
    TABLE_KEYWORDS,
    check_table,
    departures,
    fill_sentence,
    record_format,
    row_bytes_in,
    same_term,
    stated_terms,
    table_terms,
    term_in,
    true_terms,
)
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
    LabelColumn,
    LabelObject,
    LabelTable,
    block_of,
    label_statements,
    objects_in,
    plain_name,
    statements_around,
    table_in,
)
from .pointers import (
    Pointer,
    count_in,
    is_plain_name,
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
