"""Syncing on macOS and locking on Windows, with mocks in place of those systems."""

import errno
import os
import runpy
import sys
from unittest.mock import Mock, patch

import pytest
from pdsgen.runtime.files import disk, locks, put_product, workspace


def error(number):
    return OSError(number, os.strerror(number))


def sync_on_macos(path, failure=None):
    fcntl = Mock()
    fcntl.fcntl.side_effect = failure
    with patch.object(sys, "platform", "darwin"), patch.dict(sys.modules, fcntl=fcntl):
        disk.sync(path)
    return fcntl


@pytest.fixture
def file(tmp_path):
    (tmp_path / "a").touch()
    return tmp_path / "a"


def test_macos_flushes_the_drive(file):
    fcntl = sync_on_macos(file)
    assert fcntl.fcntl.call_args.args[1] is fcntl.F_FULLFSYNC


def test_macos_makes_do_with_fsync_on_a_network_share(file):
    with patch.object(os, "fsync") as fsync:
        sync_on_macos(file, error(errno.ENOTSUP))
    fsync.assert_called_once()


def test_macos_reports_a_failing_drive(file):
    with pytest.raises(OSError, match=os.strerror(errno.EIO)):
        sync_on_macos(file, error(errno.EIO))


def lock_on_windows(outcomes):
    msvcrt = Mock()
    msvcrt.locking.side_effect = outcomes
    with patch.object(sys, "platform", "win32"), patch.dict(sys.modules, msvcrt=msvcrt):
        module = runpy.run_path(locks.__file__)
    module["wait_for_lock"](0)
    return msvcrt.locking.call_count


def test_windows_waits_for_another_writer():
    assert lock_on_windows([error(errno.EDEADLK), error(errno.EDEADLK), None]) == 3


@pytest.mark.parametrize("number", [errno.EBADF, errno.EINVAL, errno.EACCES])
def test_windows_reports_a_lasting_error_at_once(number):
    with pytest.raises(OSError, match=os.strerror(number)):
        lock_on_windows([error(number), None])


def test_windows_does_not_wait_for_ever():
    with pytest.raises(TimeoutError, match="10 minutes"):
        lock_on_windows(error(errno.EDEADLK))


def test_a_drive_that_is_not_there_is_reported(tmp_path, monkeypatch):
    monkeypatch.setattr(workspace, "make_folders", Mock(side_effect=error(errno.ENOENT)))
    with pytest.raises(FileNotFoundError, match="out"):
        put_product({"A.LBL": b""}, tmp_path / "out", "A", overwrite=False)


def test_a_lock_file_that_is_never_the_same_is_reported(tmp_path, monkeypatch):
    monkeypatch.setattr(os.path, "samestat", lambda one, other: False)
    with pytest.raises(OSError, match="keeps changing"):
        put_product({"A.LBL": b""}, tmp_path, "A", overwrite=False)
