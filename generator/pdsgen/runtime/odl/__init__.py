"""The PDS3 label language. `parse` keeps every byte, so an edit is the only change on rewriting.

The names in `__all__` are public. The others serve the layers above.
"""

from .document import Block, Document, Statement
from .document import SourceText as SourceText
from .document import edit_statement as edit_statement
from .parser import parse
from .render import Node as Node
from .render import as_label_text as as_label_text
from .render import copy_as_node as copy_as_node
from .render import render_label as render_label
from .render import wrap as wrap
from .values import Quantity
from .values import parse_number as parse_number
from .values import parse_value as parse_value
from .values import spell_value as spell_value
from .values import unquote as unquote

__all__ = ["Block", "Document", "Quantity", "Statement", "parse"]
