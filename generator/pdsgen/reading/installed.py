"""Finds the codecs that are installed."""

import os
import sys
from contextlib import suppress
from functools import lru_cache
from importlib import import_module

from ..runtime import BaseProduct, Layout
from ..runtime.base import Finding, frozen, make_finding
from .entry_points import list_codec_packages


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


def load_codecs(file: str) -> tuple[list[InstalledCodec], list[Finding]]:
    """Import the codecs, in the order of their names. The findings on `file` tell of failures."""
    codecs = []
    findings = []
    for package in _list_packages(_stamp_search_path()):
        try:
            codecs.append(_load_codec(package))
        except Exception as error:  # noqa: BLE001 (a broken package may raise anything)
            detail = (
                f"the codec {package} cannot be imported, so it was not tried: "
                f"{type(error).__name__}: {error}. Install it again, or remove it"
            )
            findings.append(make_finding("codec-unusable", file, detail))
    return codecs, findings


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
