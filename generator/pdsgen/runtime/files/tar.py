"""Opens a tar as a data set, and packs one. Its members are read in place and never extracted."""

import bz2
import gzip
import io
import lzma
import re
import tarfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from functools import partial
from typing import IO, Any, NamedTuple, cast

from ..base import FormatError, identify_foreign_file, limits, make_finding, make_refusal, quote
from ..label import is_plain_name
from .data_set import DataSet
from .file import File, Files, make_unreadable_refusal

_Opener = Callable[..., Any]

_DECOMPRESSORS: dict[bytes, _Opener] = {
    b"\x1f\x8b": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ\0": lzma.open,
}
"""What opens a compressed file, by the signature that such a file begins with."""
_SIGNATURE_BYTES = 8
_FOREIGN_HEAD_BYTES = 1024
"""So many bytes are enough to tell what a file is, if it is no tar."""

_DECOMPRESSION_ERRORS = (OSError, EOFError, zlib.error, lzma.LZMAError)
_HEADER_ERRORS = (tarfile.TarError, ValueError, IndexError, OverflowError, RecursionError)
"""What `tarfile` raises for a damaged header."""

_HEADER_READS_PER_MEMBER = 16
"""One member may take several reads, since further headers can extend its own."""
_PADDING = b"\0\r\n\x1a"
_CLUTTER = re.compile(
    r"(?i)(^|/)(\._|__MACOSX/|PaxHeaders?[./]|(\.DS_Store|Thumbs\.db|desktop\.ini)$)"
)
"""Matches the paths of what macOS, Windows and some tar programs add by themselves."""


def pack_data_set(files: Files) -> bytes:
    """Make a tar with no owner or time in it, so that the same files give the same bytes."""
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode="w") as archive:
        for name, content in files.items():
            header = tarfile.TarInfo(name)
            header.size = len(content)
            archive.addfile(header, io.BytesIO(content))
    return buffer.getvalue()


def open_data_set(file: File, stack: ExitStack) -> DataSet:
    """List a tar's members. They can be read until `stack` is closed.

    A plain tar that is damaged gives the members before the damage, and a finding.
    """
    tar = _open_tar(file, stack)
    members: dict[str, File] = {}
    offsets = {}
    findings = []
    try:
        for entry in tar.list_entries():
            member = tar.open_member(entry)
            if entry.name.upper() in members:
                raise make_refusal("file-ambiguous", member.location, "two members have this name")
            members[entry.name.upper()] = member
            offsets[entry.name] = entry.start
    except FormatError:
        raise
    except (*_HEADER_ERRORS, *_DECOMPRESSION_ERRORS) as error:
        if tar.is_compressed or not members:
            raise tar.make_damage_refusal(error) from None
        detail = f"the tar archive is cut short or damaged ({error})"
        findings.append(make_finding("bad-data-set", file.location, detail))
    offsets_in_file = None if tar.is_compressed else offsets
    return DataSet(file, members, offsets_in_file, tuple(findings))


def _open_tar(file: File, stack: ExitStack) -> "_Tar":
    _check_unpacked_size(file.size, file.location)
    decompressor = _find_decompressor(file)
    opener = decompressor or open
    try:
        stream = stack.enter_context(opener(file.location, "rb"))
    except OSError as error:
        raise make_unreadable_refusal(file.location, error) from None
    return _Tar(file, stream, is_compressed=decompressor is not None)


def _find_decompressor(file: File) -> _Opener | None:
    head = file.window(0, _SIGNATURE_BYTES)
    for signature, decompressor in _DECOMPRESSORS.items():
        if head.startswith(signature):
            return decompressor
    return None


class _Entry(NamedTuple):
    """A member's name without any folders, and its place in the uncompressed tar."""

    name: str
    start: int
    size: int


