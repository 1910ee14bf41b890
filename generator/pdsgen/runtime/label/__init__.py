"""Keywords, pointers, objects and catalogs, as PDS3 means them and as a layout expects them.

`odl` parses a label into statements and blocks, and this package gives them their meaning.

- The product's keywords: begin with `section.py`, which reads a label's or a catalog's values.
  `keywords.py` deals with one value, and `relations.py` with those that derive from the data.
- Where the tables are: `objects.py` finds each table's object, and `pointers.py` its bytes.
- What a label states of a table: `flattening/` lists its columns, and `table_checks.py` holds them
  against the layout. `counterparts.py` pairs those whose names differ. `unheeded.py` reports each
  keyword that `known_keywords.py` does not allow.
- What a new label says of a table: `table_keywords.py` and `column_objects.py`.
- Objects of LINES and LINE_SAMPLES: `samples.py` has the keywords in which they differ from tables.

Whatever depends on the type of a keyword is in `keyword_types.py`, and whatever depends on the
encoding of the rows is in `encodings.py`.
"""

# mypy: implicit-reexport
from . import keywords
from .catalog import parse_catalog, render_catalog
from .column_objects import build_column_objects, build_keyword_nodes
from .comparison import is_same_value
from .constants import (
    STANDARD_FILL_KEYWORDS,
    WITH_OTHER_SIGN,
    list_constants,
    list_other_readings,
    read_as_stored,
    remove_unit,
)
from .data_types import may_be_decimal, name_binary_type, normalize_type, read_constant
from .departures import find_departures, list_errata, states_a_fill
from .flattening import LabelColumn, LabelTable, flatten_samples, flatten_table, sort_by_field
from .identifiers import (
    IDENTIFYING_KEYWORDS,
    KIND_KEYWORDS,
    list_allowed_texts,
    list_fixed_identifiers,
)
from .keyword_types import TYPE_NAMES
from .keywords import (
    NOW,
    agrees,
    describe_range,
    is_erratum,
    is_shown_by_default,
    read_value,
    to_json_value,
)
from .names import normalize_name
from .objects import (
    LabelObject,
    find_block,
    find_objects,
    gather_label_statements,
    gather_product_statements,
)
from .places import PLACE_KEYWORDS
from .pointers import (
    Pointer,
    find_converted_offset,
    find_offset,
    is_plain_name,
    read_pointer,
    read_record_bytes,
    skip_lines,
    spell_pointer,
)
from .record_format import spell_record_format
from .relations import (
    RELATIONS,
    Measures,
    compute_checksum,
    derive_value,
    derive_values,
    describe_relation,
)
from .samples import SAMPLE_KEYWORDS
from .section import Section, read_section, report_repeats
from .statements import (
    NO_VALUE,
    find_nearest,
    make_finding_at,
    read_bare_value,
    read_count,
    read_row_bytes,
    read_text,
)
from .table_checks import check_table, index_columns_by_name
from .table_keywords import (
    COLUMN_KEYWORDS,
    TABLE_KEYWORDS,
    describe_fills,
    list_stated_keywords,
    list_table_keywords,
    list_true_keywords,
)
from .unheeded import check_unheeded, find_unheeded
