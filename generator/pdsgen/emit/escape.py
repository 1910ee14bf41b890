"""One way into each output language, so that text from a spec stays text."""

import json
import re
import textwrap

from ..runtime.base import escape_unprintable

WIDTH = 100
_ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", "~": "&#126;", "$": "&#36;"}
# An underscore within a word is no markup, and a hyphen, plus or number is one only at the start.
_MARKUP = re.compile(r"[&<>~$\\`*\[\]|{}#]|(?<![A-Za-z0-9])_|_(?![A-Za-z0-9])|^[-+](?![0-9])")
_NUMBERED = re.compile(r"^(\d+)([.)])(?= |$)")


def markdown(text: object) -> str:
    """One line of text that means the same to Python-Markdown and to a git host."""
    line = escape_unprintable(" ".join(str(text).split()))
    line = _MARKUP.sub(lambda match: _ENTITIES.get(match[0]) or "\\" + match[0], line)
    return _NUMBERED.sub(r"\1\\\2", line)


def paragraphs(text: str) -> str:
    return "\n\n".join(markdown(each) for each in re.split(r"\n\s*\n", text.strip()))


def code(text: object) -> str:
    """Inline code, which is safe in a table's cell too."""
    line = escape_unprintable(str(text))
    if line.strip() == line != "" and not re.search(r"[`|\\]", line):
        return f"`{line}`"
    return "<code>" + "".join(c if c.isalnum() else f"&#{ord(c)};" for c in line) + "</code>"


def fenced(text: str, language: str = "text") -> str:
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", text))])
    return "\n".join([fence + language, *text.rstrip("\r\n").splitlines(), fence])


def xml(text: object) -> str:
    escaped = (
        escape_unprintable(str(text))
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
    )
    return escaped.replace('"', "&quot;")


def docstring(text: str, indent: int = 0) -> str:
    """A whole docstring. A blank line parts paragraphs, and a line that is indented stays so."""
    margin, lines = " " * indent, []
    for line in text.strip().split("\n"):
        # Doubled backslashes and escaped quotes read back as the spec's own characters.
        plain = (
            escape_unprintable(line)
            .replace("\\", "\\\\")
            .encode("ascii", "backslashreplace")
            .decode()
        )
        plain = re.sub(r'"(?="|$)|^"', r'\\"', plain)
        hang = " " * (len(line) - len(line.lstrip()))
        room = WIDTH - indent - 6
        lines += textwrap.wrap(
            plain, room, subsequent_indent=hang * 2, break_long_words=False, break_on_hyphens=False
        ) or [""]
    if len(lines) == 1:
        return f'"""{lines[0]}"""'
    return '"""' + "\n".join(
        [lines[0], *(margin + line if line else "" for line in lines[1:]), margin + '"""']
    )


def toml(text: str) -> str:
    """A string on one line. JSON's escapes are TOML's too."""
    return json.dumps(escape_unprintable(" ".join(text.split())), ensure_ascii=False)
