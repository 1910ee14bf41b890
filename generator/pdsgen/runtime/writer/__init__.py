"""Writing: from a product's values to the bytes of its files, and making and converting products.

Begin at `write_product` in `steps.py`.
"""

# mypy: implicit-reexport
from .bare_rows import encode_bare_rows
from .columns import check_table_columns
from .conversion import convert_product, create_product
from .steps import Written, save_product, write_product
