"""Synthetic tables that between them have every kind of cell and every delimiter.

Each has only a few columns, so that a change to a few bytes leaves the rest of a row readable.
"""

import tempfile
from dataclasses import dataclass
from pathlib import Path

import yaml
from pdsgen.runtime.layout import TableLayout
from pdsgen.spec.load import load_spec

SAMPLE_ROWS = 3
DELIMITERS = {"COMMA": ",", "SEMICOLON": ";", "TAB": "\t", "VERTICAL_BAR": "|", "SPACE": " "}

# A column is what its spec says, and a cell that it reads.
INTEGERS = [
    ({"format": "I1"}, "7"),
    ({"format": "I6.3", "fill": -999}, "  -042"),
    ({"format": "I20", "missing": ["", "UNK"]}, " 9223372036854775807"),
    ({"format": "I5", "scale": 0.01, "offset": -5}, "+1234"),
]
DECIMALS = [
    ({"format": "F8.2", "fill": 9999.99}, " -123.45"),
    ({"format": "F5.0"}, " 123."),
    ({"format": "F30.20", "missing": ["N/A"]}, "123456789.01234567890123456789"),
]
EXPONENTS = [
    ({"format": "E10.3"}, "-1.234e+15"),
    ({"format": "D14.6", "exponent": "fortran"}, "  0.123456-103"),
    ({"format": "E24.16"}, " 1.7976931348623157E+308"),
    ({"format": "D12.4"}, "  0.5000D-02"),
]
CALENDAR_TIMES = [
    ({"format": "YYYY-MM-DD", "fill": "1900-01-01"}, "2004-02-29"),
    ({"format": "YYYY-MM-DDTHH:MM"}, "1969-12-31T23:59"),
    ({"format": "YYYY-MM-DDTHH:MM:SS.sss", "missing": ["UNK"]}, "2005-12-31T23:59:59.999"),
]
ORDINAL_TIMES = [
    ({"format": "YYYY-DDD", "width": 10}, " 2004-366 "),
    ({"format": "YYYY-DDDTHH:MM:SSZ"}, "0001-001T00:00:00Z"),
    ({"format": "YYYY-DDDTHH:MM:SS.ssssss"}, "9999-365T23:59:59.123456"),
    ({"format": "YYYY-DDDTHH:MM:SS.sssssssss"}, "2262-101T23:47:16.854775807"),
]
TEXTS = [
    ({"format": "A1"}, "x"),
    ({"format": "A8"}, " IO     "),
    ({"format": "A300"}, "long".ljust(300)),
]
TEXT_TABLES = [INTEGERS, DECIMALS, EXPONENTS, CALENDAR_TIMES, ORDINAL_TIMES, TEXTS]

QUOTED_TEXTS = [({"format": "A6", "quoted": True}, '"a, b  "')]
ITEMS = [({"format": "I3", "items": 2}, "  1  -2"), ({"format": "F4.1", "items": 2}, " 1.5 -0.0")]
MIXED_FIELDS = [
    ({"format": "A12"}, '"a, ""b"""'),
    ({"format": "F8.2", "width": 24}, "1.5"),
    ({"format": "I20"}, '"-7"'),
    ({"format": "YYYY-MM-DDTHH:MM:SS"}, "2004-01-02T03:04:05"),
    ({"format": "E10.3"}, "#NAME?"),
]

BINARY_INTEGERS = [
    [({"format": f"{kind}*{size}"}, "\x81" * size) for size in (1, 2, 3, 4, 8)]
    for kind in ("MSB_INTEGER", "LSB_INTEGER", "MSB_UNSIGNED_INTEGER", "LSB_UNSIGNED_INTEGER")
]
BINARY_REALS = [
    [({"format": f"{kind}*{size}"}, "A" * size) for size in (4, 8)]
    for kind in ("IEEE_REAL", "PC_REAL", "VAX_REAL", "IBM_REAL")
]
BINARY_OTHERS = [
    ({"format": "VAXG_REAL*8"}, "A" * 8),
    ({"format": "MSB_INTEGER*2", "part_of": "STATUS", "bits": [4, 8]}, "\xbd\x1b"),
    ({"format": "LSB_UNSIGNED_INTEGER*2", "mask": 511}, "\xff\x81"),
    ({"format": "MSB_INTEGER*2", "scale": 0.5, "fill": -32768, "items": 2}, "\x80\x00\x00\x03"),
    ({"format": "CHARACTER*5"}, "AB \x00\x00"),
    ({"format": "YYYY-DDD"}, "2004-002"),
    ({"format": "F6.2"}, " -1.25"),
    ({"format": "I4"}, "  12"),
]


@dataclass(frozen=True)
class Sample:
    """A table's layout, and some sound rows for the fuzzer to start from."""

    layout: TableLayout
    rows: bytes


def make_sample(table_keys, columns, row):
    named = [{"name": f"COLUMN_{number}"} | keys for number, (keys, _) in enumerate(columns)]
    spec = {
        "language": 1,
        "package": "fuzzed",
        "product": {"title": "A synthetic product"},
        "label": {},
        "tables": {"TABLE": table_keys | {"columns": named}},
    }
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "fuzzed.yaml")
        path.write_text(yaml.safe_dump(spec))
        [layout] = load_spec(path).newest.layout.tables
    return Sample(layout, row.encode("latin-1") * SAMPLE_ROWS)


def make_fixed_width_samples():
    for columns in [*TEXT_TABLES, QUOTED_TEXTS, ITEMS]:
        row = " ".join(cell for _, cell in columns)
        yield make_sample({"line_ending": "CRLF"}, columns, row + "\r\n")
        yield make_sample({"line_ending": "LF", "loose": True}, columns, row + "\n")


def make_binary_samples():
    for columns in [*BINARY_INTEGERS, *BINARY_REALS, BINARY_OTHERS]:
        yield make_sample({"binary": True}, columns, "".join(cell for _, cell in columns))


def make_delimited_samples():
    for name, delimiter in DELIMITERS.items():
        table_keys = {"delimiter": name, "line_ending": "CRLF", "missing": ["", "#NAME?"]}
        row = delimiter.join(cell for _, cell in MIXED_FIELDS)
        yield make_sample(table_keys, MIXED_FIELDS, row + "\r\n")
    table_keys = {"delimiter": "COMMA", "line_ending": "LF"}
    for columns in TEXT_TABLES:
        row = ",".join(cell.strip() for _, cell in columns)
        yield make_sample(table_keys, columns, row + "\n")
    yield make_sample(table_keys, ITEMS, "1,-2,1.5,-0.0\n")


SAMPLE_MAKERS = {
    "fixed-width": make_fixed_width_samples,
    "binary": make_binary_samples,
    "delimited": make_delimited_samples,
}
