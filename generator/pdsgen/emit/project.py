"""A Python project that holds one codec and a private copy of the runtime."""

import json
from dataclasses import replace
from importlib import metadata
from pathlib import Path, PurePosixPath

from packaging.licenses import InvalidLicenseExpression, canonicalize_license_expression
from packaging.requirements import Requirement
from packaging.version import InvalidVersion, Version

from .. import runtime
from ..spec.model import Spec
from .docs import overview_context
from .json_schema import emit_json_schema
from .python import emit_python
from .rendering import render
from .tests import emit_tests
from .tree import Plan, plan_files

MANIFEST = ".pdsgen-manifest.json"
_NEEDED = ("click", "numpy", "tqdm")
_EXTRAS = ("pandas", "arrow", "xarray", "plot")
_KERNEL_SUFFIXES = (".c", ".h")
_RUNTIME_SUFFIXES = (".py", ".pyi", *_KERNEL_SUFFIXES)


def is_bundled(package: str) -> bool:
    """Whether pdsgen's own distribution installs a codec of this name."""
    commands = metadata.distribution("pdsgen").entry_points.select(group="console_scripts")
    return any(each.module.partition(".")[0] == package for each in commands)


def plan_project(spec: Spec, out: Path, version: str | None, license: str | None) -> Plan:
    spec = replace(
        spec,
        version=_version(version or spec.version or "0.1.0"),
        license=_license(license or spec.license),
        is_standalone=True,
    )
    files = _files(spec)
    plan = plan_files(out, files, _made_before(out), MANIFEST, {"files": list(files)})
    return replace(plan, removals=[*plan.removals, *_find_stale_kernels(plan)])


def _find_stale_kernels(plan: Plan) -> list[str]:
    """Find what an editable install compiled from the C sources that the plan changes."""
    changed = [plan.out / name for name in plan.writes if name.endswith(_KERNEL_SUFFIXES)]
    stale = []
    for folder in {path.parent for path in changed}:
        for path in folder.glob("_kernel.*"):
            if path.suffix in (".so", ".pyd"):
                stale.append(path.relative_to(plan.out).as_posix())
    return sorted(stale)


def _version(text: str) -> str:
    try:
        return str(Version(text))
    except InvalidVersion:
        raise ValueError(f'pip does not accept the version "{text}"; write one like 1.0') from None


def _license(text: str) -> str:
    try:
        return text and canonicalize_license_expression(text)
    except InvalidLicenseExpression:
        raise ValueError(
            f'the licence "{text}" is not an SPDX expression; write one like MIT, Apache-2.0 or '
            "CC0-1.0, or LicenseRef-Name for a licence of your own"
        ) from None


def _requirements(extra: str) -> list[str]:
    """pdsgen's own, so that the copy of the runtime asks for the same versions."""
    listed = map(Requirement, metadata.requires("pdsgen") or ())
    return sorted(
        f"{each.name}{each.specifier}"
        for each in listed
        if (
            each.marker.evaluate({"extra": extra})
            if each.marker
            else not extra and each.name in _NEEDED
        )
    )


def _read_runtime_sources() -> dict[str, str]:
    home = Path(runtime.__file__).parent
    return {
        path.relative_to(home).as_posix(): path.read_text("utf-8")
        for path in home.rglob("*")
        if path.suffix in _RUNTIME_SUFFIXES
    }


def _files(spec: Spec) -> dict[str, bytes]:
    source = f"src/{spec.package}"
    extras = {extra: _requirements(extra) for extra in _EXTRAS}
    extras |= {
        "all": [each for own in extras.values() for each in own],
        "test": ["jsonschema", "pytest"],
    }
    texts = {
        "pyproject.toml": render(
            "project/pyproject.toml", spec, needed=_requirements(""), extras=extras
        ),
        "setup.py": render("project/setup.py", spec),
        "MANIFEST.in": render("project/MANIFEST.in", spec),
        "README.md": render("project/README.md", spec, **overview_context(spec)),
    }
    for folder, made in {
        source: emit_python(spec),
        f"{source}/schemas": emit_json_schema(spec),
        f"{source}/_runtime": _read_runtime_sources(),
        "tests": emit_tests(spec),
    }.items():
        texts |= {f"{folder}/{name}": text for name, text in made.items()}
    return {name: text.encode() for name, text in sorted(texts.items())}


def _made_before(out: Path) -> set[str]:
    if not (path := out / MANIFEST).is_file():
        return set()
    try:
        names = set(json.loads(path.read_bytes())["files"])
        for name in names:
            parts = PurePosixPath(name).parts
            if (
                ".." in parts
                or "\\" in name
                or ":" in name
                or (len(parts) > 1 and parts[0] not in ("src", "tests"))
            ):
                raise ValueError
    except (ValueError, LookupError, TypeError):
        raise ValueError(
            f"{path}: not a manifest that pdsgen wrote; restore or remove it"
        ) from None
    return names
