"""Emits a codec's Python package.

To see what a generated module will say, open its template in `templates/python/`. The module of the
same name here gathers the data for it: `table.py`, `names.py`, `product.py`, `identity.py`, and
`section.py` for both the label and the catalog. Begin with `package.py`, which lists the files.

They share `fields.py` (the attributes of generated classes, and their types), `constants.py` (which
states a value once, however many revisions have it) and `source.py` (what the templates may call).
"""

from .package import emit_python
from .product import list_create_arguments

__all__ = ["emit_python", "list_create_arguments"]
