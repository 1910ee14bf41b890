"""Reads the statements of a label into nested blocks, in one pass.

Real labels have many small faults. Where the meaning is still clear, the parser reads on and adds
a finding. Where it is not, the parser refuses the label.
"""

from ..base import FILLER, FormatError, fold_findings, limits, make_refusal, quote
from . import patterns
from .document import Block, Document, Statement
from .scanner import Scanner
from .source import SourceText
from .values import unquote

# The keywords that open and close a block, each with the kind of that block.
_OPENERS = {"OBJECT": "OBJECT", "BEGIN_OBJECT": "OBJECT", "GROUP": "GROUP", "BEGIN_GROUP": "GROUP"}
_CLOSERS = {"END_OBJECT": "OBJECT", "END_GROUP": "GROUP"}

_SFDU_PREFIXES = ("CCSD", "NJPL")
"""An SFDU wrapper begins with one of these. It stands in old labels, and need not have a value."""

# A match finds a group faster by its number than by its name.
_NAME_GROUP = patterns.SIMPLE_STATEMENT.groupindex["name"]
_VALUE_GROUP = patterns.SIMPLE_STATEMENT.groupindex["value"]


def parse(data: bytes, file: str = "<label>") -> Document:
    """Parse a label or a format file, up to its END. `file` names it in messages.

    Raises FormatError where there is no single way to read on.
    """
    return _Parser(bytes(data), file).parse_document()


class _Parser:
    def __init__(self, data: bytes, file: str) -> None:
        self._data = data
        self._source = SourceText(data, file, limits.LABEL_BYTES)
        self._text = self._source.text
        self._document = Document(kind="", name="", _source=self._source, _start=0)
        self._scanner = Scanner(data, self._source, self._document)
        self._block: Block = self._document
        """The innermost open block, which takes the next statement."""
        self._outer_blocks: list[Block] = []
        """The open blocks around that one, with the document first."""

    def parse_document(self) -> Document:
        document = self._document
        try:
            end = self._parse_statements()
        except FormatError:
            self._refuse_if_too_long()  # the fault may only be that the text stops at the limit
            raise
        if not document.has_end:
            self._refuse_if_too_long()
        if self._outer_blocks:
            self._close_unclosed_blocks()
        self._settle_charset(end)
        document.size = self._source.count_bytes_before(end)
        self._note_padding(end)
        if self._scanner.findings:
            document.findings = tuple(fold_findings(self._scanner.findings))
        return document

    def _parse_statements(self) -> int:
        """Read up to END or the end of the text, and return the position after it."""
        position = 0
        while not self._document.has_end:
            position = self._parse_simple_statements(position)
            position = self._scanner.skip(patterns.BLANKS_AND_COMMENTS, position)
            self._document._end = position
            if position == len(self._text):
                break
            position = self._parse_any_statement(position)
        return position

    def _parse_simple_statements(self, position: int) -> int:
        """Read a run of simple statements, and return the position after it.

        Much of a read of a small product is spent here, so each statement takes one match.
        """
        for match in patterns.SIMPLE_STATEMENT.finditer(self._text, position):
            name, raw = match.groups()
            if name is None:  # the pattern matched the empty text, so no simple statement is here
                return match.start()
            self._add_statement(
                name.upper(), raw, match.start(_NAME_GROUP), match.span(_VALUE_GROUP)
            )
        return len(self._text)

    def _parse_any_statement(self, start: int) -> int:
        """Read one statement, however it is written, and return the position after it."""
        match = patterns.NAME_AND_EQUALS.match(self._text, start)
        if not match:
            raise self._scanner.make_unexpected_error(start)
        name = match["name"].upper()
        if name == "END":
            self._document.has_end = True
            return self._scanner.skip(patterns.REST_OF_BLANK_LINE, match.end("name"))
        if match["equals"]:
            value_start, value_end = self._scanner.find_value(name, match.end())
            raw = self._text[value_start:value_end]
            self._add_statement(name, raw, start, (value_start, value_end))
            return value_end
        if name in _CLOSERS:
            self._close_block(name, raw="", start=start)
            return match.end()
        if name.startswith(_SFDU_PREFIXES):
            return match.end()
        raise self._scanner.make_unexpected_error(start)

    def _add_statement(self, name: str, raw: str, start: int, value_span: tuple[int, int]) -> None:
        """Take in `name = raw`, which begins at `start`."""
        if name in _OPENERS:
            self._open_block(name, raw, start)
        elif name in _CLOSERS:
            self._close_block(name, raw, start)
        else:
            block = self._block
            statement = Statement(name, raw, self._source, start, value_span)
            block.items.append(statement)
            if name in block.statements:
                self._document.has_repeats = True
            else:
                block.statements[name] = statement

    def _open_block(self, opener: str, raw: str, start: int) -> None:
        if len(self._outer_blocks) >= limits.NESTING:
            raise self._scanner.make_nesting_error(start)
        block = Block(_OPENERS[opener], unquote(raw).upper(), self._source, start)
        self._block.items.append(block)
        self._outer_blocks.append(self._block)
        self._block = block

    def _close_block(self, closer: str, raw: str, start: int) -> None:
        if not self._outer_blocks:
            self._scanner.add_finding("label-repaired", start, f"{closer} closes nothing")
            return
        block = self._block
        has_right_name = raw in ("", block.name) or unquote(raw).upper() == block.name
        if not has_right_name or block.kind != _CLOSERS[closer]:
            detail = f"{closer} = {quote(raw)} closes {block.kind} = {block.name}"
            self._scanner.add_finding("label-repaired", start, detail)
        block._end = start
        self._block = self._outer_blocks.pop()

    def _refuse_if_too_long(self) -> None:
        if len(self._data) > limits.LABEL_BYTES and self._document.items:
            detail = f"no END within the limit of {limits.LABEL_BYTES} bytes for a label"
            raise make_refusal("limit", self._source.file, detail)

    def _close_unclosed_blocks(self) -> None:
        """Let END close the blocks that are still open. With no END, refuse the label."""
        opening = f"{self._block.kind} = {self._block.name}"
        if not self._document.has_end:
            detail = f"the label ends inside {opening}; is it cut short?"
            raise self._scanner.make_error(len(self._text), detail)
        self._scanner.add_finding("label-repaired", self._block._start, f"{opening} is not closed")
        for block in (*self._outer_blocks, self._block):
            block._end = self._document._end

    def _settle_charset(self, end: int) -> None:
        """Read the values in their true charset, which only the whole text can show."""
        self._scanner.findings += self._source.settle_charset(end)
        if self._text[:end].isascii():
            return
        for block in self._document.walk():
            for item in block.items:
                if isinstance(item, Statement):
                    item.raw = self._source.decode_piece(item.raw)

    def _note_padding(self, end: int) -> None:
        """Add a finding if only filler follows the label, unless that is all white space."""
        size = self._document.size
        rest = self._data[size : size + limits.LABEL_BYTES]
        if rest.strip() and not rest.strip(FILLER):
            detail = f"{len(rest)} bytes of padding after END"
            self._scanner.add_finding("stray-bytes", end - 1, detail)
