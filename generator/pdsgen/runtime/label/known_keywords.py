"""What pdsgen knows of the keywords and the objects that may stand within a table's object.

A keyword is heeded, or is harmless, or is unsupported. `unheeded.py` reports the last, and any that
is not listed here at all. A nested object, such as ALIAS, is listed by its name as a keyword is.
"""

from .constants import STANDARD_FILL_KEYWORDS

_MEANING = ("SCALING_FACTOR", "OFFSET", "BIT_MASK", *STANDARD_FILL_KEYWORDS)
_BYTES = ("START_BYTE", "BYTES", "ITEMS", "ITEM_BYTES", "ITEM_OFFSET")
_BITS = ("START_BIT", "BITS", "ITEMS", "ITEM_BITS", "ITEM_OFFSET")
_ROWS = ("ROWS", "ROW_BYTES", "ROW_PREFIX_BYTES", "ROW_SUFFIX_BYTES")
_MEMBERS = ("COLUMN", "FIELD", "CONTAINER")

HEEDED = {
    "table": frozenset(("INTERCHANGE_FORMAT", "FIELD_DELIMITER", *_ROWS, *_MEMBERS)),
    "container": frozenset(("START_BYTE", "BYTES", "REPETITIONS", *_MEMBERS)),
    "column": frozenset(("DATA_TYPE", "FIELD_NUMBER", *_BYTES, *_MEANING)),
    "column of bit columns": frozenset(("DATA_TYPE", "BIT_COLUMN", *_BYTES)),
    "bit column": frozenset(("BIT_DATA_TYPE", *_BITS, *_MEANING)),
}
"""The keywords that decide how values are read, by the part of a table in which they do."""

MEANING_KEYWORDS = frozenset((*_MEANING, "SAMPLE_BIT_MASK"))
"""These are meant to change values wherever they stand, so import never calls them harmless."""

_HARMLESS_BY_PURPOSE = {
    "names and words": """
        NAME ALIAS ALIAS_NAME ALTERNATE_NAMES DESCRIPTION NOTE COMMENT TITLE USAGE_NOTE ROW_NAME
        COLUMN_NAME TABLE_NAME TABLE_TYPE REFERENCE_KEY_ID
    """,
    "counts of what is listed anyway": "COLUMNS FIELDS ROW_COLUMNS COLUMN_NUMBER",
    "how values are shown": "FORMAT UNIT UNITS UNIT_ID",
    "bounds and statistics": """
        MINIMUM MAXIMUM VALID_MINIMUM VALID_MAXIMUM VALID_RANGE DERIVED_MINIMUM DERIVED_MAXIMUM
        MEAN MEDIAN STANDARD_DEVIATION CHECKSUM MD5_CHECKSUM
    """,
    "where a series or a spectrum was sampled": """
        SAMPLING_PARAMETER_NAME SAMPLING_PARAMETER_UNIT SAMPLING_PARAMETER_INTERVAL
        SAMPLING_PARAMETER_RESOLUTION MINIMUM_SAMPLING_PARAMETER MAXIMUM_SAMPLING_PARAMETER
        SAMPLING_FACTOR AXIS_NAME
    """,
    "the frame of coordinates": """
        COORDINATE_SYSTEM_ID COORDINATE_SYSTEM_NAME COORDINATE_SYSTEM_TYPE
        COORDINATE_SYSTEM_CENTER_NAME REFERENCE_COORD_SYSTEM_NAME POSITIVE_LONGITUDE_DIRECTION
        POSITIVE_AZIMUTH_DIRECTION POSITIVE_ELEVATION_DIRECTION
    """,
    "indexes and keys": """
        INDEX_TYPE INDEXED_FILE_NAME PRIMARY_KEY START_PRIMARY_KEY STOP_PRIMARY_KEY
    """,
    "the observation": """
        START_TIME STOP_TIME SPACECRAFT_CLOCK_START_COUNT SPACECRAFT_CLOCK_STOP_COUNT ORBIT_NUMBER
        TARGET_NAME TARGET_TYPE MISSION_NAME MISSION_PHASE_NAME SPACECRAFT_ID SPACECRAFT_NAME
        INSTRUMENT_HOST_ID INSTRUMENT_HOST_NAME INSTRUMENT_ID INSTRUMENT_NAME INSTRUMENT_MODE_ID
        DETECTOR_ID FILTER_NAME FILTER_NUMBER OBSERVATION_ID EXPOSURE_DURATION DATA_QUALITY_ID
    """,
    "the product and its label": """
        PDS_VERSION_ID LABEL_REVISION_NOTE DATA_SET_ID DATA_SET_NAME PRODUCT_ID PRODUCT_NAME
        PRODUCT_TYPE PRODUCT_VERSION_ID PRODUCT_CREATION_TIME SOURCE_PRODUCT_ID SOFTWARE_NAME
        SOFTWARE_VERSION_ID PROCESSING_HISTORY_TEXT
    """,
}
HARMLESS = frozenset(" ".join(_HARMLESS_BY_PURPOSE.values()).split())
"""The keywords that cannot change a value, wherever they stand."""

HARMLESS_ENDINGS = ("DESCRIPTION", "_DESC", "_NOTE")
"""The data dictionary ends like this the names of prose, and of pointers to prose."""

HARMLESS_BEGINNINGS = ("CCSD", "NJPL")
"""A format file may open with such a label of a Standard Formatted Data Unit."""

_OF_SAMPLES = """
    LINES LINE_SAMPLES SAMPLE_TYPE SAMPLE_BITS LINE_PREFIX_BYTES LINE_SUFFIX_BYTES
    INTERCHANGE_FORMAT SCALING_FACTOR OFFSET
    BAND_NAME BAND_SEQUENCE BAND_STORAGE_TYPE FIRST_LINE FIRST_LINE_SAMPLE
    IMAGE_VALUE_TYPE LINE_DISPLAY_DIRECTION SAMPLE_DISPLAY_DIRECTION
    SOURCE_FILE_NAME SOURCE_LINES SOURCE_LINE_SAMPLES SOURCE_SAMPLE_BITS
"""
KNOWN_OF_SAMPLES = frozenset((*_OF_SAMPLES.split(), *STANDARD_FILL_KEYWORDS))
"""In an object of LINES and LINE_SAMPLES, these are heeded or harmless."""

UNSUPPORTED = {
    "TABLE_STORAGE_TYPE": "only a table that is stored row by row can be read",
    "ENCODING_TYPE": "compressed or encoded values cannot be read",
}
"""The keywords that are known to change values, each with the reason for refusing it.

VAR_RECORD_TYPE and its kin only draw a warning. Their column holds offsets into another file, and
those are read rightly.
"""

UNSUPPORTED_OF_SAMPLES = UNSUPPORTED | {"BANDS": "only lines of one band can be read"}

NEUTRAL_VALUES: dict[str, tuple[object, ...]] = {
    "TABLE_STORAGE_TYPE": ("ROW_MAJOR",),
    "ENCODING_TYPE": ("NONE", "UNCOMPRESSED"),
    "SCALING_FACTOR": (1,),
    "OFFSET": (0,),
    "BANDS": (1,),
}
"""With one of these values, a keyword says no more than its absence would."""
