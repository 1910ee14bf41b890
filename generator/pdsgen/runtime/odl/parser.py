"""Label text to a document, in one pass. No pattern looks past the next statement."""

import re

from ..base import (
    FILLER,
    Finding,
    FormatError,
    fold_findings,
    identify_foreign_file,
    limits,
    make_finding,
    make_refusal,
    quote,
)
from .document import Block, Document, SourceText, Statement
from .values import COMMENT, unquote

# Letters and digits are spelled out, as such a class is matched faster than one with \w.
_NAME = r"\^?[A-Za-z][A-Za-z0-9_:.-]*+"
_CLOSER = r"(?i:END(?:_OBJECT|_GROUP)?)(?![\w:.-])"
_NEXT = rf"(?:{_NAME}\s*+=|{_CLOSER}(?=[ \t;]*+(?:[\r\n\0\x1a]|/\*|\Z|{_NAME}\s*+=|END)))"


def _pattern(text: str) -> re.Pattern[str]:
    return re.compile(text, re.ASCII)


# Nearly every statement is a name, a word or a quoted text, and a line end, and plainly has another
# statement after it. Where there is no such statement, `_SIMPLE` matches the empty text.
_SIMPLE_VALUE = r'"[^"]*+"|[A-Za-z0-9_.:+-]++'
_UP_TO_NEXT = rf" *+\r?\n *+\s*+(?={_NAME} *+=|END(?:_OBJECT)? *+[\r\n])"
_SIMPLE = _pattern(rf"\s*+({_NAME}) *+= *+({_SIMPLE_VALUE}){_UP_TO_NEXT}|")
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
        document.findings = tuple(fold_findings(self.findings)) if self.findings else ()
        return document

    def check_size(self) -> None:
        if len(self.data) > limits.LABEL_BYTES and self.document.items:
            detail = f"no END within the limit of {limits.LABEL_BYTES} bytes for a label"
            raise make_refusal("limit", self.source.file, detail)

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
                value_start, position = span
                self.add(name, text[value_start:position], start, span)
            elif key and name in _CLOSERS:
                position = key.end()
                self.close_block(name, "", start)
            elif key and name.startswith(("CCSD", "NJPL")):
                position = key.end()  # an SFDU wrapper, which need not be a statement
            else:
                raise self.unexpected(start)

    def simple_statements(self, position: int) -> int:
        """Read a run of simple statements, and return the position after it.

        Much of a read of a small product is spent here, so each statement takes one match.
        """
        for match in _SIMPLE.finditer(self.text, position):
            name, raw = match.groups()
            if name is None:
                return match.start()
            self.add(name.upper(), raw, match.start(1), match.span(2))
        return len(self.text)

    def skip(self, position: int) -> int:
        return _end_of(_SKIP, self.text, position)

    def add(self, name: str, raw: str, start: int, span: tuple[int, int]) -> None:
        """Take in `name = raw`, which begins at `start`. `span` is the place of the value."""
        if name in _OPENERS:
            self.open_block(name, raw, start)
        elif name in _CLOSERS:
            self.close_block(name, raw, start)
        else:
            block = self.open[-1]
            statement = Statement(name, raw, self.source, start, span)
            block.items.append(statement)
            if name in block.statements:
                self.document.has_repeats = True
            else:
                block.statements[name] = statement

    def open_block(self, opener: str, raw: str, start: int) -> None:
        if len(self.open) > limits.NESTING:
            raise self.too_deep(start)
        block = Block(_OPENERS[opener], unquote(raw).upper(), self.source, start)
        self.open[-1].items.append(block)
        self.open.append(block)

    def close_block(self, closer: str, raw: str, start: int) -> None:
        block = self.open[-1]
        if block is self.document:
            self.note("label-repaired", start, f"{closer} closes nothing")
            return
        names_another = raw not in ("", block.name) and unquote(raw).upper() != block.name
        if names_another or block.kind != _CLOSERS[closer]:
            closed = f"{block.kind} = {block.name}"
            self.note("label-repaired", start, f"{closer} = {quote(raw)} closes {closed}")
        block._end = start
        self.open.pop()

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
        self.findings.append(make_finding(code, self.source.file, detail, line=line, column=column))

    def error(self, position: int, detail: str, code: str = "label-syntax") -> FormatError:
        column = position - self.source.line_start(position) + 1
        line = self.source.line_at(position)
        return make_refusal(code, self.source.file, f"{detail} (column {column})", line=line)

    def too_deep(self, position: int) -> FormatError:
        return self.error(position, f"nested deeper than the limit of {limits.NESTING}", "limit")

    def unexpected(self, position: int) -> FormatError:
        found = quote(re.split(r"[\r\n]", self.text[position : position + 40])[0])
        if self.document.items:
            return self.error(position, f"found {found}, expected KEYWORD = value")
        kind = identify_foreign_file(self.data)
        detail = f"this is {kind}" if kind else f"it begins with {found}, not KEYWORD = value"
        line = self.source.line_at(position)
        return make_refusal(
            "not-a-label", self.source.file, f"not a PDS3 label: {detail}", line=line
        )


def _end_of(pattern: re.Pattern[str], text: str, position: int) -> int:
    match = pattern.match(text, position)
    return match.end() if match else position
