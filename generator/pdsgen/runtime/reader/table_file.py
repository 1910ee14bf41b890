"""Finding a table's pointer in the label, and the file that the pointer leads to."""

from typing import NamedTuple

from .. import odl
from ..base import Finding, FormatError, make_refusal, quote
from ..files import File
from ..label import Pointer, is_plain_name, make_finding_at, read_pointer
from ..layout import Naming, TableLayout
from ..odl import Statement
from .parsing import ParsedLabel
from .source import Source


class TableFile(NamedTuple):
    file: File
    mismatch: Finding | None = None
    """It is set if the pointer gives another name than the product's files have."""


def read_table_pointer(label: ParsedLabel, table: TableLayout) -> tuple[Statement, Pointer]:
    """Return the statement that points to a table, and its meaning. Raises FormatError."""
    statement = label.objects[table.name].pointer
    if statement is None:
        if table.is_listed:
            detail = f"the label has no ^{table.name}"
            raise make_refusal("bad-pointer", label.document.file, detail)
        return _assume_pointer(label, table)

    pointer = read_pointer(statement)
    if pointer is None:
        raise _make_pointer_error(statement, expected="a file name, a position, or both")
    if pointer.file is not None and not is_plain_name(pointer.file):
        raise _make_pointer_error(statement, expected="a file beside the label")
    return statement, pointer


def _assume_pointer(label: ParsedLabel, table: TableLayout) -> tuple[Statement, Pointer]:
    """Point to the table's usual file. The statement is made up, for messages to name."""
    keyword = f"^{table.name}"
    made_up = odl.parse(f'{keyword} = "X"'.encode(), label.document.file)
    return made_up.statements[keyword], Pointer(label.source.stem + table.file_suffix)


def _make_pointer_error(statement: Statement, expected: str) -> FormatError:
    stated = quote(statement.text)
    return FormatError(make_finding_at(statement, "bad-pointer", found=stated, expected=expected))


def find_table_file(
    source: Source, naming: Naming, table: TableLayout, statement: Statement, pointer: Pointer
) -> TableFile:
    """Find the file that holds a table. Raises FormatError if it is not there."""
    stated_name = pointer.file
    if stated_name is None or stated_name.upper() == source.label.name.upper():
        return TableFile(source.label)

    usual_name = source.stem + table.file_suffix
    if stated_name.upper() == usual_name.upper():
        file = _find_usual_file(source, stated_name, usual_name)
        if file is None:
            raise _make_missing_file_error(source, statement, stated_name)
        return TableFile(file)

    # The pointer gives an unusual name. That is a mismatch only if the spec has a rule for names,
    # or if there is no such file.
    file = source.home.find(stated_name)
    if file and not naming.has_rule:
        return TableFile(file)
    if file is None:
        # The files may have been renamed, while the label still has their old names.
        file = source.home.find(usual_name)
    if file is None or file.name == source.label.name:
        raise _make_missing_file_error(source, statement, stated_name)
    detail = f"{file.name} is read"
    mismatch = make_finding_at(
        statement, "mismatch", detail, found=quote(stated_name), expected=quote(usual_name)
    )
    return TableFile(file, mismatch)


def _find_usual_file(source: Source, stated_name: str, usual_name: str) -> File | None:
    """Find a table's file, where both A.TAB and a.tab may be there.

    The one that the user opened comes first. Next, a.lbl goes with a.tab, whatever it points to.
    """
    if source.opened.name.upper() == usual_name.upper():
        return source.opened
    if source.label.name.islower():
        lower_case_file = source.home.find(usual_name.lower(), thorough=False)
        if lower_case_file:
            return lower_case_file
    return source.home.find(stated_name)


def _make_missing_file_error(source: Source, statement: Statement, file_name: str) -> FormatError:
    detail = f"no such file, though {statement.name} in {source.label.name} points to it"
    detail += source.home.suggest_renamed(file_name)
    return make_refusal("file-missing", source.home.locate(file_name), detail)
