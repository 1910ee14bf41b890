"""One test for each edit that breaks a rule, or that stays just within it."""

import re
from collections.abc import Container
from dataclasses import dataclass
from typing import Any

from ...spec.model import Spec
from ..checks import Check, list_checks
from ..literals import Call

# These two keep the line that names a test within the width of a file.
_LONGEST_SUBJECT = 55
_LONG_NAME = 70  # from this length on, a name that is taken grows by "_" and not by "_again"


@dataclass(frozen=True)
class RuleTest:
    name: str
    edit: Call
    """The call of a method of `Specimen`."""
    code: str
    is_allowed: bool
    """Whether the edit stays within the rule, so that the code must not be found."""
    revisions: list[str]
    """The revisions that have this rule and this edit."""


def list_rule_tests(spec: Spec) -> list[RuleTest]:
    """List the tests. Revisions that would have the same test share it."""
    tests: dict[tuple[Any, ...], RuleTest] = {}
    taken_names: set[str] = set()
    for revision in spec.revisions:
        for check in list_checks(revision):
            edit = check.edit
            if edit is None:
                continue
            # Tests are the same if they make the same edit and expect the same of it.
            key = (check.subject, check.code, check.is_allowed, edit.function, edit.arguments)
            if key not in tests:
                name = _choose_name(check, taken_names)
                taken_names.add(name)
                tests[key] = RuleTest(name, edit, check.code, check.is_allowed, revisions=[])
            tests[key].revisions.append(revision.id)
    return list(tests.values())


def _choose_name(check: Check, taken_names: Container[str]) -> str:
    """Name a test by its subject and its outcome, as in test_label_record_bytes_bad_value."""
    subject = check.subject[-_LONGEST_SUBJECT:]
    outcome = "passes" if check.is_allowed else check.code
    words = re.findall("[a-z0-9]+", f"test {subject} {outcome}".lower())
    name = "_".join(words)
    while name in taken_names:
        name += "_again" if len(name) < _LONG_NAME else "_"
    return name
