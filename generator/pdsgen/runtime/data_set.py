"""Data sets: a tar of one product's files, read in place and never extracted.

`tarfile` is slow to import, so this module is imported only once a data set is met.
"""

from __future__ import annotations

import bz2
import gzip
import io
import lzma
import re
import tarfile
import zlib
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from functools import partial
from typing import IO, Any, cast

from . import limits
from .findings import Finding, FormatError, finding, quote, refusal
from .folder import File, unreadable
from .names import without_suffix
from .pointers import is_plain_name
from .text import foreign_kind

_COMPRESSIONS: dict[bytes, Callable[..., Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ\0": lzma.open,
}
_DAMAGE = (tarfile.TarError, OSError, EOFError, ValueError, IndexError, OverflowError)
_BAD_COMPRESSION = (OSError, EOFError, zlib.error, lzma.LZMAError)
_CLUTTER = re.compile(
    r"(?i)(^|/)(\._|__MACOSX/|PaxHeaders?[./]|(\.DS_Store|Thumbs\.db|desktop\.ini)$)"
)


class _Bounded:
    """What `tarfile` reads headers through, so that none can make it allocate or unpack much."""

    def __init__(self, stream: IO[bytes], location: str) -> None:
        self.stream, self.location, self.tell = stream, location, stream.tell
        self.reads = 0

    def read(self, count: int) -> bytes:
        self.reads += 1
        if not 0 <= count <= limits.TAR_HEADER_BYTES or self.reads > 16 * limits.TAR_MEMBERS:
            detail = f"tar headers are past the limit of {limits.TAR_HEADER_BYTES} bytes each"
            raise refusal("limit", self.location, detail)
        return self.stream.read(count)

    def seek(self, offset: int) -> int:
        _check_unpacked(offset, self.location)
        return self.stream.seek(offset)


def _check_unpacked(size: int, location: str) -> None:
    if size > limits.TAR_UNPACKED_BYTES:
        detail = f"it unpacks to more than the limit of {limits.TAR_UNPACKED_BYTES} bytes"
        raise refusal("limit", location, detail)


class DataSet:
    """The members of a tar, by name alone and in any letter case."""

    def __init__(self, file: File, stack: ExitStack) -> None:
        self.file = file
        self.members: dict[str, File] = {}
        self.findings: list[Finding] = []
        self._offsets: dict[str, int] = {}
        _check_unpacked(file.size, file.location)
        head = file.window(0, 8)
        self._unpack = next(
            (f for magic, f in _COMPRESSIONS.items() if head.startswith(magic)), None
        )
        try:
            self._stream: IO[bytes] = stack.enter_context(
                (self._unpack or open)(file.location, "rb")
            )
        except OSError as error:
            raise unreadable(file.location, error) from None
        try:
            self._list()
        except FormatError:
            raise
        except (*_DAMAGE, *_BAD_COMPRESSION, RecursionError) as error:
            if self._unpack or not self.members:
                kind = None if self._unpack else foreign_kind(file.window(0, 1024))
                detail = f"this is {kind}" if kind else f"is it cut short? ({error})"
                raise self._bad(f"not a whole tar archive: {detail}") from None
            detail = f"the tar archive is cut short or damaged ({error})"
            self.findings.append(finding("bad-data-set", file.location, detail))

    def _bad(self, detail: str) -> FormatError:
        return refusal("bad-data-set", self.file.location, detail)

    def _list(self) -> None:
        bounded = cast("IO[bytes]", _Bounded(self._stream, self.file.location))
        with tarfile.open(fileobj=bounded, mode="r:") as archive:
            for count, member in enumerate(archive, 1):
                if count > limits.TAR_MEMBERS:
                    detail = f"it has more than the limit of {limits.TAR_MEMBERS} members"
                    raise refusal("limit", self.file.location, detail)
                _check_unpacked(member.offset_data + member.size, self.file.location)
                self._add(member)
            end = archive.offset
        # `tarfile` takes a cut or damaged header for the end of the archive.
        self._stream.seek(end)
        if self._stream.read(512).strip(b"\0\r\n\x1a"):
            raise tarfile.ReadError(f"no valid header at byte {end + 1}")
        while self._unpack and self._stream.read(limits.MIB):  # the checksum comes last
            _check_unpacked(self._stream.tell(), self.file.location)

    def _add(self, member: tarfile.TarInfo) -> None:
        path = member.name.replace("\\", "/")
        if member.isdir() or _CLUTTER.search(path):
            return
        name = path.rpartition("/")[2]
        if path.startswith("/") or ".." in path.split("/") or not is_plain_name(name):
            raise self._bad(f"the member {quote(member.name)} leads outside the data set")
        if not member.isfile() or member.issparse() or member.size < 0:
            raise self._bad(f"the member {quote(member.name)} is a link or other special file")
        if name.upper() in self.members:
            raise refusal("file-ambiguous", self.locate(name), "two members have this name")
        start, size = member.offset_data, member.size
        if not self._unpack:
            size = max(min(size, self.file.size - start), 0)
        window = partial(self._read_at, start, size)
        self.members[name.upper()] = File(name, self.locate(name), size, window)
        self._offsets[name] = start

    def _read_at(self, start: int, size: int, offset: int, count: int) -> bytes:
        try:
            self._stream.seek(start + min(offset, size))
            return self._stream.read(max(min(count, size - offset), 0))
        except _BAD_COMPRESSION as error:
            raise self._bad(str(error)) from None

    def locate(self, name: str) -> str:
        return f"{self.file.location}/{name}"

    def find(self, name: str, thorough: bool = True) -> File | None:
        return self.members.get(name.upper())

    find_format_file = find

    def label(self, suffix: str) -> File:
        labels = [file for file in self.members.values() if without_suffix(file.name, suffix)]
        if not labels:
            raise FormatError(*self.findings) if self.findings else self._bad(f"no {suffix} member")
        if len(labels) > 1:
            detail = f"it holds several labels: {', '.join(file.name for file in labels)}"
            raise refusal("file-ambiguous", self.file.location, detail)
        return labels[0]

    def packing(self) -> tuple[bytes | str, ...]:
        """The tar's bytes, with a member's name in place of any content that stands plain."""
        if self._unpack:
            return (self.file.read(),)
        pieces: list[bytes | str] = []
        position = 0
        for name, start in self._offsets.items():
            pieces += [self.file.window(position, start - position), name]
            position = start + self.members[name.upper()].size
        return (*pieces, self.file.window(position, max(self.file.size - position, 0)))


def pack(files: Mapping[str, bytes | memoryview]) -> bytes:
    """A tar with no owner or time in it, so that the same files give the same bytes."""
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode="w") as archive:
        for name, content in files.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return buffer.getvalue()
