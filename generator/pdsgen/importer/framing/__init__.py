"""Finds a table's rows in its bytes, whatever length and encoding the label gives them.

Begin with `frame_rows` in `attempts.py`, which tries each way that rows can be stored. The result
is a `Frame`. Before that, `binary_or_text.py` checks the label's INTERCHANGE_FORMAT.

Fields are split, and even rows are cut, by the reader's own functions. The reader's cutter of
fixed-width lines needs a layout, which is what is being sought, so `lines.py` finds the lines.
A `TableText` keeps them, as the check of the label's ROWS needs them too.
"""

# mypy: implicit-reexport
from .attempts import frame_rows, list_number_columns
from .binary_or_text import is_binary
from .delimited import count_fields, is_said_to_be_delimited
from .delimited_rows import DelimitedRows
from .frame import Frame
from .lines import Lines
from .table_text import TableText
