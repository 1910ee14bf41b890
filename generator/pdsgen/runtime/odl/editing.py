"""Adds, changes and removes statements in the text of a parsed label."""

from .document import Block, Statement

_INDENTATION = " \t\0\x1a"  # with the padding of records and of DOS


def edit_statement(block: Block, statement: Statement | None, name: str, raw: str | None) -> None:
    """Respell a statement, add it to the block if there is none, or remove it if `raw` is None."""
    if raw is None:
        if statement:
            _remove_statement(statement)
    elif statement:
        statement.respell(raw)
    else:
        _add_statement(block, name, raw)


def _add_statement(block: Block, name: str, raw: str) -> None:
    """Write a new statement before the first inner block, or else at the end of the block."""
    source = block._source
    position = block.blocks[0]._start if block.blocks else block._end
    line_start = source.line_start(position)
    is_within_line = bool(source.text[line_start:position].strip(_INDENTATION))
    if is_within_line:
        source.insert(position, f"\n{name} = {raw}\n")
    else:
        source.insert(line_start, f"{name} = {raw}\n")


def _remove_statement(statement: Statement) -> None:
    source = statement._source
    _, end = statement._value_span
    if source.text.startswith(source.line_ending, end):
        end += len(source.line_ending)
    source.replace(statement._start, end, "")
