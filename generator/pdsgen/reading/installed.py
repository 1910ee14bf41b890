"""Finds the codecs that are installed."""

import os
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache
from importlib import import_module

from ..runtime import BaseProduct, Layout
from ..runtime.base import Finding, FormatError, frozen, make_finding
from .entry_points import list_codec_packages
from .identity import Identity, load_identity


@frozen
class InstalledCodec:
    package: str
    product_class: type[BaseProduct]
    layouts: tuple[Layout, ...]
    """Its revisions, newest first."""
    format_error: type[Exception]
    """What it raises for a bad product. A packaged codec has a class of its own for that."""

    def is_named_by_rule(self, label_name: str) -> bool:
        """Say whether the spec has a rule for file names, and a name follows it."""
        if not all(layout.naming.has_rule for layout in self.layouts):
            return False
        try:
            self.product_class._classes["name"].parse(label_name)
        except ValueError:
            return False
        return True


class InstalledCodecs:
    """The codecs for one read. Each is imported only if the read may have a use for it."""

    def __init__(self, file: str) -> None:
        self.findings: list[Finding] = []
        """These tell of the codecs that could not be imported."""
        self.format_errors: tuple[type[Exception], ...] = (FormatError,)
        """What pdsgen and the imported codecs raise for a bad product."""
        self._file = file
        self._packages = _list_packages(_stamp_search_path())
        self._identities = {
            package: load_identity(package)
            for package in self._packages
            if package not in sys.modules
        }
        """A codec that is imported already costs nothing, and needs no identity."""
        self._tried: dict[str, InstalledCodec | None] = {}

    def load(self, is_wanted: Callable[[Identity], bool]) -> list[InstalledCodec]:
        """Give the codecs that are wanted or have no identity, in the order of their names."""
        codecs = []
        for package in self._packages:
            identity = self._identities.get(package)
            if identity and not is_wanted(identity):
                continue
            if package not in self._tried:
                self._tried[package] = self._try_import(package)
            if codec := self._tried[package]:
                codecs.append(codec)
        return codecs

    def _try_import(self, package: str) -> InstalledCodec | None:
        try:
            codec = _load_codec(package)
        except Exception as error:  # noqa: BLE001 (a broken package may raise anything)
            detail = (
                f"the codec {package} cannot be imported, so it was not tried: "
                f"{type(error).__name__}: {error}. Install it again, or remove it"
            )
            self.findings.append(make_finding("codec-unusable", self._file, detail))
            return None
        self.format_errors += (codec.format_error,)
        return codec


def _stamp_search_path() -> tuple[tuple[str, int], ...]:
    """Pair each folder of `sys.path` with the time of its last change, such as an install."""
    stamps = []
    for folder in sys.path:
        with suppress(OSError):
            stamps.append((folder, os.stat(folder or ".").st_mtime_ns))
    return tuple(stamps)


@lru_cache(maxsize=1)
def _list_packages(stamp: object) -> list[str]:
    """Search anew only if the stamp has changed, as that takes as long as a small read."""
    return list_codec_packages()


def _load_codec(package: str) -> InstalledCodec:
    module = import_module(package)
    layouts = tuple(reversed(module.Product._layouts.values()))
    return InstalledCodec(package, module.Product, layouts, module.FormatError)
