"""The PDS3 label language, ODL. This package knows its syntax, and not what any keyword means.

Begin at `parse`, which turns bytes into a `Document` of statements in nested blocks. Each statement
remembers its place in the `SourceText`, and an edit replaces just that stretch, so a label that is
written back keeps all its other bytes. A value stays as it is spelled until someone asks for it;
`values.py` then reads it. A new label has no text to keep, so `render.py` writes it from `Node`s.

The names in `__all__` are public. The others serve the layers above.
"""

from .copying import as_label_text as as_label_text
from .copying import copy_as_node as copy_as_node
from .document import Block, Document, Statement
from .editing import edit_statement as edit_statement
from .parser import parse
from .render import Node as Node
from .render import render_label as render_label
from .render import wrap as wrap
from .source import SourceText as SourceText
from .spelling import spell_value as spell_value
from .values import Quantity
from .values import parse_number as parse_number
from .values import parse_value as parse_value
from .values import unquote as unquote

__all__ = ["Block", "Document", "Quantity", "Statement", "parse"]
