"""Label text to a document, in one pass. No pattern looks past the next statement."""

import re

from ..base import (
    FILLER,
    Finding,
    FormatError,
    finding,
    folded,
    foreign_kind,
    limits,
    quote,
    refusal,
)
from .document import Block, Document, SourceText, Statement
from .values import COMMENT, unquote

_NAME = r"\^?[A-Za-z][\w:.-]*+"
_CLOSER = r"(?i:END(?:_OBJECT|_GROUP)?)(?![\w:.-])"
_NEXT = rf"(?:{_NAME}\s*+=|{_CLOSER}(?=[ \t;]*+(?:[\r\n\0\x1a]|/\*|\Z|{_NAME}\s*+=|END)))"


def _pattern(text: str) -> re.Pattern[str]:
    return re.compile(text, re.ASCII)


# Nearly every statement is this simple, and is taken in one match.
_SIMPLE = _pattern(
    rf'\s*+({_NAME}) *+= *+("[^"]*+"|[\w.:+-]++) *+\r?\n *+\s*+(?={_NAME} '
    r"*+=|END(?:_OBJECT)? *+[\r\n])"
)
_SKIP = _pattern(rf"(?:[\s;\0\x1a]++|{COMMENT}|#[^\r\n]*+)*+")
_KEY = _pattern(rf"({_NAME})(\s*+=[ \t]*+)?")
_STATEMENT_NEXT = _pattern(rf"{_NEXT}|\Z")
_AFTER_TEXT = _pattern(rf"[\s;\0\x1a]*+(?:{_NEXT}|/\*|#|<[^<>\r\n]*+>|\Z)")
_OPENS_TEXT = _pattern(rf"[\r\n][ \t]*+{_NAME}[ \t]*+=[ \t]*+\Z")
_WORD = _pattern(r"""'[^'\r\n]*+'|(?:[^\s<;/\0\x1a]|/(?!\*))++""")
_UNIT = _pattern(r"\s*+<[^<>\r\n]*+>")
_MORE_WORDS = _pattern(rf"(?:[ \t]++(?!{_NEXT}|#)(?:[^\s;/\0\x1a]|/(?!\*))++)++")
_BRACKETED = _pattern(rf"""[(){{}}=]|"[^"]*+"?|'[^'\r\n]*+'|{COMMENT}""")
_REST_OF_LINE = _pattern(r"(?:[ \t]*+\r{0,2}\n|[ \t]*+\r)?")
_OPENERS = {"OBJECT": "OBJECT", "BEGIN_OBJECT": "OBJECT", "GROUP": "GROUP", "BEGIN_GROUP": "GROUP"}
_CLOSERS = {"END_OBJECT": "OBJECT", "END_GROUP": "GROUP"}
_STRUCTURAL = frozenset({*_OPENERS, *_CLOSERS})


def parse(data: bytes, file: str = "<label>") -> Document:
    """Parse a label or a format file, up to its END. `file` names it in messages.

    Raises FormatError where there is no single way to read on.
    """
    return _Parser(bytes(data), file).run()


