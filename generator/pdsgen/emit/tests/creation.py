"""The calls that make a revision's sample product, which the tests and the docs both show."""

from ...runtime.layout import TableLayout
from ...spec.identifiers import class_name
from ...spec.model import Revision, Spec
from ..literals import Call
from .values import spell_times


def build_create_call(spec: Spec, revision: Revision) -> Call:
    """Return the call of `Product.create` that makes a revision's sample product."""
    tables = {}
    for table in revision.layout.tables:
        tables[table.attribute] = build_table_call(spec, revision, table)
    main_table = tables.pop("table")
    keywords = {**tables, **spell_times(revision.sample.arguments), "revision": revision.id}
    return Call(f"{spec.package}.Product.create", (main_table,), keywords)


def build_table_call(spec: Spec, revision: Revision, table: TableLayout) -> Call:
    """Return the call that makes one table of a revision's sample product."""
    keywords = spell_times(revision.sample.columns[table.name])
    if revision is not spec.newest:
        keywords["revision"] = revision.id
    return Call(f"{spec.package}.{class_name(table.attribute)}", keywords=keywords)
