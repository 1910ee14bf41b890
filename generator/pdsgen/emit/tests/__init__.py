"""Makes the pytest tests of a generated package.

To see what a test says, open its template in `templates/tests/`. The modules here only gather the
data that the templates fill in. Begin with `files.py`, which lists the files and their data.

Nearly every test starts from the sample product of a revision. `creation.py` gives the call that
makes it, and `literal_product.py` spells its files without the codec's writer.
"""

from .creation import build_create_call
from .files import emit_tests

__all__ = ["build_create_call", "emit_tests"]
