"""Compares the lines before a table's rows with the spec's header, and with the columns' names.

A header may hold remarks, such as a date or an orbit, which vary from product to product and are
not compared. What matters is a line of *headings*, which has a name or a unit for each column.
"""

import re
from collections.abc import Iterable, Sequence

from ..base import FILLER, Finding, make_finding, quote
from ..layout import Layout, TableLayout
from ..rows import LINE_END
from .header_end import squeeze_line
from .parsing import ParsedLabel
from .placement import Placement

_SEARCHED_BYTES = 65536
_SEARCHED_LINES = 40
"""So much is searched for headings, beyond the size of the spec's own header."""
_LEAST_MOVED_HEADINGS = 2  # one alone may just be another word for its column

_UNIT = re.compile(r"\([^()]*\)|\[[^\[\]]*\]|<[^<>]*>")
_COMMENT_SIGN = re.compile(r"^[^ -~\t]* *[#%!]+")  # it may follow a byte-order mark
_WIDE_GAP = re.compile(r"\s*[,;|\t]\s*|\s{2,}")
_WORD = re.compile(r"""[^\s,;|"'#]+""")
_NOT_IN_A_NAME = re.compile(r"[^A-Z0-9]")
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
    stored_lines = {squeeze_line(table, line) for line in lines}
    expected_lines = _find_heading_lines(table)
    absent_lines = [
        line for line in expected_lines if squeeze_line(table, line) not in stored_lines
    ]

    def report(code: str, line: str, expected: str, detail: str) -> Finding:
        return make_finding(code, location, detail, found=quote(line), expected=quote(expected))

    for expected in absent_lines:
        if moved := _find_reordered_line(table, lines, _split_headings(table, expected)):
            return report("column-moved", moved, expected, "the header has another order")

    for names in _list_column_names(table):
        if moved := _find_reordered_line(table, lines, names):
            # If the spec has this very line, its author may know that the header is wrong.
            is_in_spec = any(
                squeeze_line(table, moved) == squeeze_line(table, line) for line in table.header
            )
            code = "header-differs" if is_in_spec else "column-moved"
            detail = "the header names the columns in another order"
            return report(code, moved, ", ".join(names), detail)

    for expected in _drop_lines_above_names(table):
        if squeeze_line(table, expected) in stored_lines:
            continue
        for line in lines:
            if verdict := _judge_shuffling(table, line, expected):
                return report(verdict, line, expected, "the header has another order")

    if absent_lines:
        expected = absent_lines[0]
        detail = "the header is not the spec's, so the columns may hold something else"
        return report("header-differs", _find_counterpart(table, lines, expected), expected, detail)
    return _compare_mentions(table, lines, location)


def _compare_mentions(table: TableLayout, lines: Sequence[str], location: str) -> Finding | None:
    """Check a header that has no line of names, as it may give each column a line of its own."""
    if any(_are_column_names(table, _split_headings(table, line)) for line in table.header):
        return None
    spec_order = _list_mentioned_columns(table, table.header)
    stored_order = _list_mentioned_columns(table, lines) if spec_order else []
    if not _differs_only_in_order(stored_order, spec_order):
        return None
    detail = "the header mentions the columns in another order"
    found = ", ".join(stored_order)
    expected = ", ".join(spec_order)
    return make_finding("header-differs", location, detail, found=found, expected=expected)


def _drop_lines_above_names(table: TableLayout) -> Sequence[str]:
    """Return the spec's header from its line of column names on. What is above that is a remark."""
    for index in reversed(range(len(table.header))):
        if _are_column_names(table, _split_headings(table, table.header[index])):
            return table.header[index:]
    return table.header


def _find_heading_lines(table: TableLayout) -> list[str]:
    """Pick the lines of the spec's header that say what the columns hold.

    Of "Orbit 12", "LAT,LON" and "deg,deg", they are the last two.
    """
    heading_lines = []
    for line in _drop_lines_above_names(table):
        headings = _split_headings(table, line)
        has_one_for_each = len(headings) > 1 and _suits_columns(table, headings)
        is_remark = _SIGN_OF_A_REMARK.search(_UNIT.sub("", line))
        if _are_column_names(table, headings) or (has_one_for_each and not is_remark):
            heading_lines.append(line)
    return heading_lines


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


def _judge_shuffling(table: TableLayout, line: str, expected: str) -> str | None:
    """Give the code for a line that has just the parts of the spec's line, in another order."""
    # Words serve where it is not clear where a heading ends, as in "Low temp High temp".
    if _differs_only_in_order(_list_words(line), _list_words(expected)):
        return "column-moved"
    headings = _split_headings(table, line)
    is_reordered = _differs_only_in_order(headings, _split_headings(table, expected))
    if not is_reordered or not _suits_columns(table, headings):
        return None
    # Bare numbers may be headings, such as wavelengths, but they may also be a date.
    return "header-differs" if any(map(str.isdigit, headings)) else "column-moved"


def _list_words(line: str) -> list[str]:
    """List a line's words in upper case. Numbers are left out, as they vary in remarks."""
    return [word for word in _WORD.findall(line.upper()) if any(map(str.isalpha, word))]


def _differs_only_in_order(one: Sequence[str], other: Sequence[str]) -> bool:
    return one != other and sorted(one) == sorted(other)


def _list_mentioned_columns(table: TableLayout, lines: Sequence[str]) -> list[str]:
    """Name the columns in the order in which some lines first mention them."""
    text = _spell_plainly(" ".join(lines))
    positions = {}
    for column in table.columns:
        position = text.find(_spell_plainly(column.name))
        if position >= 0:
            positions[column.name] = position
    return sorted(positions, key=lambda name: positions[name])


def _spell_plainly(text: str) -> str:
    """Put one blank around each run of letters and digits: `Air_temp:` becomes " AIR TEMP "."""
    words = _NOT_IN_A_NAME.sub(" ", text.upper()).split()
    return f" {' '.join(words)} "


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
