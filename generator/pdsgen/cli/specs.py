"""Loads the specs that a command was given."""

from __future__ import annotations

import os
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import click

from ..runtime.terminal import EXPECTED_ERRORS, explain

if TYPE_CHECKING:
    from ..spec.model import Revision, Spec


class SpecArgument(NamedTuple):
    """What an argument of the form SPEC or SPEC@REVISION names."""

    path: Path
    revision_id: str | None


def parse_spec_argument(argument: str) -> SpecArgument:
    argument = os.path.expanduser(argument)
    path, _, revision_id = argument.rpartition("@")
    # An @ may also be part of the name of a folder, or of the file.
    is_only_a_path = not path or "/" in revision_id or Path(argument).exists()
    if is_only_a_path:
        return SpecArgument(Path(argument), revision_id=None)
    return SpecArgument(Path(path), revision_id)


def find_revision(spec: Spec, revision_id: str | None) -> Revision:
    if revision_id is None:
        return spec.newest
    revisions = {revision.id: revision for revision in spec.revisions}
    if revision_id not in revisions:
        raise click.UsageError(
            f"{spec.file_name} has no revision {revision_id!r}; it has {', '.join(revisions)}"
        )
    return revisions[revision_id]


def load_specs(paths: Iterable[Path]) -> list[Spec]:
    """Load each spec. Raises one ValueError that has the mistakes of them all."""
    from ..spec.load import load_spec

    specs = []
    messages = []
    for path in paths:
        try:
            specs.append(load_spec(path))
        except EXPECTED_ERRORS as error:
            message = explain(error)
            if message not in messages:  # `pdsgen diff` may be given one spec twice
                messages.append(message)
    if messages:
        raise ValueError("\n".join(messages))
    return specs
