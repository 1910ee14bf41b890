"""The rules that a spec sets for a table's values, checked chunk by chunk as it is decoded.

Begin at `RowRules` in `table_rules.py`. Each kind of rule is a small class, whose `check` returns a
`Breach` if some rows break it. The rules in `within_row.py` judge each row alone. Those in
`between_rows.py` judge the step from one row to the next, and `tracking.py` carries the last row of
a chunk over to the next chunk for them.
"""

# mypy: implicit-reexport
from .table_rules import RowRules
