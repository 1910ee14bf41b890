"""The data of the page that lists the codes of findings, and what is checked under each."""

from dataclasses import dataclass

from ...runtime.base import CODE_MEANINGS, severity_of
from ...spec.model import Spec
from ..checks import list_checks


@dataclass
class ProductRule:
    sentence: str
    revision_ids: list[str]
    """The revisions in which the rule holds."""


@dataclass
class FindingCode:
    name: str
    severity: str
    meaning: str
    rules: list[ProductRule]
    """The rules of this product alone. The code's meaning covers those of every product."""


@dataclass
class RulesPage:
    codes: list[FindingCode]


def gather_rules_page(spec: Spec) -> RulesPage:
    rules_by_code = _collect_rules(spec)
    codes = [
        FindingCode(code, severity_of(code), meaning, list(rules_by_code[code].values()))
        for code, meaning in CODE_MEANINGS.items()
    ]
    return RulesPage(codes)


def _collect_rules(spec: Spec) -> dict[str, dict[str, ProductRule]]:
    """Return the rules by code and then by sentence, so that each is listed once."""
    rules_by_code: dict[str, dict[str, ProductRule]] = {code: {} for code in CODE_MEANINGS}
    for revision in spec.revisions:
        for check in list_checks(revision):
            if check.is_general:
                continue
            rules = rules_by_code[check.code]
            rule = rules.setdefault(check.sentence, ProductRule(check.sentence, revision_ids=[]))
            if revision.id not in rule.revision_ids:
                rule.revision_ids.append(revision.id)
    return rules_by_code
