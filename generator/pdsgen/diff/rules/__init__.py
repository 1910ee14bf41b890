"""The diff's rules. Each names one aspect of a thing, and says what a change in it does to users.

`aspect.py` defines a rule. The other files list the rules for each kind of thing, in the order in
which a report gives them. A test fails if a key of the spec language, or a field of a layout, has
no rule.
"""

from .aspect import Aspect
from .columns import COLUMN
from .keywords import KEYWORD, NAME_PART
from .product import ABOUT, DIMENSIONS, NAMING
from .tables import TABLE

__all__ = ["ABOUT", "COLUMN", "DIMENSIONS", "KEYWORD", "NAME_PART", "NAMING", "TABLE", "Aspect"]
