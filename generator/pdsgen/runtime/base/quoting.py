"""Makes what a file holds fit to be shown in a message: short, and harmless to a terminal."""

_LONGEST_QUOTATION = 100
_ELLIPSIS = "..."


def escape_unprintable(text: str) -> str:
    """Escape what a terminal would act on."""
    if text.isprintable():
        return text
    return "".join(map(_escape_character, text))


def _escape_character(character: str) -> str:
    if character.isprintable():
        return character
    return ascii(character).strip("'")


def shorten(text: str, length: int = 60) -> str:
    if len(text) <= length:
        return text
    return text[: length - len(_ELLIPSIS)] + _ELLIPSIS


def quote(value: object) -> str:
    """Show a value from a file in a message. Only text and bytes get quotation marks."""
    if isinstance(value, bytes):
        value = value[:_LONGEST_QUOTATION].decode("ascii", "backslashreplace")
    if isinstance(value, str):
        return f'"{shorten(value, _LONGEST_QUOTATION)}"'
    return str(value)
