"""The tree that `pdsgen generate` writes, in which a file lies at OUTPUT/PACKAGE/NAME.

Several specs can share a tree. Its manifest says which spec and which files each package has.
"""

import json
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path, PurePosixPath
from typing import TypedDict

from ..spec.model import Spec
from .docs import emit_docs
from .json_schema import emit_json_schema
from .plan import ForeignManifestError, Plan, make_plan, read_if_present
from .python import emit_python
from .tests import emit_tests

MANIFEST = "manifest.json"

Emitter = Callable[[Spec], Mapping[str, str | bytes]]

OUTPUTS: dict[str, Emitter] = {
    "python": emit_python,
    "json-schema": emit_json_schema,
    "tests": emit_tests,
    "docs": emit_docs,
}
"""The emitter of each output, by the name of the output's folder."""


class PackageEntry(TypedDict):
    """What the manifest says of one package."""

    spec: str
    files: list[str]


def plan_tree(specs: Sequence[Spec], out: Path, *, keep_other_packages: bool) -> Plan:
    """Plan the files of these specs, and the removal of those that are no longer made."""
    old_entries = read_manifest(out)

    files: dict[str, bytes] = {}
    entries: dict[str, PackageEntry] = {}
    for spec in specs:
        if spec.package in entries:
            rival = entries[spec.package]["spec"]
            raise ValueError(f"{rival} and {spec.file_name} both make the package {spec.package}")
        package_files = emit(spec)
        files.update(package_files)
        entries[spec.package] = PackageEntry(spec=spec.file_name, files=list(package_files))

    made_before = set()
    for package, old_entry in old_entries.items():
        if keep_other_packages and not _is_superseded(package, old_entry, specs):
            entries[package] = old_entry
        else:
            made_before.update(old_entry["files"])

    manifest = {"packages": dict(sorted(entries.items()))}
    return make_plan(out, files, made_before, MANIFEST, manifest)


def emit(spec: Spec) -> dict[str, bytes]:
    """Return the content of every file of one spec, by its path within the tree."""
    files = {}
    for output, emitter in OUTPUTS.items():
        for name, content in sorted(emitter(spec).items()):
            if isinstance(content, str):
                content = content.encode()
            files[f"{output}/{spec.package}/{name}"] = content
    return files


def _is_superseded(package: str, entry: PackageEntry, specs: Sequence[Spec]) -> bool:
    """Whether one of the specs makes this package, or did so before it named another."""
    return any(spec.package == package or spec.file_name == entry["spec"] for spec in specs)


def read_manifest(out: Path) -> dict[str, PackageEntry]:
    """Return the entry of each package in a tree. A folder with no manifest has none."""
    path = out / MANIFEST
    content = read_if_present(path)
    if content is None:
        return {}
    try:
        entries: dict[str, PackageEntry] = json.loads(content)["packages"]
        is_sound = all(_is_sound(package, entry) for package, entry in entries.items())
    except (ValueError, LookupError, TypeError, AttributeError):  # not JSON of the right shape
        is_sound = False
    if not is_sound:
        raise ForeignManifestError(path)
    return entries


def _is_sound(package: str, entry: PackageEntry) -> bool:
    return "spec" in entry and all(_lies_in_package(name, package) for name in entry["files"])


def _lies_in_package(name: str, package: str) -> bool:
    """Whether a file is within a folder of the package, so that it is safe to remove."""
    output, package_folder, *rest = PurePosixPath(name).parts
    could_lead_out = ".." in (package_folder, *rest) or "\\" in name
    return output in OUTPUTS and package_folder == package and not could_lead_out
