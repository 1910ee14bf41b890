"""Data sets: a tar of one product's files, read in place and never extracted."""

import bz2
import gzip
import io
import lzma
import re
import tarfile
import zlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial
from typing import IO, Any, cast

from ..base import (
    LABEL_HEAD,
    Finding,
    FormatError,
    identify_foreign_file,
    limits,
    make_finding,
    make_refusal,
    quote,
)
from ..label import is_plain_name
from ..layout import remove_suffix
from .folder import File, remove_added_suffixes, unreadable
from .transaction import Files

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
            raise make_refusal("limit", self.location, detail)
        return self.stream.read(count)

    def seek(self, offset: int) -> int:
        _check_unpacked(offset, self.location)
        return self.stream.seek(offset)


def _check_unpacked(size: int, location: str) -> None:
    if size > limits.TAR_UNPACKED_BYTES:
        detail = f"it unpacks to more than the limit of {limits.TAR_UNPACKED_BYTES} bytes"
        raise make_refusal("limit", location, detail)


@dataclass(frozen=True)
class DataSet:
    """The members of a tar, by name alone and in any letter case."""

    file: File
    members: Mapping[str, File]
    offsets: Mapping[str, int] | None
    """Where each member begins in the file, unless that is compressed."""
    findings: tuple[Finding, ...]

    def locate(self, name: str) -> str:
        return f"{self.file.location}/{name}"

    def find(self, name: str, thorough: bool = True) -> File | None:
        return self.members.get(name.upper())

    find_format_file = find

    def hint_for(self, name: str) -> str:
        alike = (
            f.name
            for f in self.members.values()
            if remove_added_suffixes(f.name).upper() == name.upper()
        )
        return next((f"; the data set has {each}, which is not read" for each in alike), "")

    def label(self, suffixes: Sequence[str]) -> tuple[File, str]:
        """The label and its stem. The suffixes are tried in order."""
        for suffix in suffixes:
            labels = [file for file in self.members.values() if remove_suffix(file.name, suffix)]
            if len(labels) > 1:  # table files may have the suffix of an attached label
                labels = [file for file in labels if LABEL_HEAD.match(file.window(0, 64))] or labels
            if len(labels) > 1:
                detail = f"it holds several labels: {', '.join(file.name for file in labels)}"
                raise make_refusal("file-ambiguous", self.file.location, detail)
            if labels:
                return labels[0], labels[0].name[: -len(suffix)]
        absent = _bad(self.file, f"no {' or '.join(suffixes)} member")
        raise FormatError(*self.findings) if self.findings else absent

    def packing(self) -> tuple[bytes | str, ...]:
        """The tar's bytes, with a member's name in place of any content that stands plain."""
        if self.offsets is None:
            return (self.file.read(),)
        pieces: list[bytes | str] = []
        position = 0
        for name, start in self.offsets.items():
            pieces += [self.file.window(position, start - position), name]
            position = start + self.members[name.upper()].size
        return (*pieces, self.file.window(position, max(self.file.size - position, 0)))


def open_data_set(file: File, stack: ExitStack) -> DataSet:
    """List a tar's members. They can be read until `stack` is closed."""
    _check_unpacked(file.size, file.location)
    head = file.window(0, 8)
    unpack = next((f for magic, f in _COMPRESSIONS.items() if head.startswith(magic)), None)
    try:
        stream: IO[bytes] = stack.enter_context((unpack or open)(file.location, "rb"))
    except OSError as error:
        raise unreadable(file.location, error) from None
    members: dict[str, File] = {}
    offsets, findings = {}, []
    try:
        for name, start, size in _members(file, stream, is_compressed=bool(unpack)):
            location = f"{file.location}/{name}"
            if name.upper() in members:
                raise make_refusal("file-ambiguous", location, "two members have this name")
            size = size if unpack else max(min(size, file.size - start), 0)
            window = partial(_read_at, file, stream, start, size)
            members[name.upper()], offsets[name] = File(name, location, size, window), start
    except FormatError:
        raise
    except (*_DAMAGE, *_BAD_COMPRESSION, RecursionError) as error:
        if unpack or not members:
            kind = None if unpack else identify_foreign_file(file.window(0, 1024))
            detail = f"this is {kind}" if kind else f"is it cut short? ({error})"
            raise _bad(file, f"not a whole tar archive: {detail}") from None
        detail = f"the tar archive is cut short or damaged ({error})"
        findings.append(make_finding("bad-data-set", file.location, detail))
    return DataSet(file, members, None if unpack else offsets, tuple(findings))


def _bad(file: File, detail: str) -> FormatError:
    return make_refusal("bad-data-set", file.location, detail)


def _members(file: File, stream: IO[bytes], is_compressed: bool) -> Iterator[tuple[str, int, int]]:
    """The name, offset and size of each file in the tar."""
    bounded = cast("IO[bytes]", _Bounded(stream, file.location))
    with tarfile.open(fileobj=bounded, mode="r:") as archive:
        for count, member in enumerate(archive, 1):
            if count > limits.TAR_MEMBERS:
                detail = f"it has more than the limit of {limits.TAR_MEMBERS} members"
                raise make_refusal("limit", file.location, detail)
            _check_unpacked(member.offset_data + member.size, file.location)
            path = member.name.replace("\\", "/")
            if member.isdir() or _CLUTTER.search(path):
                continue
            name, shown = path.rpartition("/")[2], quote(member.name)
            if path.startswith("/") or ".." in path.split("/") or not is_plain_name(name):
                raise _bad(file, f"the member {shown} leads outside the data set")
            if not member.isfile() or member.issparse() or member.size < 0:
                raise _bad(file, f"the member {shown} is a link or other special file")
            yield name, member.offset_data, member.size
        end = archive.offset
    # `tarfile` takes a cut or damaged header for the end of the archive.
    stream.seek(end)
    if stream.read(512).strip(b"\0\r\n\x1a"):
        raise tarfile.ReadError(f"no valid header at byte {end + 1}")
    while is_compressed and stream.read(limits.MIB):  # the checksum comes last
        _check_unpacked(stream.tell(), file.location)


def _read_at(file: File, stream: IO[bytes], start: int, size: int, at: int, count: int) -> bytes:
    try:
        stream.seek(start + min(at, size))
        return stream.read(max(min(count, size - at), 0))
    except _BAD_COMPRESSION as error:
        raise _bad(file, str(error)) from None


def pack_data_set(files: Files) -> bytes:
    """A tar with no owner or time in it, so that the same files give the same bytes."""
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode="w") as archive:
        for name, content in files.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return buffer.getvalue()
