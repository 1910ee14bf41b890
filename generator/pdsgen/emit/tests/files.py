"""The files of tests that a spec gets, each with the data for its template."""

from dataclasses import replace
from typing import Any

from ...diff.marks import list_unmarked
from ...runtime.table import METHODS_THAT_COLUMNS_MAY_HIDE
from ...spec.model import Example, Spec
from ..history import trace_columns, trace_tables
from ..literals import spell_value
from ..python.table import find_flags
from ..rendering import render
from ..sample import build_sample_label
from .conversions import Conversions, try_conversions
from .creation import build_create_call
from .expectations import FACT_NAMES, emit_folder
from .rules import list_rule_tests
from .stored_values import list_cells_only_read
from .values import spell_times
from .varied_product import VariedProduct, make_varied_product

_USUAL_CODE_BESIDE_A_LITERAL = 20
"""The characters to leave on a literal's line for a name, a key or a comma."""


def emit_tests(spec: Spec) -> dict[str, str | bytes]:
    """Return the content of each file of tests and of their data, by its path."""
    products = [make_varied_product(revision) for revision in spec.revisions]
    conversions = {
        product.revision.id: try_conversions(product, _list_neighbours(products, index))
        for index, product in enumerate(products)
    }
    prefix = f"test_{spec.package}"
    files: dict[str, str | bytes] = {
        "conftest.py": _render_conftest(spec),
        f"{prefix}_revisions.py": _render_revisions(spec, conversions),
        f"{prefix}_round_trip.py": _render_round_trip(spec),
        f"{prefix}_rules.py": _render_rules(spec),
        f"{prefix}_own_products.py": _render_own_products(spec),
    }
    if spec.name_examples or spec.row_examples:
        files[f"{prefix}_examples.py"] = _render_examples(spec)
    if spec.newest.layout.pds4:
        files[f"{prefix}_pds4.py"] = _render_pds4(spec)

    files["synthetic/.gitattributes"] = _render("tests/gitattributes", spec)
    for product in products:
        revision = product.revision.id
        for name, content in emit_folder(spec, product, conversions[revision]).items():
            files[f"synthetic/{revision}/{name}"] = content
    return files


def _list_neighbours(products: list[VariedProduct], index: int) -> list[VariedProduct]:
    """List the products of the revisions just before and after one."""
    return [products[other] for other in (index - 1, index + 1) if 0 <= other < len(products)]


def _render_conftest(spec: Spec) -> str:
    create_calls = {revision.id: build_create_call(spec, revision) for revision in spec.revisions}
    return _render("tests/conftest.py", spec, create_calls=create_calls)


def _render_revisions(spec: Spec, conversions: dict[str, Conversions]) -> str:
    arguments = {revision.id: spell_times(revision.sample.arguments) for revision in spec.revisions}
    return _render(
        "tests/revisions.py",
        spec,
        arguments=arguments,
        flags=_list_flags(spec),
        fact_names=FACT_NAMES,
        has_rows_only_read=_has_cells_only_read(spec),
        may_be_ambiguous=bool(list_unmarked(spec)),
        has_trips=any(tried.trips for tried in conversions.values()),
        has_refusals=any(tried.refusals for tried in conversions.values()),
    )


def _list_flags(spec: Spec) -> dict[str, str]:
    """Name the codec's constant for each column that has codes, by a key such as TABLE/mode."""
    constants = {}
    for table in trace_tables(spec):
        for flag in find_flags(spec, table.newest):
            constants[f"{table.newest.name}/{flag.attribute}"] = flag.constant
    return constants


def _has_cells_only_read(spec: Spec) -> bool:
    for revision in spec.revisions:
        for table in revision.layout.tables:
            if any(list_cells_only_read(column) for column in table.columns):
                return True
    return False


def _render_round_trip(spec: Spec) -> str:
    return _render(
        "tests/round_trip.py",
        spec,
        data_set=spec.newest.layout.naming.data_set,
        bare_tables=_list_bare_tables(spec),
    )


def _list_bare_tables(spec: Spec) -> list[str]:
    """List the attributes of the tables in which no column hides `decode` or `encode`."""
    attributes = []
    for table in trace_tables(spec):
        columns = trace_columns(spec, table.newest.name)
        column_attributes = {column.newest.attribute for column in columns}
        if column_attributes.isdisjoint(METHODS_THAT_COLUMNS_MAY_HIDE):
            attributes.append(table.newest.attribute)
    return attributes


def _render_rules(spec: Spec) -> str:
    return _render("tests/rules.py", spec, tests=list_rule_tests(spec))


def _render_own_products(spec: Spec) -> str:
    return _render("tests/own_products.py", spec, data_set=spec.newest.layout.naming.data_set)


def _render_examples(spec: Spec) -> str:
    return _render(
        "tests/examples.py",
        spec,
        names=[_spell_example_times(example) for example in spec.name_examples],
        rows=[_spell_example_times(example) for example in spec.row_examples],
    )


def _spell_example_times(example: Example) -> Example:
    return replace(example, values=spell_times(example.values))


def _render_pds4(spec: Spec) -> str:
    refusals = {}
    for revision in spec.revisions:
        refusal = build_sample_label(revision).refusal
        if refusal:
            refusals[revision.id] = refusal
    return _render("tests/pds4.py", spec, refusals=refusals)


def _render(template: str, spec: Spec, **data: Any) -> str:
    """Render a template, in which `literal(value)` spells a value as Python."""
    return render(template, spec, literal=_spell_literal, **data)


def _spell_literal(value: Any, indent: int = 0, beside: int = _USUAL_CODE_BESIDE_A_LITERAL) -> str:
    """Spell a value as Python, for a line with this indent and `beside` other characters."""
    return spell_value(value, indent, beside)
