"""Puts what import has found into the spec language.

An entry is a part of the spec as plain data: dictionaries, lists, text and numbers. It leaves out
whatever the loader would derive or assume, so that the spec is as short as one written by hand.

Begin with `spec.py`, which gathers the entries in the file's order. `yaml_text.py` prints them, and
`nodes.py` hands them to the loader unprinted.
"""

# mypy: implicit-reexport
from .nodes import make_node
from .spec import make_format_entry, write_spec
