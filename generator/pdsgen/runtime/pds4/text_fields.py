"""Makes the fields of text, in rows of any encoding."""

from .fields import Field, StoredCells


def make_text_field(stored: StoredCells) -> Field:
    """Make a field of the text within any quotation marks."""
    column = stored.column
    if not column.cell.quoted:
        return Field(column.name, _choose_string_type(stored), stored.width, column)

    first_and_last_bytes = stored.matrix[:, [0, -1]]
    if (first_and_last_bytes != ord('"')).any():
        raise ValueError(f"the quotation marks of {column.name} are not always in the same place")
    margin = len('"')
    width = stored.width - 2 * margin
    return Field(column.name, _choose_string_type(stored), width, column, margin=margin)


def make_binary_text_field(stored: StoredCells) -> Field:
    return Field(stored.column.name, _choose_string_type(stored), stored.width, stored.column)


def _choose_string_type(stored: StoredCells) -> str:
    if stored.matrix.tobytes().isascii():
        return "ASCII_String"
    try:
        for text in stored.list_texts():
            text.decode("utf-8")
    except UnicodeDecodeError:
        message = f"{stored.column.name} holds text that is neither ASCII nor UTF-8"
        raise ValueError(message) from None
    return "UTF8_String"
