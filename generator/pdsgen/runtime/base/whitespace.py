"""The bytes of a text file that hold nothing: its line ends and its padding."""

import re

FILLER = b" \t\r\n\f\0\x1a"
"""What editors, record padding and DOS leave around a file's content."""

_LINE_ENDING = re.compile(r"\r*\n|\r")  # LF after any number of CRs, or else CR alone
_SEARCHED_CHARACTERS = 4096


def find_line_ending(text: str) -> str:
    """Find how the first line ends. If no line ends near the start, take it to be LF."""
    match = _LINE_ENDING.search(text[:_SEARCHED_CHARACTERS])
    return match.group() if match else "\n"
