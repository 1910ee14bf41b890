"""Gathers the data for `product.py`, which joins the other modules into whole products."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from ...runtime.layout import Keyword, Layout
from ...spec.model import Spec
from ..history import History, trace_keywords, trace_tables
from ..literals import find_arguments
from .constants import Constants, find_imports
from .fields import Annotation, Field, annotate_argument, find_needed_names
from .source import render_module
from .table import TableNames, name_table

_LAYOUT_FIELDS_IN_TEMPLATE = ("revision", "naming", "label", "tables", "catalog")
_LAYOUT_FIELDS_TO_SHARE = ("plot", "pds4", "dimensions")  # they are long, and seldom change


class Argument(NamedTuple):
    """A keyword whose value `Product.create` takes."""

    section: str
    history: History[Keyword]


@dataclass(frozen=True)
class RevisionLayout:
    """What the template needs to state a revision's `Layout`."""

    revision: str
    tables: list[TableNames]
    options: dict[str, Any]
    """The fields that the other modules do not supply, and that differ from their defaults."""


def emit_product(spec: Spec) -> str:
    constants = Constants()
    layouts = [_gather_layout(revision.layout, constants) for revision in spec.revisions]
    options = [layout.options for layout in layouts]

    tables = []
    table_fields = []
    for history in trace_tables(spec):
        names = name_table(history.newest)
        annotation = Annotation(names.class_name)
        tables.append(names)
        table_fields.append(
            Field(names.attribute, annotation, is_optional=not history.is_in_every_revision)
        )

    parameters = []
    parameters_by_section: dict[str, list[Field]] = {}
    for argument in list_create_arguments(spec):
        parameter = _make_parameter(argument.history)
        parameters.append(parameter)
        parameters_by_section.setdefault(argument.section, []).append(parameter)

    return render_module(
        "product.py",
        spec,
        imports=find_imports(constants, options),
        needed_names=find_needed_names(parameters),
        has_catalog=has_catalog(spec),
        constants=constants.defined,
        layouts=layouts,
        tables=tables,
        table_fields=table_fields,
        parameters=parameters,
        parameters_by_section=parameters_by_section,
    )


def has_catalog(spec: Spec) -> bool:
    return any(revision.layout.catalog for revision in spec.revisions)


def list_create_arguments(spec: Spec) -> list[Argument]:
    """List what `Product.create` takes besides tables: the keywords that are free in a revision."""
    arguments = []
    for section in spec.newest.layout.sections:
        for history in trace_keywords(spec, section):
            if any(keyword.is_free for keyword in history.versions.values()):
                arguments.append(Argument(section, history))
    return arguments


def _gather_layout(layout: Layout, constants: Constants) -> RevisionLayout:
    options = {}
    for name, value in find_arguments(layout).items():
        if name in _LAYOUT_FIELDS_TO_SHARE:
            options[name] = constants.share(value, f"{name}_since_{layout.revision}")
        elif name not in _LAYOUT_FIELDS_IN_TEMPLATE:
            options[name] = value
    tables = [name_table(table) for table in layout.tables]
    return RevisionLayout(layout.revision, tables, options)


def _make_parameter(history: History[Keyword]) -> Field:
    versions = history.versions.values()
    is_required = history.is_in_every_revision and all(keyword.is_required for keyword in versions)
    return Field(history.newest.attribute, annotate_argument(history), is_optional=not is_required)
