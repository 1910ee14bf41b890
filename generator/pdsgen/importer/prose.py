"""The sentences that import writes into a spec. A name in braces is filled in by `str.format`."""

# Comments.

HEADING = "Started by pdsgen import from {label}. It is yours to edit."

ABOVE_KEYWORDS_OF_ONE_LABEL = (
    "One label cannot show which keywords vary, so only those that identify the data set and its "
    "layout are pinned. Import several labels to find the other constants."
)
ABOVE_KEYWORDS_OF_SEVERAL_LABELS = (
    "A keyword is a constant if all {count} labels gave it the same value."
)
ABOVE_TABLES = (
    "Each column follows the one before, so offsets and the row length are derived. "
    "`loose` reads any spelling of a value, and ? in a gap stands for any byte. An `erratum` "
    "records what the label says where the table's bytes contradict it."
)
ABOVE_PDS4 = (
    "For PDS4 labels. This is a first guess from the label: check each name and type. "
    "Astrophysical stands in for a target's type that is not known. Add each registered `id`."
)
ABOVE_EXAMPLES = (
    "Rows of the product, with the values that import read. Check them by eye: they become tests."
)

# The product's `source`.

SOURCE_IS_ONE_LABEL = "The label {label}"
SOURCE_IS_SEVERAL_LABELS = "The label {label} and others like it"

# The `reason` of a column's erratum.

TRUE_PLACE = "The values run from byte {start} to byte {end}."
TRUE_FORMAT = "The cells are written as {format}."
TRUE_KIND = "Each cell holds {noun} in ASCII."
IMPOSSIBLE_FILL = "The constant is not a value that a cell can hold."

# The `reason` of a table's erratum.

ROWS_ARE_TEXT = "The rows are text."
ROWS_ARE_BINARY = "The rows are binary."
TRUE_DELIMITER = "The fields have no fixed places, and are parted by {delimiter}."
TRUE_ROW_BYTES = "Rows have {row_bytes} bytes, with {line_ending}."
LOST_RETURNS = "They may have lost a carriage return since the label was written."
TRUE_ROW_COUNT = "The file holds another number of whole rows, and is not cut short."
TRUE_START = "Only from that place does the file hold the rows that ROWS counts."
TRUE_COLUMN_COUNT = "The label describes {count} columns."
