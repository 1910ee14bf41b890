"""Past a limit, the refusal is quick and clear. Each case runs under a cap on memory and time."""

import gzip
import io
import os
import subprocess
import sys
import tarfile

import pytest
from pdsgen.runtime.base import limits
from products import STEM
from support import SMALL_SPEC, edit, set_keyword, swapped

resource = pytest.importorskip("resource")
HUGE = 10**15


def capped(*arguments):
    def cap():
        resource.setrlimit(resource.RLIMIT_DATA, (500 * limits.MIB,) * 2)
        resource.setrlimit(resource.RLIMIT_CPU, (30, 30))

    run = subprocess.run(
        [sys.executable, "-m", *map(str, arguments)],
        preexec_fn=cap,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        capture_output=True,
        text=True,
        timeout=300,
        check=False,
    )
    assert run.returncode in (0, 1)
    assert "Traceback" not in run.stderr
    return run.stdout + run.stderr


def verdict(path):
    return capped("kaguya_rs", "info", path)


def grow(path, size):
    """A sparse file takes no room on disk."""
    os.truncate(path, size)


def test_label_size(label):
    edit(label, b"\nEND\n", b"\n")
    grow(label, 4 * 1024**3)
    assert "no END within the limit of 2097152 bytes" in verdict(label)


def test_catalog_size(label):
    grow(label.with_suffix(".CTG"), 4 * 1024**3)
    assert "limit of 1048576 for a catalog" in verdict(label)


@pytest.mark.parametrize("opening", ["OBJECT = A\n", "("])
def test_label_nesting(label, opening):
    label.write_text("A = 1\n" + "B = " * (opening == "(") + opening * 100_000)
    assert "nested deeper than the limit of 32" in verdict(label)


@pytest.mark.parametrize(
    "piece",
    [
        '" ',
        '"\nA',
        "/* ",
        "/*\n",
        "A =\n",
        "' ",
        "<",
        "B ",
        " ",
        "\r",
        "END_OBJECT\n",
        "(1)\nA=",
        "1",
    ],
)
@pytest.mark.slow
def test_parsing_takes_linear_time(label, piece):
    label.write_text("A = " + piece * (1_000_000 // len(piece)))
    assert f"{STEM}.LBL" in verdict(label)


@pytest.mark.parametrize("name", ["ROWS", "ROW_BYTES", "RECORD_BYTES", "FILE_RECORDS", "BYTES"])
def test_a_labels_counts_allocate_nothing(label, name):
    set_keyword(label, name, str(HUGE))
    assert str(HUGE) in verdict(label)


def test_a_pointer_far_past_the_end(label):
    set_keyword(label, "^TABLE", f'("{STEM}.TAB", {HUGE})')
    assert "points past the 1860 bytes" in verdict(label)


def test_a_format_file_that_includes_itself(label):
    edit(label, b"  ROWS", b'  ^STRUCTURE = "A.FMT"\n  ROWS')
    label.with_name("A.FMT").write_text('^STRUCTURE = "A.FMT"\n' * 2)
    assert "does it include itself?" in verdict(label)


def test_format_file_count(label):
    pointers = "".join(f'^STRUCTURE = "{n}.FMT"\n' for n in range(100))
    edit(label, b"  ROWS", pointers.encode() + b"  ROWS")
    assert "limit of 64 format files" in verdict(label)


def test_container_repetitions(label):
    column = "OBJECT = COLUMN\nITEMS = 2\nEND_OBJECT\n"
    container = f"OBJECT = CONTAINER\nREPETITIONS = {HUGE}\n{column}END_OBJECT\n"
    edit(label, b"  ROWS", container.encode() + b"  ROWS")
    assert "limit of 100000 cells" in verdict(label)


def test_tar_member_count(tmp_path):
    with tarfile.open(tmp_path / "X.SL2", "w") as archive:
        for number in range(1000):
            archive.addfile(tarfile.TarInfo(str(number)), io.BytesIO())
    assert "limit of 256 members" in verdict(tmp_path / "X.SL2")


@pytest.mark.parametrize(
    ("kind", "message"), [(tarfile.REGTYPE, "unpacks to more"), (tarfile.XHDTYPE, "tar headers")]
)
def test_tar_sizes(kind, message, tmp_path):
    member = tarfile.TarInfo("X.TAB")
    member.size, member.type = 4 * 1024**3, kind
    zeros = gzip.compress(bytes(16 * limits.MIB))
    (tmp_path / "X.SL2").write_bytes(gzip.compress(member.tobuf()) + zeros * 256)
    assert message in verdict(tmp_path / "X.SL2")


LAUGHS = "a0: &a0 [x, x]\n" + "".join(f"a{n}: &a{n} [{f'*a{n - 1}, ' * 9}]\n" for n in range(1, 12))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("#" * 3_000_000, "larger than the limit"),
        ("a: " + "[" * 900, "nested deeper than the limit"),
        (LAUGHS, "with its aliases expanded, past the limit"),
        ("a: &a [*a]", "no anchor &a is complete"),
        (swapped(SMALL_SPEC, "I4", "I4, items: 1000000"), "past the limit of 1048576 bytes"),
    ],
    ids=["size", "depth", "aliases", "cycle", "row"],
)
def test_spec_limits(text, message, tmp_path):
    (tmp_path / "s.yaml").write_text(text)
    assert message in capped("pdsgen", "generate", tmp_path / "s.yaml", "--out", tmp_path / "out")
