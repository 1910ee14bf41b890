"""The project that `pdsgen package` writes: one codec, with a private copy of the runtime."""

import json
from collections.abc import Mapping
from dataclasses import replace
from importlib import metadata
from pathlib import Path, PurePosixPath

from packaging.licenses import InvalidLicenseExpression, canonicalize_license_expression
from packaging.requirements import Requirement
from packaging.version import InvalidVersion, Version

from .. import runtime
from ..spec.model import Spec
from .docs import gather_overview
from .json_schema import emit_json_schema
from .plan import ForeignManifestError, Plan, make_plan, read_if_present
from .python import emit_python
from .rendering import render
from .tests import emit_tests

MANIFEST = ".pdsgen-manifest.json"

_DEFAULT_VERSION = "0.1.0"
_RUNTIME_LIBRARIES = ("click", "numpy", "tqdm")
_RUNTIME_EXTRAS = ("pandas", "arrow", "xarray", "plot")
_KERNEL_SOURCE_SUFFIXES = (".c", ".h")
_COMPILED_KERNEL_SUFFIXES = (".so", ".pyd")
_RUNTIME_SOURCE_SUFFIXES = (".py", ".pyi", *_KERNEL_SOURCE_SUFFIXES)


def plan_project(spec: Spec, folder: Path, version: str | None, license: str | None) -> Plan:
    """Plan the project's files. A version or licence that is given overrides the spec's."""
    spec = replace(
        spec,
        version=_normalise_version(version or spec.version or _DEFAULT_VERSION),
        license=_normalise_license(license or spec.license),
        is_standalone=True,
    )
    files = _emit_project(spec)
    made_before = _read_manifest(folder)
    plan = make_plan(folder, files, made_before, MANIFEST, manifest={"files": list(files)})
    return replace(plan, removals=plan.removals + _find_stale_kernels(plan))


def is_bundled(package: str) -> bool:
    """Whether pdsgen's own distribution installs a codec of this name."""
    commands = metadata.distribution("pdsgen").entry_points.select(group="console_scripts")
    for command in commands:
        top_package, _, _ = command.module.partition(".")
        if top_package == package:
            return True
    return False


def _normalise_version(text: str) -> str:
    try:
        return str(Version(text))
    except InvalidVersion:
        raise ValueError(f'pip does not accept the version "{text}"; write one like 1.0') from None


def _normalise_license(text: str) -> str:
    if not text:
        return ""
    try:
        return canonicalize_license_expression(text)
    except InvalidLicenseExpression:
        raise ValueError(
            f'the licence "{text}" is not an SPDX expression; write one like MIT, Apache-2.0 or '
            "CC0-1.0, or LicenseRef-Name for a licence of your own"
        ) from None


def _emit_project(spec: Spec) -> dict[str, bytes]:
    """Return the content of every file, by its path within the project."""
    pyproject = render(
        "project/pyproject.toml", spec, dependencies=_list_dependencies(), extras=_list_extras()
    )
    contents: dict[str, str | bytes] = {
        "pyproject.toml": pyproject,
        "setup.py": render("project/setup.py", spec),
        "MANIFEST.in": render("project/MANIFEST.in", spec),
        "README.md": render("project/README.md", spec, **gather_overview(spec)),
    }
    folders: dict[str, Mapping[str, str | bytes]] = {
        f"src/{spec.package}": emit_python(spec),
        f"src/{spec.package}/schemas": emit_json_schema(spec),
        f"src/{spec.package}/_runtime": _read_runtime_sources(),
        "tests": emit_tests(spec),
    }
    for folder, contents_of_folder in folders.items():
        for name, content in contents_of_folder.items():
            contents[f"{folder}/{name}"] = content
    return {
        name: content.encode() if isinstance(content, str) else content
        for name, content in sorted(contents.items())
    }


def _read_runtime_sources() -> dict[str, str]:
    runtime_folder = Path(runtime.__file__).parent
    sources = {}
    for path in runtime_folder.rglob("*"):
        if path.suffix in _RUNTIME_SOURCE_SUFFIXES:
            name = path.relative_to(runtime_folder).as_posix()
            sources[name] = path.read_text("utf-8")
    return sources


def _list_dependencies() -> list[str]:
    """List the libraries that the runtime always needs, such as "tqdm>=4.66"."""
    dependencies = []
    for requirement in _read_pdsgen_requirements():
        if requirement.name in _RUNTIME_LIBRARIES and not requirement.marker:
            dependencies.append(_spell_requirement(requirement))
    return sorted(dependencies)


def _list_extras() -> dict[str, list[str]]:
    """List the libraries of each optional part of the runtime, and of "all" of them."""
    extras = {}
    all_libraries = []
    for extra in _RUNTIME_EXTRAS:
        extras[extra] = _list_libraries_of_extra(extra)
        all_libraries += extras[extra]
    extras["all"] = all_libraries
    return extras


def _list_libraries_of_extra(extra: str) -> list[str]:
    libraries = []
    for requirement in _read_pdsgen_requirements():
        if requirement.marker and requirement.marker.evaluate({"extra": extra}):
            libraries.append(_spell_requirement(requirement))
    return sorted(libraries)


def _read_pdsgen_requirements() -> list[Requirement]:
    """Read what pdsgen requires, so that the copy of the runtime asks for the same versions."""
    lines = metadata.requires("pdsgen") or []
    return [Requirement(line) for line in lines]


def _spell_requirement(requirement: Requirement) -> str:
    return f"{requirement.name}{requirement.specifier}"


def _read_manifest(folder: Path) -> set[str]:
    """Return the names of the files that an earlier run made."""
    path = folder / MANIFEST
    content = read_if_present(path)
    if content is None:
        return set()
    try:
        names = set(json.loads(content)["files"])
        is_sound = all(_lies_in_project(name) for name in names)
    except (ValueError, LookupError, TypeError):  # not JSON of the right shape
        is_sound = False
    if not is_sound:
        raise ForeignManifestError(path)
    return names


def _lies_in_project(name: str) -> bool:
    """Whether a file is where pdsgen puts a project's files, so that it is safe to remove."""
    path = PurePosixPath(name)
    could_lead_out = ".." in path.parts or "\\" in name or ":" in name
    is_at_top = len(path.parts) <= 1
    is_in_known_folder = path.is_relative_to("src") or path.is_relative_to("tests")
    return (is_at_top or is_in_known_folder) and not could_lead_out


def _find_stale_kernels(plan: Plan) -> list[str]:
    """Find what an editable install compiled from the C sources that the plan changes."""
    changed_sources = [name for name in plan.writes if name.endswith(_KERNEL_SOURCE_SUFFIXES)]
    kernel_folders = {(plan.folder / name).parent for name in changed_sources}
    stale = []
    for kernel_folder in kernel_folders:
        for path in kernel_folder.glob("_kernel.*"):
            if path.suffix in _COMPILED_KERNEL_SUFFIXES:
                stale.append(path.relative_to(plan.folder).as_posix())
    return sorted(stale)
