"""Writing: from a product's values to the bytes of its files, and making and converting products.

Begin at `write_product` in `steps.py`, which makes the files in memory. The rows come first
(`data_files.py`), because keywords derive from them (`updating.py`). Then come the files' names
(`naming.py`), the label (`assembly.py`) and the catalog (`catalog.py`). A label that was read is
edited where it must be (`edited_label.py`), unless a conversion calls for a new one
(`new_label.py`). Nothing touches the disk until `save_product`, in `saving.py`.

`creation.py` and `conversion.py` rehearse a write to learn the values that derive from the rows.

Three words recur. The *original* is the files that a product was read from, and what lies in them
is *stored*. The *baseline* is the values that a product had when it was read, made or converted,
so a value that differs from it is an edit by the user.
"""

# mypy: implicit-reexport
from .bare_rows import encode_bare_rows
from .conversion import convert_product
from .creation import create_product
from .saving import save_product
from .steps import Written, write_product
