"""Escapes a spec's text for each output language, so that it is never taken for markup or code.

The templates use these functions as filters.
"""

import json
import re
import textwrap

from ..runtime.base import escape_unprintable

WIDTH = 100
"""The longest line of generated Python."""

_MARKUP = re.compile(
    r"""
    [&<>~$\\`*\[\]|{}\#]                    # these are markup anywhere
    | (?<![A-Za-z0-9])_ | _(?![A-Za-z0-9])  # an underscore, unless it is within a word
    | ^[-+](?![0-9])                        # the bullet of a list, but not the sign of a number
    """,
    re.VERBOSE,
)
_MARKUP_ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", "~": "&#126;", "$": "&#36;"}
_LIST_NUMBER = re.compile(r"^(?P<number>\d+)(?P<stop>[.)])(?= |$)")
_BLANK_LINE = re.compile(r"\n\s*\n")
_UNSAFE_IN_BACKTICKS = re.compile(r"[`|\\]")
_SHORTEST_FENCE = 3

_XML_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"})

_TRIPLE_QUOTES = '"""'
# A quotation mark beside another, or at either end of a line, could help to end a docstring.
_RISKY_QUOTATION_MARK = re.compile(r'"(?="|$)|^"')


def markdown(text: object) -> str:
    """Make one line of text that means the same to Python-Markdown and to a git host."""
    line = _join_into_one_line(str(text))
    line = _MARKUP.sub(_escape_markup, line)
    # A line that begins "1. " would be a numbered list, so it gets a backslash before the stop.
    return _LIST_NUMBER.sub(r"\g<number>\\\g<stop>", line)


def paragraphs(text: str) -> str:
    """Make Markdown of a text whose paragraphs are parted by blank lines."""
    return "\n\n".join(markdown(paragraph) for paragraph in _BLANK_LINE.split(text.strip()))


def code(text: object) -> str:
    """Make Markdown's inline code, in a form that is safe within a table too."""
    line = escape_unprintable(str(text))
    has_outer_blanks = line != line.strip()
    if line and not has_outer_blanks and not _UNSAFE_IN_BACKTICKS.search(line):
        return f"`{line}`"
    entities = "".join(_spell_as_entity(character) for character in line)
    return f"<code>{entities}</code>"


def fenced(text: str, language: str = "text") -> str:
    """Make a Markdown code block, whose fence is longer than any run of backticks within it."""
    run_lengths = [len(run) for run in re.findall("`+", text)]
    longest_run = max(run_lengths, default=0)
    fence = "`" * max(_SHORTEST_FENCE, longest_run + 1)
    lines = text.rstrip("\r\n").splitlines()
    return "\n".join([fence + language, *lines, fence])


def xml(text: object) -> str:
    return escape_unprintable(str(text)).translate(_XML_ENTITIES)


def toml(text: str) -> str:
    """Make a TOML string on one line. JSON's escapes are TOML's too."""
    return json.dumps(_join_into_one_line(text), ensure_ascii=False)


def docstring(text: str, indent: int = 0) -> str:
    """Make a whole docstring, with its quotation marks, to stand at an indent.

    Long lines are wrapped. A line that is indented further than the others stays so.
    """
    room = WIDTH - indent - 2 * len(_TRIPLE_QUOTES)
    lines = []
    for line in textwrap.dedent(text).strip().split("\n"):
        lines += _wrap_docstring_line(line, room)
    if len(lines) > 1:
        lines.append("")  # the closing quotation marks get a line of their own
    whole = _TRIPLE_QUOTES + "\n".join(lines) + _TRIPLE_QUOTES
    # The template has already indented the first line.
    return textwrap.indent(whole, " " * indent).lstrip()


def _join_into_one_line(text: str) -> str:
    return escape_unprintable(" ".join(text.split()))


def _escape_markup(match: re.Match[str]) -> str:
    character = match.group()
    return _MARKUP_ENTITIES.get(character, "\\" + character)


def _spell_as_entity(character: str) -> str:
    return character if character.isalnum() else f"&#{ord(character)};"


def _wrap_docstring_line(line: str, room: int) -> list[str]:
    """Escape and wrap one line. The rest of an indented line hangs twice as far in."""
    indent = len(line) - len(line.lstrip())
    wrapped = textwrap.wrap(
        _escape_for_docstring(line),
        room,
        subsequent_indent=" " * (2 * indent),
        break_long_words=False,
        break_on_hyphens=False,
    )
    return wrapped or [""]


def _escape_for_docstring(line: str) -> str:
    """Escape a line into ASCII, so that Python reads it back as the spec's own characters."""
    line = escape_unprintable(line).replace("\\", "\\\\")
    line = line.encode("ascii", "backslashreplace").decode()
    return _RISKY_QUOTATION_MARK.sub(r'\\"', line)
