"""`pdsgen.read`, which opens any table product with a codec, or else with the importer's layout.

Begin with `steps.py`, which takes these steps:

1. `installed.py` has the codecs that announce themselves by an entry point (`entry_points.py`). It
   imports one only when a later step asks for it, and `identity.py` cannot rule it out.
2. `labels.py` goes from the file that the user named to the label.
3. `claims.py` holds the label against each codec's layouts, and chooses a codec if one fits.
4. If none does, `without_spec.py` reads the product by the layout that the importer gives it, into
   classes that `classes.py` builds.

A codec from `pdsgen package` has its own copy of the runtime, which may be of another release. So
its layouts are only looked at here, and its own runtime does all the reading and writing.
"""

from .steps import read, read_quietly

__all__ = ["read", "read_quietly"]
