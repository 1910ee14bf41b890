"""The pytest tests: examples, round trips, a broken product for each rule, a user's own files."""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import Any

import numpy as np

from ..diff.marks import all_unmarked, rules_out
from ..runtime.base import times, to_list
from ..runtime.export import flat_names
from ..runtime.layout import TableLayout
from ..runtime.reader import Contents
from ..runtime.table import METHODS_THAT_COLUMNS_MAY_HIDE
from ..runtime.writer import convert_product, write_product
from ..spec.identifiers import class_name
from ..spec.model import Example, Revision, Spec
from .checks import checks_of
from .history import columns_of, tables_of
from .literal_product import literal_files
from .literals import Call, Printer, string
from .pds4 import sample_label
from .rendering import render


def as_text(value: Any) -> Any:
    """Times as ISO text, which tables and `Product.create` take too, and which reads better."""
    if isinstance(value, list):
        return [as_text(each) for each in value]
    return times.to_iso(value) if isinstance(value, np.datetime64) else value


def _table_call(spec: Spec, revision: Revision, table: TableLayout) -> Call:
    columns = {name: as_text(each) for name, each in revision.sample.columns[table.name].items()}
    own = {} if revision is spec.newest else {"revision": revision.id}
    return Call(f"{spec.package}.{class_name(table.attribute)}", keywords=columns | own)


def creation(spec: Spec, revision: Revision) -> Call:
    """The call that makes a revision's sample product."""
    tables = {each.attribute: _table_call(spec, revision, each) for each in revision.layout.tables}
    arguments = {name: as_text(value) for name, value in revision.sample.arguments.items()}
    return Call(
        f"{spec.package}.Product.create",
        (tables.pop("table"),),
        {**tables, **arguments, "revision": revision.id},
    )


def _rule_tests(spec: Spec) -> list[dict[str, str]]:
    """One test for each edit, which all the revisions that share it run."""
    printer = Printer()
    revisions: dict[tuple[str, str, bool, str], list[str]] = {}
    for revision in spec.revisions:
        for check in checks_of(revision):
            if check.edit:
                key = check.subject, check.code, check.is_allowed, printer.source(check.edit, 4)
                revisions.setdefault(key, []).append(revision.id)
    tests: dict[str, dict[str, str]] = {}
    for (subject, code, is_allowed, edit), ids in revisions.items():
        words = f"{subject[-55:]} {'passes' if is_allowed else code}"
        name = "test_" + re.sub(r"[^a-z0-9]+", "_", words.lower()).strip("_")
        while name in tests:
            name += "_again" if len(name) < 70 else "_"
        only = (
            ""
            if len(ids) == len(spec.revisions)
            else printer.source(Call("pytest.mark.parametrize", ("revision", ids)), 0, 1)
        )
        outcome = f"{string(code)} {'not in' if is_allowed else 'in'}"
        tests[name] = {"name": name, "only": only, "edit": edit, "outcome": outcome}
    return list(tests.values())


def _case(example: Example) -> tuple[Any, ...]:
    values = {name: as_text(value) for name, value in example.values.items()}
    place = (example.revision, example.table) if example.table else ()
    return *place, example.text, values


def _values(product: Contents) -> dict[str, Any]:
    """By section or table and attribute, as in label/start_time."""
    # The size of a file with an attached label depends on how that label is laid out.
    is_attached = any(
        each.file_suffix == product.layout.naming.label for each in product.layout.tables
    )
    sizes = ("records", "label_records", "file_size") if is_attached else ()
    values = {
        f"{section}/{keyword.attribute}": as_text(own[keyword.attribute])
        for section, members in product.layout.sections.items()
        for keyword in members
        if (own := product.values[section]) and keyword.type != "list"
        if not (keyword.equals and keyword.equals.kind in sizes)
    }
    for name, data in product.tables.items():
        values |= {f"{name}/{column.attribute}": to_list(array) for column, array in data.items()}
    return values


def _to_give(spec: Spec, old: Revision, new: Revision) -> tuple[dict[str, Any], dict[str, Any]]:
    """What a conversion must be given, from the new revision's sample: as values, and as source."""
    known = {(s, k.attribute) for s, members in old.layout.sections.items() for k in members}
    known -= {(mark.section, mark.attribute) for mark in new.layout.marks}
    given = {
        keyword.attribute: own[keyword.attribute]
        for section, members in new.layout.sections.items()
        for keyword in members
        if (own := new.sample.values[section]) and keyword.attribute in new.sample.arguments
        if (section, keyword.attribute) not in known
        or (old.sample.values[section] or {}).get(keyword.attribute) is None
    }
    calls = {}
    for table in new.layout.tables:
        if before := old.sample.columns.get(table.name):
            given |= {k: v for k, v in new.sample.columns[table.name].items() if k not in before}
        else:
            given[table.attribute] = new.sample.contents.tables[table.name]
            calls[table.attribute] = _table_call(spec, new, table)
    return given, {name: as_text(value) for name, value in given.items()} | calls


