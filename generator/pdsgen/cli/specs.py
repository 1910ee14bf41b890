"""Loads the specs that a command was given."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from ..runtime.terminal import EXPECTED_ERRORS, explain

if TYPE_CHECKING:
    from ..spec.model import Spec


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
