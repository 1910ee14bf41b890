"""The output tree: what it should hold, how it differs, and changing it all at once."""

import difflib
import json
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import Any

from ..runtime.files import Transaction
from ..spec.model import Spec
from .docs import emit_docs
from .json_schema import emit_json_schema
from .python import emit_python
from .rendering import MARK
from .tests import emit_tests

MANIFEST = "manifest.json"
"""Lists the files made for each package, so that those alone are ever removed."""

OUTPUTS: dict[str, Callable[[Spec], Mapping[str, str | bytes]]] = {
    "python": emit_python,
    "json-schema": emit_json_schema,
    "tests": emit_tests,
    "docs": emit_docs,
}


@dataclass(frozen=True)
class Plan:
    out: Path
    writes: dict[str, bytes]
    """The files that are absent or differ, by their path within the tree."""
    removals: list[str]
    total: int
    manifest: str = MANIFEST

    @property
    def is_current(self) -> bool:
        return not (self.writes or self.removals)


def emit(spec: Spec) -> dict[str, bytes]:
    return {
        f"{output}/{spec.package}/{name}": text if isinstance(text, bytes) else text.encode()
        for output, emitter in OUTPUTS.items()
        for name, text in sorted(emitter(spec).items())
    }


def _read(path: Path) -> bytes | None:
    return path.read_bytes() if path.is_file() else None


def read_manifest(out: Path) -> dict[str, Any]:
    content = _read(out / MANIFEST)
    try:
        packages = json.loads(content)["packages"] if content is not None else {}
        for package, entry in packages.items():
            for parts in (PurePosixPath(name).parts for name in entry["files"]):
                if (
                    parts[0] not in OUTPUTS
                    or parts[1] != package
                    or ".." in parts
                    or "\\" in "".join(parts)
                ):
                    raise ValueError
            str(entry["spec"])
    except (ValueError, LookupError, TypeError, AttributeError):
        raise ValueError(
            f"{out / MANIFEST}: not a manifest that pdsgen wrote; restore or remove it"
        ) from None
    return dict(packages)


def plan(specs: Sequence[Spec], out: Path, complete: bool) -> Plan:
    """`complete` says that these are all the tree's specs, so that any other package is stale."""
    before = read_manifest(out)
    files: dict[str, bytes] = {}
    entries: dict[str, Any] = {}
    for spec in specs:
        if spec.package in entries:
            other = entries[spec.package]["spec"]
            raise ValueError(f"{other} and {spec.file_name} both make the package {spec.package}")
        made = emit(spec)
        files |= made
        entries[spec.package] = {"spec": spec.file_name, "files": list(made)}
    sources = {spec.file_name for spec in specs}
    kept = {
        k: v for k, v in before.items() if not (complete or k in entries or v["spec"] in sources)
    }
    ours = {
        name for package, entry in before.items() if package not in kept for name in entry["files"]
    }
    return plan_files(
        out, files, ours, MANIFEST, {"packages": dict(sorted((kept | entries).items()))}
    )


def plan_files(
    out: Path,
    files: Mapping[str, bytes],
    ours: Collection[str],
    manifest: str,
    listing: dict[str, Any],
) -> Plan:
    """`ours` are the files that an earlier run made, and `listing` goes in the new manifest."""
    writes = {}
    for name, content in files.items():
        present = _read(out / name)
        if (
            present not in (None, content)
            and name not in ours
            and MARK.encode() not in (present or b"")[:300]
        ):
            raise ValueError(
                f"{out / name}: pdsgen did not make this file, and will not replace it"
            )
        if present != content:
            writes[name] = content
    text = json.dumps({"$comment": f"{MARK}. Do not edit.", **listing}, indent=2) + "\n"
    if text.encode() != _read(out / manifest):
        writes[manifest] = text.encode()
    removals = sorted(name for name in ours if name not in files and (out / name).is_file())
    return Plan(out, writes, removals, len(files), manifest)


def apply(plan: Plan) -> None:
    with Transaction() as transaction:
        for name, content in plan.writes.items():
            transaction.write(plan.out / name, content, overwrite=True)
        for name in plan.removals:
            transaction.remove(plan.out / name)
    for path in (plan.out / name for name in (*plan.writes, *plan.removals)):
        # Python trusts a cached module whose source has the same size and second.
        for cached in path.parent.glob(f"__pycache__/{path.stem}.*.pyc"):
            cached.unlink(missing_ok=True)
    for name in plan.removals:
        for folder in (plan.out / name).parents[: len(PurePosixPath(name).parts) - 1]:
            for empty in (folder / "__pycache__", folder):
                with suppress(OSError):
                    empty.rmdir()


def differences(plan: Plan) -> Iterator[str]:
    for name in sorted([*plan.writes, *plan.removals]):
        path, present = plan.out / name, _read(plan.out / name)
        if present is None or name in plan.removals:
            yield f"{'missing' if present is None else 'stale'}: {path}"
            continue
        old, new = (
            each.decode(errors="replace").split("\n") for each in (present, plan.writes[name])
        )
        yield from difflib.unified_diff(
            old, new, str(path), f"{path} (regenerated)", n=1, lineterm=""
        )
