"""Bounds on what is read, far above real use, so that a damaged file is refused quickly."""

MIB = 1024 * 1024

LABEL_BYTES = 2 * MIB
CATALOG_BYTES = 1 * MIB
SPEC_BYTES = 2 * MIB
SPEC_NODES = 200_000  # counted with aliases expanded
NESTING = 32  # levels, as of objects or brackets within one another
FORMAT_FILES = 64
CELLS_IN_A_ROW = 100_000
ROW_BYTES = 1 * MIB
FIELD_BYTES = 1024  # of a delimited field, unless the spec gives it more
TAR_MEMBERS = 256
TAR_HEADER_BYTES = 32 * 1024
TAR_UNPACKED_BYTES = 512 * MIB


def padded_text_bytes(text_bytes: int) -> int:
    """Say how much memory so many bytes of delimited text may take, once padded to one length.

    Padding may make text 16 times as large. A small table may always take a few megabytes.
    """
    return max(16 * text_bytes, 8 * MIB)
