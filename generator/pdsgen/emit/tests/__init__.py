"""Makes the pytest tests of a generated package.

To see what a test says, open its template in `templates/tests/`. The modules here only gather the
data that the templates fill in. Begin with `files.py`, which lists the files and their data.

Most tests start from the sample product of a revision, and `creation.py` gives the call that makes
it. The tests of values and bytes start from files instead. `varied_product.py` chooses what those
hold, `literal_product.py` spells them without the codec's writer, and `expectations.py` states what
a read of them must give.
"""

from .creation import build_create_call
from .files import emit_tests

__all__ = ["build_create_call", "emit_tests"]
