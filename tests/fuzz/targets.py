"""What must hold for any bytes given as a label, a catalog or a table."""

import tempfile
import warnings
from functools import cache
from pathlib import Path
from zlib import crc32

import kaguya_rs
import numpy as np
from pdsgen.runtime import odl
from pdsgen.runtime.base import differs, window_on
from pdsgen.runtime.label import parse_catalog
from pdsgen.runtime.layout import TableData
from pdsgen.runtime.rows import Place, TableBytes, decode_rows, rewrite_rows
from pdsgen.spec.load import load_spec
from products import STEM, assert_holds, slice_rows, synthetic_product
from support import SPECS

SUFFIXES = {"label": ".LBL", "catalog": ".CTG", "table": ".TAB"}
ROWS = 18  # enough for the fast path


@cache
def workspace():
    folder = tempfile.TemporaryDirectory()
    label = synthetic_product(ROWS, note="Synthetic.").write(folder.name)
    return folder, {suffix: label.with_suffix(suffix).read_bytes() for suffix in SUFFIXES.values()}


def check(part, data):
    if part in ROW_TARGETS:
        ROW_TARGETS[part](data)
        return
    if part in PARSERS:
        PARSERS[part](data)
        if crc32(data) % 8:  # a whole product takes far longer than a parser
            return
    check_product(part, data)


def check_product(part, data):
    """The product is refused, or gives the plain reader's values and goes back unchanged."""
    folder, originals = workspace()
    files = originals | {SUFFIXES[part]: data}
    for suffix, content in files.items():
        Path(folder.name, STEM + suffix).write_bytes(content)
    label = Path(folder.name, f"{STEM}.LBL")
    report = kaguya_rs.validate(label)
    assert all(str(each).isprintable() for each in report.findings)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", kaguya_rs.FormatWarning)
        try:
            product = kaguya_rs.read(label, salvage=part == "table")
        except kaguya_rs.FormatError:
            assert not report.ok
            return
    assert report.ok == all(each.severity != "error" for each in product.findings)
    rows = files[".TAB"].strip(b"\0\x1a")
    is_plain = rows.isascii() and b"\0" not in rows and b":60." not in rows
    if report.ok and is_plain and len(product.table) == ROWS:
        assert_holds(product.table, slice_rows(rows))
    with tempfile.TemporaryDirectory() as copy:
        for path in product.write(copy).parent.iterdir():
            assert path.read_bytes() == files[path.suffix]


def check_catalog_parse(data):
    try:
        document = parse_catalog(data, "X.CTG")
    except kaguya_rs.FormatError:
        return
    assert bytes(document) == data
    assert all(str(each).isprintable() for each in document.findings)


def check_label_parse(data):
    try:
        document = odl.parse(data)
    except kaguya_rs.FormatError:
        return
    assert bytes(document) == data
    for block in document.walk():
        for statement in block.statements.values():
            assert (statement.value is None) == (not statement.raw)


PARSERS = {"label": check_label_parse, "catalog": check_catalog_parse}


@cache
def encodings():
    """The layouts of a binary table and a delimited one."""
    return load_spec(SPECS / "encodings.yaml").revisions[0].layout.tables[:2]


def check_rows(layout, data):
    """Any bytes give findings or values. Unchanged rows stay, and a reversed table reads back."""

    def decoded(content):
        table = TableBytes(
            layout, "1", Place("F", 0, len(content), None, None), window_on(content), "F"
        )
        *chunks, last = decode_rows(table, raw=False)
        assert all(str(each).isprintable() for each in last.findings)
        parts = {
            name: [np.empty(0)] if not chunks else [c.arrays[name] for c in chunks]
            for name in layout.by_name
        }
        return table, TableData.of(layout.by_name, {n: np.concatenate(p) for n, p in parts.items()})

    table, values = decoded(data)
    assert rewrite_rows(layout, values, table, converting=False) == (None, False)
    turned = values.take(slice(None, None, -1))
    if splice := rewrite_rows(layout, turned, table, converting=False)[0]:
        again = decoded(data[: splice.start] + bytes(splice.content) + data[splice.stop :])[1]
        assert not any(
            differs(again.arrays[name], each).any() for name, each in turned.arrays.items()
        )


ROW_TARGETS = {
    "binary": lambda data: check_rows(encodings()[0], data),
    "delimited": lambda data: check_rows(encodings()[1], data),
}
SEEDS = {
    "binary": (bytes(range(35)) + b"2004-002") * 3,
    "delimited": b'"a, ""b""", 1.5,,7,2004-01-02T03:04:05\r\nc,#NAME?,1,2,\r\n' * 9,
}
