"""The PDS3 label language. `parse` keeps every byte, so an edit is the only change on rewriting."""

from .document import Block, Document, Statement
from .parser import parse
from .values import Quantity

__all__ = ["Block", "Document", "Quantity", "Statement", "parse"]
