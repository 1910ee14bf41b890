"""The syntax of a label, as regular expressions.

A repeat that ends in `+`, such as `*+` or `++`, never gives back what it has matched, and no
pattern looks past the next statement. That keeps a parse quick even where a label is damaged.
In these verbose patterns a blank is written `[ ]`. NUL and Ctrl-Z (hexadecimal 1a) are what
record padding and DOS leave in a file.
"""

import re


def _compile(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern, re.ASCII | re.VERBOSE)


# The pieces that several patterns share.

_NAME = r"""
    \^?                         # the caret of a pointer
    [A-Za-z] [A-Za-z0-9_:.-]*+  # spelled out, which is matched faster than \w
"""

_COMMENT = r"""
    /\*
    (?: [^\r\n]*? \*/                              # It is closed on its own line,
      | (?: [^*/] | \*(?!/) | /(?!\*) )*+ \*/      # or on a later one, before another opens,
      | [^\r\n]*                                   # or, in old labels, it ends with its line.
    )
"""

_UNIT = r"< [^<>\r\n]*+ >"
_IN_APOSTROPHES = r"' [^'\r\n]*+ '"
_LONE_SLASH = r"/ (?!\*)"  # one that opens no comment
_ASSIGNMENT = rf"{_NAME} \s*+ ="

_STATEMENT_START = rf"""
    (?: {_ASSIGNMENT}
      | (?i: END (?:_OBJECT|_GROUP)? ) (?![\w:.-])  # or END as a whole word,
        (?= [ \t;]*+                                # with no prose after it on its line
            (?: [\r\n\0\x1a] | /\* | \Z | {_ASSIGNMENT} | END )
        )
    )
"""

# Statements.

SIMPLE_STATEMENT = _compile(rf"""
    \s*+ (?P<name> {_NAME} ) [ ]*+ = [ ]*+
    (?P<value> "[^"]*+" | [A-Za-z0-9_.:+-]++ )  # quoted text, or one word
    [ ]*+ \r?\n                                 # the end of the line
    [ ]*+ \s*+                                  # indentation and blank lines
    (?= {_NAME} [ ]*+ =                         # Another statement plainly follows,
      | END (?:_OBJECT)? [ ]*+ [\r\n]           # or an end does.
    )
    |                                           # Anywhere else, it matches the empty text.
""")
"""Matches a statement that leaves no room for doubt, as nearly all do."""

BLANKS_AND_COMMENTS = _compile(rf"""
    (?: [\s;\0\x1a]++   # white space, semicolons and padding
      | {_COMMENT}
      | \# [^\r\n]*+    # a comment as a shell script has it
    )*+
""")

NAME_AND_EQUALS = _compile(rf"""
    (?P<name> {_NAME} )
    (?P<equals> \s*+ = [ \t]*+ )?  # END and END_OBJECT need none
""")

STATEMENT_OR_END_OF_TEXT = _compile(rf"{_STATEMENT_START} | \Z")

REST_OF_BLANK_LINE = _compile(r"""
    (?: [ \t]*+ \r{0,2} \n  # up to LF, CRLF or CRCRLF
      | [ \t]*+ \r          # or up to CR
    )?
""")

# Where a value ends.

AFTER_CLOSING_QUOTE = _compile(rf"""
    [\s;\0\x1a]*+
    (?: {_STATEMENT_START}
      | /\* | \#  # a comment
      | {_UNIT}
      | \Z
    )
""")
"""Matches what may follow a quotation mark that really ends a text."""

BEFORE_OPENING_QUOTE = _compile(rf"""
    [\r\n] [ \t]*+       # A line begins
    {_NAME} [ \t]*+ =    # with a keyword,
    [ \t]*+ \Z           # and the search stops where its value would start.
""")

WORD = _compile(rf"""
    {_IN_APOSTROPHES}
    | (?: [^\s<;/\0\x1a] | {_LONE_SLASH} )++  # all up to a blank, a unit or a comment
""")

MORE_WORDS = _compile(rf"""
    (?: [ \t]++                                # on the same line,
        (?! {_STATEMENT_START} | \# )          # and not another statement or a comment,
        (?: [^\s;/\0\x1a] | {_LONE_SLASH} )++  # a word
    )++
""")

UNIT_AFTER_VALUE = _compile(rf"\s*+ {_UNIT}")

BRACKET_OR_EQUALS = _compile(rf"""
      [(){{}}=]
    | "[^"]*+"?          # Text and comments are matched whole,
    | {_IN_APOSTROPHES}  # so that a bracket within them is not counted.
    | {_COMMENT}
""")

# What a sequence or a set holds. Here white space is that of Unicode, as the text is decoded.

COLLECTION_TOKEN = re.compile(
    rf"""
      {_COMMENT}
    | [(){{}}]
    | "[^"]*"
    | {_IN_APOSTROPHES}
    | {_UNIT}
    | (?: [^\s,(){{}}<"/] | {_LONE_SLASH} )+  # a word
    """,
    re.VERBOSE,
)
