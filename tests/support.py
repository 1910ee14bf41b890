"""What many tests need: paths, small edits to files, and running the command lines."""

import importlib
import io
import itertools
import os
import re
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from types import SimpleNamespace

import kaguya_rs
import pytest
from pdsgen.cli import commands
from pdsgen.runtime import cli

ROOT = Path(__file__).resolve().parents[1]
KAGUYA = ROOT / "schema" / "kaguya_rs.yaml"
SPECS = ROOT / "tests" / "specs"
CORPUS = Path(os.environ.get("PDSGEN_CORPUS", ROOT.parent / "shared" / "corpus")).resolve()
EXAMPLE = ROOT / "examples" / "RS200711060055A.LBL"

SMALL_SPEC = """\
language: 1
package: small
product: {title: A synthetic product}
label:
  PDS_VERSION_ID: {constant: PDS3}
tables:
  TABLE:
    line_ending: CRLF
    columns:
      - {name: COUNT, format: I4}
      - {name: LEVEL, format: F6.2}
"""

_serial = itertools.count()


def swapped(text, old, new):
    """Replace the first occurrence, which must exist."""
    assert old in text
    return text.replace(old, new, 1)


def edit(path, old, new):
    path.write_bytes(swapped(path.read_bytes(), old, new))


def set_keyword(path, name, value):
    pattern = rb"(?m)^( *%s *= *).*?(?=\r?$)" % re.escape(name.encode())
    data, count = re.subn(pattern, lambda m: m[1] + value.encode(), path.read_bytes(), count=1)
    assert count
    path.write_bytes(data)


def put(path, row, byte, text, row_bytes=93):
    """Overwrite bytes of a table. Both count from 1."""
    data, start = path.read_bytes(), (row - 1) * row_bytes + byte - 1
    path.write_bytes(data[:start] + text + data[start + len(text) :])


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def grave(findings):
    return [each for each in findings if each.severity != "note"]


def codes(path, codec=kaguya_rs):
    return [each.code for each in grave(codec.validate(path).findings)]


def only_error(label):
    [finding] = grave(kaguya_rs.validate(label).findings)
    with pytest.raises(kaguya_rs.FormatError) as caught:
        kaguya_rs.read(label)
    assert caught.value.findings == (finding,)
    return finding


def _invoke(main):
    out, err = io.StringIO(), io.StringIO()
    with redirect_stdout(out), redirect_stderr(err):
        try:
            main()
        except SystemExit as stop:
            return SimpleNamespace(status=stop.code, out=out.getvalue(), err=err.getvalue())
    raise AssertionError("the command did not exit")


def pdsgen(*arguments):
    return _invoke(lambda: commands(list(map(str, arguments)), prog_name="pdsgen"))


def codec_command(*arguments, codec=kaguya_rs):
    return _invoke(lambda: cli.main(codec.Product, "tool", "X.LBL", list(map(str, arguments))))


def python(*arguments, **options):
    """Run Python in a process of its own, which must succeed, and return what it prints."""
    run = subprocess.run(
        [sys.executable, *map(str, arguments)],
        capture_output=True,
        text=True,
        check=False,
        **options,
    )
    assert run.returncode == 0, run.stdout[-3000:] + run.stderr[-3000:]
    return run.stdout


def generate(text, folder):
    """Generate a spec under a package name of its own, and import that."""
    package = f"{re.search(r'(?m)^package: (.*)$', text)[1]}_{next(_serial)}"
    folder.mkdir(parents=True, exist_ok=True)
    spec = folder / f"{package}.yaml"
    spec.write_text(re.sub(r"(?m)^package: .*$", f"package: {package}", text), "utf-8")
    result = pdsgen("generate", spec, "--out", folder / "out")
    assert result.status == 0, result.err
    sys.path.insert(0, str(folder / "out" / "python"))
    importlib.invalidate_caches()
    return importlib.import_module(package)


def output_of(codec, kind):
    return Path(codec.__file__).parents[2] / kind / codec.__name__


