"""Foretells what another revision does to programs that make products, and to `convert`.

The runtime's rules are not repeated here. `probes.py` proposes telling values, such as each code
and the ends of a range. Those that the old revision accepts are put through the runtime, as a
program would give them to the new revision and as `convert` would carry them there. What the
runtime refuses becomes a `Forecast`, with the runtime's own reason.

Begin with `product.py`. It has `columns.py` try each column by itself, and `keywords.py` each
keyword, within the revisions' sample products (`trial_product.py`).
"""

from .columns import FIELDS_WITHOUT_BEARING
from .outcomes import Forecast
from .product import make_forecasts

__all__ = ["FIELDS_WITHOUT_BEARING", "Forecast", "make_forecasts"]