class _Parser:
    def __init__(self, data: bytes, file: str) -> None:
        self.data = data
        self.source = SourceText(data, file, limits.LABEL_BYTES)
        self.text = self.source.text
        self.document = Document("", "", self.source, 0)
        self.open: list[Block] = [self.document]
        self.findings: list[Finding] = []

    def run(self) -> Document:
        document = self.document
        try:
            end = self.statements()
        except FormatError:
            self.check_size()
            raise
        if not document.has_end:
            self.check_size()
        if len(self.open) > 1:
            block = self.open[-1]
            if not document.has_end:
                cause = f"the label ends inside {block.kind} = {block.name}; is it cut short?"
                raise self.error(len(self.text), cause)
            self.note("label-repaired", block._start, f"{block.kind} = {block.name} is not closed")
            for block in self.open:
                block._end = document._end
        self.findings += self.source.inspect(end)
        if not self.text[:end].isascii():
            for block in document.walk():
                for item in block.items:
                    if isinstance(item, Statement):
                        item.raw = self.source.decoded(item.raw)
        document.size = self.source.size_of(end)
        after = self.data[document.size : document.size + limits.LABEL_BYTES]
        if after.strip() and not after.strip(FILLER):
            self.note("stray-bytes", end - 1, f"{len(after)} bytes of padding after END")
        document.findings = tuple(folded(self.findings)) if self.findings else ()
        return document

    def check_size(self) -> None:
        if len(self.data) > limits.LABEL_BYTES and self.document.items:
            detail = f"no END within the limit of {limits.LABEL_BYTES} bytes for a label"
            raise refusal("limit", self.source.file, detail)

    def statements(self) -> int:
        """Read up to END or the end of the text, and return the position after it."""
        text, position = self.text, 0
        while True:
            position = self.simple_statements(position)
            start = self.skip(position)
            self.document._end = start
            if start == len(text):
                return start
            key = _KEY.match(text, start)
            name = key[1].upper() if key else ""
            if key and name == "END":
                self.document.has_end = True
                return _end_of(_REST_OF_LINE, text, key.end(1))
            if key and key[2]:
                span = self.value(name, key.end())
                self.add(name, start, span)
                position = span[1]
            elif key and name in _CLOSERS:
                position = key.end()
                self.add(name, start, (position, position))
            elif key and name.startswith(("CCSD", "NJPL")):
                position = key.end()  # an SFDU wrapper, which need not be a statement
            else:
                raise self.unexpected(start)

    def simple_statements(self, position: int) -> int:
        """Most of a read of a small product is spent here, so it does the usual case in line."""
        text, source, match = self.text, self.source, _SIMPLE.match
        items, known = self.open[-1].items, self.open[-1].statements
        while simple := match(text, position):
            name, span = simple[1].upper(), simple.span(2)
            if name in _STRUCTURAL:
                self.add(name, simple.start(1), span)
                items, known = self.open[-1].items, self.open[-1].statements
            else:
                items.append(statement := Statement(name, simple[2], source, simple.start(1), span))
                if known.setdefault(name, statement) is not statement:
                    self.document.has_repeats = True
            position = simple.end()
        return position

    def skip(self, position: int) -> int:
        return _end_of(_SKIP, self.text, position)

    def add(self, name: str, start: int, span: tuple[int, int]) -> None:
        raw, parent = self.text[span[0] : span[1]], self.open[-1]
        if name in _OPENERS:
            if len(self.open) > limits.NESTING:
                raise self.too_deep(start)
            block = Block(
                _OPENERS[name],
                (raw if raw.isidentifier() else unquote(raw)).upper(),
                self.source,
                start,
            )
            parent.items.append(block)
            self.open.append(block)
        elif name in _CLOSERS:
            if parent is self.document:
                self.note("label-repaired", start, f"{name} closes nothing")
                return
            if parent.kind != _CLOSERS[name] or (
                raw not in ("", parent.name) and unquote(raw).upper() != parent.name
            ):
                closed = f"{parent.kind} = {parent.name}"
                self.note("label-repaired", start, f"{name} = {quote(raw)} closes {closed}")
            self.open.pop()._end = start
        else:
            statement = Statement(name, raw, self.source, start, span)
            parent.items.append(statement)
            if parent.statements.setdefault(name, statement) is not statement:
                self.document.has_repeats = True

    def value(self, name: str, position: int) -> tuple[int, int]:
        """Delimit the value after an equals sign."""
        text, start = self.text, self.skip(position)
        if start == len(text) or (start > position and _STATEMENT_NEXT.match(text, start)):
            self.note("empty-value", position, "no value", column=name)
            return position, position
        if text[start] == '"':
            end = self.quoted(name, start)
        elif text[start] in "({":
            end = self.bracketed(name, start)
        elif word := _WORD.match(text, start):
            end = word.end()
            if not _UNIT.match(text, end) and (more := _MORE_WORDS.match(text, end)):
                self.note("label-repaired", start, "words without quotes around them", column=name)
                end = more.end()
        else:
            raise self.unexpected(start)
        return start, _end_of(_UNIT, text, end)

    def quoted(self, name: str, start: int) -> int:
        """Text ends at the first quotation mark that a statement follows."""
        text, previous = self.text, start
        while (mark := text.find('"', previous + 1)) >= 0:
            if _AFTER_TEXT.match(text, mark + 1):
                if previous > start:
                    self.note("inner-quote", previous, "quotation marks within text", column=name)
                return mark + 1
            if _OPENS_TEXT.search(text, previous, mark):
                break  # the mark opens a later keyword's text, which must not be swallowed
            previous = mark
        if previous > start:
            raise self.unexpected(self.skip(text.index('"', start + 1) + 1))
        raise self.error(start, f"the text of {name} has no closing quotation mark")

    def bracketed(self, name: str, start: int) -> int:
        awaited: list[str] = []
        for token in _BRACKETED.finditer(self.text, start):
            if token[0] in "({":
                awaited.append(")" if token[0] == "(" else "}")
                if len(awaited) > limits.NESTING:
                    raise self.too_deep(start)
            elif token[0] in (")", "}", "="):
                if token[0] != awaited.pop():
                    break
                if not awaited:
                    return token.end()
        raise self.error(start, f"the brackets of {name} are not closed")

    def note(self, code: str, position: int, detail: str, column: str | None = None) -> None:
        line = self.source.line_at(position)
        self.findings.append(finding(code, self.source.file, detail, line=line, column=column))

    def error(self, position: int, detail: str, code: str = "label-syntax") -> FormatError:
        column = position - self.source.line_start(position) + 1
        line = self.source.line_at(position)
        return refusal(code, self.source.file, f"{detail} (column {column})", line=line)

    def too_deep(self, position: int) -> FormatError:
        return self.error(position, f"nested deeper than the limit of {limits.NESTING}", "limit")

    def unexpected(self, position: int) -> FormatError:
        found = quote(re.split(r"[\r\n]", self.text[position : position + 40])[0])
        if self.document.items:
            return self.error(position, f"found {found}, expected KEYWORD = value")
        kind = foreign_kind(self.data)
        detail = f"this is {kind}" if kind else f"it begins with {found}, not KEYWORD = value"
        line = self.source.line_at(position)
        return refusal("not-a-label", self.source.file, f"not a PDS3 label: {detail}", line=line)


def _end_of(pattern: re.Pattern[str], text: str, position: int) -> int:
    match = pattern.match(text, position)
    return match.end() if match else position
