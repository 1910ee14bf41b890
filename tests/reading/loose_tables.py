"""Synthetic products that have no spec, and codecs that look installed."""

from support import generate, pdsgen

COLUMNS = {"COUNT": "ASCII_INTEGER", "LEVEL": "ASCII_REAL"}
ROWS = ("    1   2.5", "    2 -99.0", "    3   4.5")


def make_product(folder, keywords="", columns=COLUMNS, rows=ROWS, file="T.TAB", more=""):
    """Write a table whose cells have 5 bytes. "; " parts the statements in `keywords` and `more`.

    `more` goes into the last column.
    """
    folder.mkdir(parents=True, exist_ok=True)
    (folder / file).write_text("".join(f"{row}\r\n" for row in rows), newline="")
    row_bytes = len(rows[0]) + 2
    objects = [
        f"OBJECT = COLUMN; NAME = {name}; DATA_TYPE = {kind}; START_BYTE = {6 * n + 1}; BYTES = 5"
        for n, (name, kind) in enumerate(columns.items())
    ]
    statements = [
        f"PDS_VERSION_ID = PDS3; RECORD_TYPE = FIXED_LENGTH; RECORD_BYTES = {row_bytes}",
        f'FILE_RECORDS = {len(rows)}; ^TABLE = "{file}"; START_TIME = 2001-02-03T04:05:06',
        keywords,
        f"OBJECT = TABLE; INTERCHANGE_FORMAT = ASCII; ROWS = {len(rows)}",
        f"COLUMNS = {len(columns)}; ROW_BYTES = {row_bytes}",
        "; END_OBJECT = COLUMN; ".join(objects),
        more,
        "END_OBJECT = COLUMN; END_OBJECT = TABLE; END; ",
    ]
    text = "; ".join(filter(None, statements)).replace("; ", "\r\n")
    (folder / "T.LBL").write_text(text, newline="")
    return folder / "T.LBL"


def import_spec(label):
    """Import a label, and say in the spec that LEVEL has a fill, which the label does not."""
    spec = label.with_name("imported.yaml")
    assert pdsgen("import", label, "--package", "levels", "-o", spec).status == 0
    text = spec.read_text()
    assert "{name: LEVEL," in text
    return text.replace("{name: LEVEL,", "{name: LEVEL, fill: -99.0,")


def make_codec(folder, keywords=""):
    return generate(import_spec(make_product(folder, keywords)), folder)


def announce(folder, monkeypatch, *packages):
    """Do what an install does to make packages known as codecs."""
    metadata = folder / "site" / "synthetic-1.dist-info"
    metadata.mkdir(parents=True)
    (metadata / "METADATA").write_text("Metadata-Version: 2.1\nName: synthetic\nVersion: 1\n")
    entries = "".join(f"{package} = {package}\n" for package in packages)
    (metadata / "entry_points.txt").write_text(f"[pdsgen.codecs]\n{entries}")
    monkeypatch.syspath_prepend(metadata.parent)
    return metadata.parent


def list_codes(findings):
    return [finding.code for finding in findings]
