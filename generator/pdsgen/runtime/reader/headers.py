"""Compares the lines before a table's rows with the spec's header, and with the columns' names.

A header may hold remarks, such as a date or an orbit, which vary from product to product and are
not compared. What matters is a line of *headings*, which has a name or a unit for each column.
"""

import re
from collections.abc import Iterable, Sequence

from ..base import FILLER, Finding, make_finding, quote
from ..layout import Layout, TableLayout
from ..rows import LINE_END
from .parsing import ParsedLabel
from .placement import Placement

_SEARCHED_BYTES = 65536
_SEARCHED_LINES = 40
"""So much is searched for headings, beyond the size of the spec's own header."""
_LEAST_MOVED_HEADINGS = 2  # one alone may just be another word for its column

_UNIT = re.compile(r"\([^()]*\)|\[[^\[\]]*\]|<[^<>]*>")
_COMMENT_SIGN = re.compile(r"^[^ -~\t]* *[#%!]+")  # it may follow a byte-order mark
_WIDE_GAP = re.compile(r"\s*[,;|\t]\s*|\s{2,}")
_NOT_IN_A_NAME = re.compile(r"[^A-Z0-9]")
_INSIGNIFICANT = re.compile(r"""[^!-~]|["'_?#]""")  # a spec has ? for a byte that is not ASCII
_SIGN_OF_A_REMARK = re.compile(r"""[:=]|(?:^|[\s,;|"])[-+]?\d""")  # as in "Orbit 12" or "By: Li"


def check_headers(
    label: ParsedLabel, layout: Layout, placement: Placement, table_names: Iterable[str]
) -> list[Finding]:
    findings = []
    for name in table_names:
        table = layout.table(name)
        if not table.encoding.is_text:
            continue
        lines = _read_header(label, layout, placement, table)
        location = placement.get_data_file(name).file.location
        if lines and (finding := _compare_header(table, lines, location)):
            findings.append(finding)
    return findings


def _read_header(
    label: ParsedLabel, layout: Layout, placement: Placement, table: TableLayout
) -> list[str]:
    """Read the last lines before a table that are not blank, and are no label's and no table's."""
    place = placement.places[table.name]
    most_bytes = _SEARCHED_BYTES + sum(map(len, table.header))
    start = max(place.start - most_bytes, 0)
    if place.file == label.source.label.name:
        start = max(start, label.document.size)
    for other_table in layout.tables:
        other = placement.places[other_table.name]
        if other.file == place.file and other.start < place.start:
            start = max(start, other.end)
    if start >= place.start:
        return []

    content = bytes(placement.files[place.file].window(start, place.start - start))
    lines = [line.decode("latin-1") for line in LINE_END.split(content) if line.strip(FILLER)]
    most_lines = _SEARCHED_LINES + len(table.header)
    return lines[-most_lines:]


def _compare_header(table: TableLayout, lines: Sequence[str], location: str) -> Finding | None:
    stored_lines = {_squeeze(table, line) for line in lines}
    expected_lines = _find_heading_lines(table)
    absent_lines = [line for line in expected_lines if _squeeze(table, line) not in stored_lines]

    def report(code: str, line: str, expected: str, detail: str) -> Finding:
        return make_finding(code, location, detail, found=quote(line), expected=quote(expected))

    for expected in absent_lines:
        if moved := _find_reordered_line(table, lines, _split_headings(table, expected)):
            return report("column-moved", moved, expected, "the header has another order")

    for names in _list_column_names(table):
        if moved := _find_reordered_line(table, lines, names):
            # If the spec has this very line, its author may know that the header is wrong.
            is_in_spec = any(
                _squeeze(table, moved) == _squeeze(table, line) for line in table.header
            )
            code = "header-differs" if is_in_spec else "column-moved"
            detail = "the header names the columns in another order"
            return report(code, moved, ", ".join(names), detail)

    if absent_lines:
        expected = absent_lines[0]
        detail = "the header is not the spec's, so the columns may hold something else"
        return report("header-differs", _find_counterpart(table, lines, expected), expected, detail)
    return None