def assert_generated_tests_pass(codec, **options):
    tests = output_of(codec, "tests")
    assert " passed" in python("-m", "pytest", "-q", "-x", tests, cwd=tests, **options)


def assert_passes_ruff_and_mypy(*codecs):
    trees = [output_of(codec, kind) for codec in codecs for kind in ("python", "tests")]
    python("-m", "ruff", "check", "--no-cache", "--config", ROOT / "pyproject.toml", *trees)
    python("-m", "ruff", "check", "--no-cache", "--isolated", *trees)
    python("-m", "mypy", "--strict", *trees[::2], cwd=ROOT)


def with_revision(*edits, entry=""):
    """The KAGUYA spec with a revision 2.3, and each (old, new) edit."""
    last = "    summary: The recorder's letter joins the file name.\n"
    text = swapped(KAGUYA.read_text(), last, f'{last}  - {{id: "2.3", {entry}}}\n')
    for old, new in edits:
        text = swapped(text, old, new)
    return text


def spec_of(codec):
    return Path(codec.__file__).parents[3] / f"{codec.__name__}.yaml"


def toy(folder, columns, rows, prefix=0, table=""):
    """Import a synthetic table. `columns` are (name, start, bytes, keywords), parted by "; "."""
    folder.mkdir(parents=True, exist_ok=True)
    is_binary = isinstance(rows[0], bytes)
    records = rows if is_binary else [f"{row}\r\n".encode() for row in rows]
    (folder / "T.TAB").write_bytes(b"".join(records))
    lines = [
        "PDS_VERSION_ID = PDS3; RECORD_TYPE = FIXED_LENGTH",
        f'RECORD_BYTES = {len(records[0])}; FILE_RECORDS = {len(rows)}; ^TABLE = "T.TAB"',
        f"OBJECT = TABLE; INTERCHANGE_FORMAT = {'BINARY' if is_binary else 'ASCII'}",
        f"ROWS = {len(rows)}; COLUMNS = {len(columns)}; ROW_BYTES = {len(records[0]) - prefix}",
        *[f"ROW_PREFIX_BYTES = {prefix}"] * bool(prefix),
        *[table] * bool(table),
        *(
            f"OBJECT = COLUMN; NAME = {name}; START_BYTE = {start}; BYTES = {size}; {more}; "
            "END_OBJECT = COLUMN"
            for name, start, size, more in columns
        ),
        "END_OBJECT = TABLE; END; ",
    ]
    (folder / "T.LBL").write_bytes("; ".join(lines).replace("; ", "\r\n").encode())
    return imported(folder / "T.LBL", folder / "codec"), folder / "T.LBL"


def imported(label, folder):
    """The codec of a label's imported spec, with what `import` said as its `remarks`."""
    result = pdsgen("import", label, "--package", "toy", "-o", folder / "imported.yaml")
    assert result.status == 0, result.err
    codec = generate((folder / "imported.yaml").read_text(), folder)
    codec.remarks = result.out
    return codec


def spreadsheet(folder, fields, text, rows, more='FIELD_DELIMITER = "COMMA"', kind="FIELD", size=9):
    """Import a synthetic delimited table. `fields` are (name, DATA_TYPE)."""
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "T.CSV").write_bytes(text.encode())
    lines = [
        'PDS_VERSION_ID = PDS3; RECORD_TYPE = STREAM; ^SPREADSHEET = "T.CSV"; OBJECT = SPREADSHEET',
        f"ROWS = {rows}; ROW_BYTES = {10 * len(fields) + 2}; {more}",
        *(
            f"OBJECT = {kind}; NAME = {name}; DATA_TYPE = {data_type}; BYTES = {size}; "
            + f"START_BYTE = {10 * n + 1}; " * (kind == "COLUMN")
            + "END_OBJECT"
            for n, (name, data_type) in enumerate(fields)
        ),
        "END_OBJECT; END; ",
    ]
    (folder / "T.LBL").write_bytes("; ".join(lines).replace("; ", "\r\n").encode())
    return imported(folder / "T.LBL", folder / "codec"), folder / "T.LBL"
