"""The pytest tests: examples, round trips, a broken product for each rule, a user's own files."""

import re
from typing import Any

import numpy as np

from ..runtime.base import times
from ..spec.identifiers import class_name
from ..spec.model import Example, Revision, Spec
from .checks import checks_of
from .literals import Call, Printer, string
from .rendering import render


def as_text(value: Any) -> Any:
    """Times as ISO text, which tables and `Product.create` take too, and which reads better."""
    if isinstance(value, list):
        return [as_text(each) for each in value]
    return times.iso(value) if isinstance(value, np.datetime64) else value


def creation(spec: Spec, revision: Revision) -> Call:
    """The call that makes a revision's sample product."""
    tables = {
        table.attribute: Call(
            f"{spec.package}.{class_name(table.attribute)}",
            keywords={
                name: as_text(values)
                for name, values in revision.sample.columns[table.name].items()
            },
        )
        for table in revision.layout.tables
    }
    arguments = {name: as_text(value) for name, value in revision.sample.arguments.items()}
    return Call(
        f"{spec.package}.Product.create",
        (tables.pop("table"),),
        {**tables, **arguments, "revision": revision.id},
    )


def _rule_tests(spec: Spec) -> list[dict[str, str]]:
    """One test for each edit, which all the revisions that share it run."""
    printer = Printer()
    revisions: dict[tuple[str, str, str], list[str]] = {}
    for revision in spec.revisions:
        for check in checks_of(revision):
            if check.edit:
                key = check.subject, check.code, printer.source(check.edit, 4)
                revisions.setdefault(key, []).append(revision.id)
    tests: dict[str, dict[str, str]] = {}
    for (subject, code, edit), ids in revisions.items():
        name = "test_" + re.sub(r"[^a-z0-9]+", "_", f"{subject[:50]} {code}".lower()).strip("_")
        while name in tests:
            name += "_again" if len(name) < 70 else "_"
        only = (
            ""
            if len(ids) == len(spec.revisions)
            else printer.source(Call("pytest.mark.parametrize", ("revision", ids)), 0, 1)
        )
        tests[name] = {"name": name, "only": only, "edit": edit, "code": string(code)}
    return list(tests.values())


def _case(example: Example) -> tuple[Any, ...]:
    values = {name: as_text(value) for name, value in example.values.items()}
    place = (example.revision, example.table) if example.table else ()
    return *place, example.text, values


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
        f"test_{package}_round_trip.py": render("tests/round_trip.py", spec, data_set=data_set),
        f"test_{package}_rules.py": render("tests/rules.py", spec, tests=_rule_tests(spec)),
        f"test_{package}_own_products.py": render(
            "tests/own_products.py", spec, variable=f"{package.upper()}_PRODUCTS", data_set=data_set
        ),
    }
    if not (spec.name_examples or spec.row_examples):
        del files[f"test_{package}_examples.py"]
    return files