def _find_heading_lines(table: TableLayout) -> list[str]:
    """Pick the lines of the spec's header that say what the columns hold.

    Of "Orbit 12", "LAT,LON" and "deg,deg", they are the last two.
    """
    heading_lines = []
    for line in reversed(table.header):
        headings = _split_headings(table, line)
        if _are_column_names(table, headings):
            heading_lines.append(line)
            break  # whatever stands above the names is a remark
        has_one_for_each = len(headings) > 1 and _suits_columns(table, headings)
        if has_one_for_each and not _SIGN_OF_A_REMARK.search(_UNIT.sub("", line)):
            heading_lines.append(line)
    return heading_lines[::-1]


def _are_column_names(table: TableLayout, headings: Sequence[str]) -> bool:
    names = {_simplify(column.name) for column in table.columns}
    name_count = sum(heading in names for heading in headings)
    return name_count > len(headings) / 2


def _suits_columns(table: TableLayout, headings: Sequence[str]) -> bool:
    return len(headings) in (len(table.columns), table.field_count)


def _list_column_names(table: TableLayout) -> list[list[str]]:
    """List the names in the order of the row: one for each column, and one for each item."""
    columns = sorted(table.columns, key=lambda column: column.start)
    by_column = [_simplify(column.name) for column in columns]
    by_item = []
    for name, column in zip(by_column, columns, strict=True):
        by_item += [name] * (column.items or 1)
    return [by_column] if by_item == by_column else [by_column, by_item]


def _find_reordered_line(
    table: TableLayout, lines: Sequence[str], expected: Sequence[str]
) -> str | None:
    """Find the last line that has some of the expected headings in the places of others."""
    known = set(expected) - {""}
    for line in reversed(lines):
        headings = _split_headings(table, line)
        if headings == expected:
            return None  # whatever stands above it is a remark
        if len(headings) != len(expected):
            continue
        pairs = zip(headings, expected, strict=True)
        moved = [heading for heading, usual in pairs if heading != usual and heading in known]
        if len(set(moved)) >= _LEAST_MOVED_HEADINGS:
            return line
    return None


def _find_counterpart(table: TableLayout, lines: Sequence[str], expected: str) -> str:
    """Find the stored line that is as far above the rows as the spec has the expected one."""
    spec_lines = [line for line in table.header if line.strip()]
    lines_above_rows = len(spec_lines) - spec_lines.index(expected)
    return lines[max(len(lines) - lines_above_rows, 0)]


def _split_headings(table: TableLayout, line: str) -> list[str]:
    """Split a line into simplified headings: `# "Lat (deg)", Lon_E` has LAT and LONE."""
    line = _UNIT.sub("", _COMMENT_SIGN.sub("", line))
    if table.delimiter.strip(" "):
        texts = _split_outside_quotes(line.rstrip(table.delimiter + " "), table.delimiter)
    else:
        # Headings may have blanks within them, if wider gaps part them.
        texts = _WIDE_GAP.split(line.strip())
        if not _suits_columns(table, texts):
            texts = line.replace(",", " ").split()
    return [_simplify(text) for text in texts]


def _split_outside_quotes(line: str, delimiter: str) -> list[str]:
    pieces = line.split('"')
    pieces[1::2] = [quoted.replace(delimiter, " ") for quoted in pieces[1::2]]
    return "".join(pieces).split(delimiter)


def _simplify(name: str) -> str:
    """Keep only the letters and digits of a name, without any unit."""
    return _NOT_IN_A_NAME.sub("", _UNIT.sub("", name).upper())


def _squeeze(table: TableLayout, line: str) -> str:
    """Spell a line without what changes no meaning, such as blanks, case and quotation marks."""
    return _INSIGNIFICANT.sub("", line).upper().rstrip(table.delimiter)
