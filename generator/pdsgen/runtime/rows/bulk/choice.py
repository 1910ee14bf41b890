"""Chooses between the C kernel and the plain path, once, when rows are first read."""

import os

from . import plain

_SWITCH = "PDSGEN_NO_KERNEL"

count_alike = plain.count_alike
decode_fixed = plain.decode_fixed
decode_delimited = plain.decode_delimited
rows_match = plain.rows_match
split_fields = plain.split_fields
_description = f"Rows are decoded by the plain NumPy path, because {_SWITCH} is set."

if os.environ.get(_SWITCH, "") in ("", "0"):
    try:
        from . import compiled
    except ImportError:
        _description = "Rows are decoded by the plain NumPy path, as the C kernel was not built."
    else:
        count_alike = compiled.count_alike
        decode_fixed = compiled.decode_fixed
        decode_delimited = compiled.decode_delimited
        rows_match = compiled.rows_match
        split_fields = compiled.split_fields
        _description = "Rows are decoded by the C kernel."


def describe_decoder() -> str:
    """Say, in one line, which path is in use."""
    return _description
