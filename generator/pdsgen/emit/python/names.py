"""Gathers the data for `names.py`, which has the class `Name` and each revision's rule."""

from dataclasses import replace
from typing import Any

from ...runtime.layout import TIME, Keyword, names
from ...spec.model import Spec
from ..history import History, trace_keywords
from ..literals import Code
from .constants import Constants, find_imports
from .fields import Field, annotate_accepted, find_needed_names, make_keyword_field
from .section import share_keywords
from .source import render_module


def emit_names(spec: Spec) -> str:
    parts = trace_keywords(spec, "name")
    fields = [make_keyword_field(part, is_optional=not part.is_in_every_revision) for part in parts]
    constants = Constants()
    namings = _share_namings(spec, constants)
    return render_module(
        "names.py",
        spec,
        imports=find_imports(constants),
        needed_names=find_needed_names(fields),
        constants=constants.defined,
        namings=namings,
        example=spec.newest.sample.stem,
        pattern=names.describe(spec.newest.layout.naming),
        fields=fields,
        has_time=any(part.newest.type == TIME for part in parts),
        parameters=[_make_parameter(part) for part in parts],
    )


def _share_namings(spec: Spec, constants: Constants) -> dict[str, Code]:
    """Make constants of the rules for names, and refer to that of each revision."""
    # The type is Any because references to constants take the place of the parts themselves.
    parts: dict[str, Any] = share_keywords(spec, "name", constants)
    namings = {}
    for revision in spec.revisions:
        naming = replace(revision.layout.naming, parts=parts[revision.id])
        namings[revision.id] = constants.share(naming, f"since_{revision.id}")
    return namings


def _make_parameter(part: History[Keyword]) -> Field:
    keyword = part.newest
    return Field(
        keyword.attribute,
        annotate_accepted(keyword.type),
        is_optional=not part.is_in_every_revision,
    )