class _Tar:
    """An open tar. Its stream gives the uncompressed bytes."""

    def __init__(self, file: File, stream: IO[bytes], is_compressed: bool) -> None:
        self._file = file
        self._stream = stream
        self.is_compressed = is_compressed

    def list_entries(self) -> Iterator[_Entry]:
        """Yield an entry for each file, and then check that the tar ends as it should."""
        location = self._file.location
        limited_stream = cast("IO[bytes]", _LimitedStream(self._stream, location))
        with tarfile.open(fileobj=limited_stream, mode="r:") as archive:
            for count, header in enumerate(archive, start=1):
                if count > limits.TAR_MEMBERS:
                    detail = f"it has more than the limit of {limits.TAR_MEMBERS} members"
                    raise make_refusal("limit", location, detail)
                _check_unpacked_size(header.offset_data + header.size, location)
                if entry := self._read_entry(header):
                    yield entry
            end = archive.offset
        self._check_end(end)

    def _read_entry(self, header: tarfile.TarInfo) -> _Entry | None:
        """Return None for a folder or for clutter. Refuse a member that is not safe to use."""
        path = header.name.replace("\\", "/")
        if header.isdir() or _CLUTTER.search(path):
            return None
        parts = path.split("/")
        name = parts[-1]
        if path.startswith("/") or ".." in parts or not is_plain_name(name):
            raise self._make_refusal(f"the member {quote(header.name)} leads outside the data set")
        if not header.isfile() or header.issparse() or header.size < 0:
            detail = f"the member {quote(header.name)} is a link or other special file"
            raise self._make_refusal(detail)
        return _Entry(name, header.offset_data, header.size)

    def _check_end(self, end: int) -> None:
        # `tarfile` takes a cut or damaged header for the end of the archive.
        self._stream.seek(end)
        if self._stream.read(tarfile.BLOCKSIZE).strip(_PADDING):
            raise tarfile.ReadError(f"no valid header at byte {end + 1}")
        if self.is_compressed:
            # The checksum comes last, so it is checked only if all is read.
            while self._stream.read(limits.MIB):
                _check_unpacked_size(self._stream.tell(), self._file.location)

    def open_member(self, entry: _Entry) -> File:
        size = entry.size
        if not self.is_compressed:  # the tar may be cut short within this member
            bytes_left = max(self._file.size - entry.start, 0)
            size = min(size, bytes_left)
        window = partial(self._read_window, entry.start, size)
        return File(entry.name, f"{self._file.location}/{entry.name}", size, window)

    def _read_window(self, member_start: int, member_size: int, offset: int, count: int) -> bytes:
        """Read part of a member, and nothing past its end."""
        count = min(count, member_size - offset)
        try:
            self._stream.seek(member_start + min(offset, member_size))
            return self._stream.read(max(count, 0))
        except _DECOMPRESSION_ERRORS as error:
            raise self._make_refusal(str(error)) from None

    def make_damage_refusal(self, error: Exception) -> FormatError:
        """Make the refusal of a tar that cannot be listed. It may be no tar at all."""
        if not self.is_compressed:
            head = self._file.window(0, _FOREIGN_HEAD_BYTES)
            if file_type := identify_foreign_file(head):
                return self._make_refusal(f"not a whole tar archive: this is {file_type}")
        return self._make_refusal(f"not a whole tar archive: is it cut short? ({error})")

    def _make_refusal(self, detail: str) -> FormatError:
        return make_refusal("bad-data-set", self._file.location, detail)


class _LimitedStream:
    """`tarfile` reads headers through this, so that none can make it allocate or unpack much."""

    def __init__(self, stream: IO[bytes], location: str) -> None:
        self._stream = stream
        self._location = location
        self._read_count = 0

    def read(self, count: int) -> bytes:
        self._read_count += 1
        if self._read_count > _HEADER_READS_PER_MEMBER * limits.TAR_MEMBERS:
            detail = f"it has more tar headers than the limit of {limits.TAR_MEMBERS} members needs"
            raise make_refusal("limit", self._location, detail)
        if not 0 <= count <= limits.TAR_HEADER_BYTES:
            detail = f"tar headers are past the limit of {limits.TAR_HEADER_BYTES} bytes each"
            raise make_refusal("limit", self._location, detail)
        return self._stream.read(count)

    def seek(self, offset: int) -> int:
        _check_unpacked_size(offset, self._location)
        return self._stream.seek(offset)

    def tell(self) -> int:
        return self._stream.tell()


def _check_unpacked_size(size: int, location: str) -> None:
    if size > limits.TAR_UNPACKED_BYTES:
        detail = f"it unpacks to more than the limit of {limits.TAR_UNPACKED_BYTES} bytes"
        raise make_refusal("limit", location, detail)