def _conversions(spec: Spec) -> tuple[list[Any], list[Any]]:
    """Each way between successive revisions: there and back, or else the reason why not."""
    trips, refusals = [], []
    pairs = list(pairwise(spec.revisions))
    for old, new in (*pairs, *(pair[::-1] for pair in pairs)):
        product, steps = old.sample.contents, []
        for source, target in ((old, new), (new, old)):
            given, shown = _to_give(spec, source, target)
            before = _values(product)
            try:
                product = convert_product(product, target.layout, given)
                write_product(product)
            except ValueError as error:
                refusals += [(old.id, new.id, shown, str(error)[:40])] * (source is old)
                break
            after = _values(product)
            steps.append((target.id, shown, {k: v for k, v in after.items() if v != before.get(k)}))
        trips += [(old.id, steps)] * bool(steps)
    return trips, refusals


def _errata(tables: Iterable[TableLayout]) -> Iterator[str]:
    """What the notes of a product's errata are about, where that is a column or a keyword."""
    for table in tables:
        yield from (c.name for c in table.columns for _ in c.label_says if table.is_listed)
        yield from (name for name, _ in table.label_says if name == "INTERCHANGE_FORMAT")


def _revision_tests(spec: Spec) -> str:
    source, (trips, refusals) = Printer().source, _conversions(spec)
    revisions = spec.revisions
    alike = {
        own.id: [each.id for each in revisions if each is own or not rules_out(own, each)]
        for own in revisions
    }
    errata = {each.id: sorted(_errata(each.layout.tables)) for each in revisions}
    units = {
        each.id: {
            table.name: {
                name: c.unit for c in table.columns if c.unit for name in flat_names(c)[:1]
            }
            for table in each.layout.tables
        }
        for each in revisions
    }
    return render(
        "tests/revisions.py",
        spec,
        files=source({each.id: literal_files(each) for each in revisions}, 0, 8),
        values=source({each.id: _values(each.sample.contents) for each in revisions}, 0, 9),
        alike=source(alike, 0, 8),
        errata=source(errata, 0, 9),
        units=source(units, 0, 8),
        has_units=any(own for each in units.values() for own in each.values()),
        may_be_ambiguous=bool(all_unmarked(spec)),
        trips=trips and source(trips, 0, 8),
        refusals=refusals and source(refusals, 0, 11),
    )


def _list_bare_tables(spec: Spec) -> list[str]:
    """List the attributes of the tables in which no column hides `decode` or `encode`."""
    attributes = []
    for table in tables_of(spec):
        columns = {column.newest.attribute for column in columns_of(spec, table.newest.name)}
        if columns.isdisjoint(METHODS_THAT_COLUMNS_MAY_HIDE):
            attributes.append(table.newest.attribute)
    return attributes


def emit_tests(spec: Spec) -> dict[str, str]:
    source, package = Printer().source, spec.package
    samples = [
        {"revision": string(each.id), "call": source(creation(spec, each), 8, 7)}
        for each in spec.revisions
    ]
    data_set = spec.newest.layout.naming.data_set
    files = {
        "conftest.py": render("tests/conftest.py", spec, samples=samples),
        f"test_{package}_examples.py": render(
            "tests/examples.py",
            spec,
            names=source([_case(each) for each in spec.name_examples], 0, 8),
            rows=source([_case(each) for each in spec.row_examples], 0, 7),
        ),
        f"test_{package}_revisions.py": _revision_tests(spec),
        f"test_{package}_round_trip.py": render(
            "tests/round_trip.py", spec, data_set=data_set, bare_tables=_list_bare_tables(spec)
        ),
        f"test_{package}_rules.py": render("tests/rules.py", spec, tests=_rule_tests(spec)),
        f"test_{package}_own_products.py": render(
            "tests/own_products.py", spec, variable=f"{package.upper()}_PRODUCTS", data_set=data_set
        ),
    }
    if spec.newest.layout.pds4:
        refusals = {each.id: cause for each in spec.revisions if (cause := sample_label(each)[1])}
        files[f"test_{package}_pds4.py"] = render(
            "tests/pds4.py", spec, refusals=source(refusals, 0, 11)
        )
    if not (spec.name_examples or spec.row_examples):
        del files[f"test_{package}_examples.py"]
    return files
