"""Kills, rival writers, modes and links: what is on disk is one whole product, or says why not."""

import itertools
import os
import shutil
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import kaguya_rs
import pytest
from products import STEM, synthetic_product
from support import EXAMPLE, codec_command, contents

pytestmark = [
    pytest.mark.skipif(sys.platform == "win32", reason="these need fork, links and modes"),
    pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning"),
]


def marked(mark):
    product = synthetic_product(latitude=mark)
    product.table.altitude[0] = mark
    return product


def mark_of(path):
    product = kaguya_rs.read(path)
    assert product.label.latitude == product.table.altitude[0]
    return product.label.latitude


def is_killed(write, step):
    """Run a write in a child that dies just before its nth change to the disk."""
    if not (child := os.fork()):
        changes = itertools.count(1)
        events = ("os.rename", "os.link", "os.remove", "os.mkdir", "os.rmdir", "os.chmod")
        sys.addaudithook(lambda e, _: e in events and next(changes) == step and os._exit(9))
        try:
            write()
        finally:
            os._exit(0)
    return os.waitpid(child, 0)[1] != 0


@pytest.mark.parametrize("name", ["", f"{STEM}.SL2"], ids=["loose", "data set"])
def test_a_kill_at_any_step_leaves_the_old_product_or_the_new(tmp_path, name):
    outcomes, target = set(), tmp_path / name
    for step in itertools.count(1):
        path = marked(1).write(target, overwrite=True)
        if not is_killed(lambda: marked(2).write(target, overwrite=True), step):
            break
        try:
            outcomes.add(mark_of(path))
        except kaguya_rs.FormatError as error:
            assert "interrupted" in str(error)
            assert mark_of(tmp_path / f"{STEM}.writing" / "before" / path.name) == 1
            assert "0 of 1 product(s) pass" in codec_command("validate", tmp_path).out
            outcomes.add("interrupted")
    assert outcomes == ({1, 2} if name else {1, 2, "interrupted"})
    assert name or len(os.listdir(tmp_path)) == 3


def test_rival_writers_and_a_reader_never_meet_a_mixture(tmp_path):
    label, done = marked(0).write(tmp_path), threading.Event()

    def read():
        while not done.is_set():
            try:
                mark_of(label)
            except kaguya_rs.FormatError as error:
                assert "interrupted" in str(error)

    with ThreadPoolExecutor(4) as pool:
        reader = pool.submit(read)
        try:
            list(pool.map(lambda mark: marked(mark).write(tmp_path, overwrite=True), range(40)))
        finally:
            done.set()
        reader.result()
    assert mark_of(label) > 0 and len(os.listdir(tmp_path)) == 3


def test_chunks_stop_when_the_table_is_replaced(tmp_path):
    chunks = kaguya_rs.read_chunks(marked(1).write(tmp_path), rows=5)
    next(chunks)
    marked(2).write(tmp_path, overwrite=True)
    with pytest.raises(kaguya_rs.FormatError, match="interrupted"):
        next(chunks)


def test_a_replaced_file_is_synced_and_keeps_its_mode(label, monkeypatch):
    label.chmod(0o440)
    synced = []
    monkeypatch.setattr(os, "fsync", lambda descriptor: synced.append(os.fstat(descriptor).st_ino))
    marked(1).write(label.parent, overwrite=True)
    assert label.stat().st_mode & 0o777 == 0o440
    assert {path.stat().st_ino for path in (label.parent, *label.parent.iterdir())} <= set(synced)


def test_a_link_to_one_file_is_followed_and_links_to_loose_files_are_refused(label, tmp_path):
    packed, links = marked(1).write(tmp_path / f"{STEM}.SL2"), tmp_path / "links"
    links.mkdir()
    for path in (packed, *label.parent.iterdir()):
        (links / path.name).symlink_to(path)
    marked(2).write(links / packed.name, overwrite=True)
    assert mark_of(packed) == 2
    with pytest.raises(OSError, match="it is a link to"):
        marked(3).write(links, overwrite=True)
    assert all(path.is_symlink() for path in links.iterdir())


def test_a_file_system_without_hard_links_serves(tmp_path, monkeypatch):
    def refuse(*_):
        raise PermissionError

    monkeypatch.setattr(os, "link", refuse)
    marked(1).write(tmp_path)
    assert mark_of(marked(2).write(tmp_path, overwrite=True)) == 2


@pytest.mark.parametrize("output", ["a.nc", "a.csv", "a.parquet", "a.json"])
def test_a_full_disk_names_the_users_file(tmp_path, output):
    def limit():
        import resource

        resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))

    command = [sys.executable, "-m", "kaguya_rs", "export", EXAMPLE, "-o", output]
    run = subprocess.run(
        command, cwd=tmp_path, preexec_fn=limit, capture_output=True, text=True, check=False
    )
    assert run.returncode == 1 and f": {output}: " in run.stderr
    assert ".tmp" not in run.stderr and "Traceback" not in run.stderr and not contents(tmp_path)


def die(*_):
    os._exit(9)


def test_a_dead_worker_is_a_message(label, tmp_path, monkeypatch):
    shutil.copytree(label.parent, tmp_path / "second")
    monkeypatch.setattr("pdsgen.runtime.cli.batch._read_and_work", die)
    result = codec_command("convert", tmp_path, "-o", tmp_path / "out", "--jobs", "2")
    assert result.status == 1 and result.err.startswith(f"{label}: a worker died")
