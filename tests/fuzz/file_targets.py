"""What must hold for any bytes given as the label, the catalog or the table of an RS product."""

import tempfile
import warnings
from functools import cache
from pathlib import Path
from zlib import crc32

import kaguya_rs
from pdsgen.runtime import odl
from pdsgen.runtime.label import parse_catalog
from products import STEM, assert_holds, slice_rows, synthetic_product

SUFFIXES = {"label": ".LBL", "catalog": ".CTG", "table": ".TAB"}
ROWS = 18


@cache
def workspace():
    folder = tempfile.TemporaryDirectory()
    label = synthetic_product(ROWS, note="Synthetic.").write(folder.name)
    return folder, {suffix: label.with_suffix(suffix).read_bytes() for suffix in SUFFIXES.values()}


def check_file(part, data):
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
