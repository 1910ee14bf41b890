"""Finds where a value ends in the text of a label, and reports what is wrong with that text."""

import re

from ..base import (
    Finding,
    FormatError,
    identify_foreign_file,
    limits,
    make_finding,
    make_refusal,
    quote,
)
from . import patterns
from .document import Document
from .source import SourceText

_CLOSING_BRACKETS = {"(": ")", "{": "}"}
_SHOWN_CHARACTERS = 40
"""The most that a message shows of text that was not expected."""


class Scanner:
    """Looks at the text of one label. It keeps no position: each method is told where to look."""

    def __init__(self, data: bytes, source: SourceText, document: Document) -> None:
        self._data = data
        self._source = source
        self._text = source.text
        self._document = document
        self.findings: list[Finding] = []

    def skip(self, pattern: re.Pattern[str], position: int) -> int:
        """Return the position after what the pattern matches here, if it matches anything."""
        match = pattern.match(self._text, position)
        return match.end() if match else position

    def find_value(self, name: str, after_equals: int) -> tuple[int, int]:
        """Find the start and the end of a keyword's value, with any unit."""
        start = self.skip(patterns.BLANKS_AND_COMMENTS, after_equals)
        if self._is_value_absent(after_equals, start):
            self.add_finding("empty-value", after_equals, "no value", keyword=name)
            return after_equals, after_equals
        first_character = self._text[start]
        if first_character == '"':
            end = self._find_end_of_text(name, start)
        elif first_character in _CLOSING_BRACKETS:
            end = self._find_end_of_brackets(name, start)
        else:
            end = self._find_end_of_words(name, start)
        return start, self.skip(patterns.UNIT_AFTER_VALUE, end)

    def _is_value_absent(self, after_equals: int, start: int) -> bool:
        if start == len(self._text):
            return True
        if start == after_equals:
            return False  # what follows on the same line is the value, even if it is END
        return bool(patterns.STATEMENT_OR_END_OF_TEXT.match(self._text, start))

    def _find_end_of_words(self, name: str, start: int) -> int:
        word = patterns.WORD.match(self._text, start)
        if not word:
            raise self.make_unexpected_error(start)
        if patterns.UNIT_AFTER_VALUE.match(self._text, word.end()):
            return word.end()
        more_words = patterns.MORE_WORDS.match(self._text, word.end())
        if not more_words:
            return word.end()
        self.add_finding("label-repaired", start, "words without quotes around them", keyword=name)
        return more_words.end()

    def _find_end_of_text(self, name: str, start: int) -> int:
        """Find the end of quoted text: the first quotation mark with a statement after it.

        So `A = "a 3" dish"` with `B = 1` on the next line holds the text `a 3" dish`.
        """
        text = self._text
        previous_quote = start
        while (next_quote := text.find('"', previous_quote + 1)) >= 0:
            if patterns.AFTER_CLOSING_QUOTE.match(text, next_quote + 1):
                if previous_quote > start:
                    detail = "quotation marks within text"
                    self.add_finding("inner-quote", previous_quote, detail, keyword=name)
                return next_quote + 1
            if patterns.BEFORE_OPENING_QUOTE.search(text, previous_quote, next_quote):
                break  # it opens a later keyword's text, which must not be swallowed
            previous_quote = next_quote

        if previous_quote == start:
            raise self.make_error(start, f"the text of {name} has no closing quotation mark")
        # Take the text to end at its second quotation mark, and blame what follows that.
        after_text = text.index('"', start + 1) + 1
        raise self.make_unexpected_error(self.skip(patterns.BLANKS_AND_COMMENTS, after_text))

    def _find_end_of_brackets(self, name: str, start: int) -> int:
        awaited_brackets = []
        for match in patterns.BRACKET_OR_EQUALS.finditer(self._text, start):
            token = match.group()
            if token in _CLOSING_BRACKETS:
                awaited_brackets.append(_CLOSING_BRACKETS[token])
                if len(awaited_brackets) > limits.NESTING:
                    raise self.make_nesting_error(start)
            elif token in (")", "}", "="):
                awaited = awaited_brackets.pop()
                if token != awaited:
                    break  # it is the wrong bracket, or the next statement has begun
                if not awaited_brackets:
                    return match.end()
        raise self.make_error(start, f"the brackets of {name} are not closed")

    def add_finding(
        self, code: str, position: int, detail: str, keyword: str | None = None
    ) -> None:
        line = self._source.line_at(position)
        finding = make_finding(code, self._source.file, detail, line=line, column=keyword)
        self.findings.append(finding)

    def make_error(self, position: int, detail: str, code: str = "label-syntax") -> FormatError:
        line = self._source.line_at(position)
        column = position - self._source.line_start(position) + 1
        return make_refusal(code, self._source.file, f"{detail} (column {column})", line=line)

    def make_nesting_error(self, position: int) -> FormatError:
        detail = f"nested deeper than the limit of {limits.NESTING}"
        return self.make_error(position, detail, code="limit")

    def make_unexpected_error(self, position: int) -> FormatError:
        """Refuse text that is no statement. If none came before it, the file is no label."""
        excerpt = self._text[position : position + _SHOWN_CHARACTERS]
        first_line, *_ = re.split(r"[\r\n]", excerpt)
        if self._document.items:
            detail = f"found {quote(first_line)}, expected KEYWORD = value"
            return self.make_error(position, detail)
        if foreign_file := identify_foreign_file(self._data):
            detail = f"not a PDS3 label: this is {foreign_file}"
        else:
            detail = f"not a PDS3 label: it begins with {quote(first_line)}, not KEYWORD = value"
        line = self._source.line_at(position)
        return make_refusal("not-a-label", self._source.file, detail, line=line)
