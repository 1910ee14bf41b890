"""Holding one table to all of its rules."""

from typing import Any

from ...base import Finding, Tally
from ...layout import Layout, TableLayout, Values, may_scale_long_integers
from ...rows import Chunk
from .between_rows import CadenceRule, IncreasingRule, StepRule, read_interval
from .tracking import ColumnTracker
from .within_row import CodesRule, FilledTogetherRule, RangeRule, ScaledDigitsRule

_RuleWithinRow = RangeRule | CodesRule | ScaledDigitsRule | FilledTogetherRule


class RowRules:
    """Checks a table's chunks in their order, and counts the rows that break each rule.

    `label` holds the label's values, and `location` is how messages name the file.
    """

    def __init__(self, layout: Layout, table: TableLayout, label: Values, location: str) -> None:
        self._table = table
        self._location = location
        self._tally = Tally()
        self._tracker = ColumnTracker(_build_step_rules(layout, table, label, location))

    @property
    def ends(self) -> dict[str, tuple[Any, Any]]:
        """The first and last value so far of each column that a relation or a rule needs."""
        return {name: (ends.first, ends.last) for name, ends in self._tracker.ends.items()}

    def check(self, chunk: Chunk) -> None:
        """Check the next rows, which have their fills and scaling applied."""
        if not chunk.arrays:
            return
        for rule in self._list_rules_within_row(chunk):
            if breach := rule.check(chunk):
                breach.add_to(self._tally)
        for breach in self._tracker.check(chunk):
            breach.add_to(self._tally)

    def findings(self) -> list[Finding]:
        """Return a finding for each rule that the rows so far break."""
        findings = self._tally.findings()
        codes = {finding.code for finding in findings}
        if "not-increasing" in codes:
            # Rows that are out of order are out of step too, and one cause gives one finding.
            return [finding for finding in findings if finding.code != "cadence"]
        if "cadence" in codes:
            return findings  # Single steps are wrong, so their average needs no finding too.
        for rules in self._tracker.rules_by_column.values():
            for rule in rules:
                if finding := rule.check_whole_table():
                    findings.append(finding)
        return findings

    def _list_rules_within_row(self, chunk: Chunk) -> list[_RuleWithinRow]:
        rules: list[_RuleWithinRow] = []
        for name in chunk.arrays:
            column = self._table.by_name[name]
            if column.range:
                rules.append(RangeRule(column, self._location))
            if column.codes:
                rules.append(CodesRule(column, self._location))
            if may_scale_long_integers(column):
                rules.append(ScaledDigitsRule(column, self._location))
        for rule in self._table.rules:
            if rule.kind == "filled_together":
                rules.append(FilledTogetherRule(rule.columns, self._location))
        return rules


def _build_step_rules(
    layout: Layout, table: TableLayout, label: Values, location: str
) -> dict[str, list[StepRule]]:
    """Return the rules of each column that must be tracked, in the order of the names.

    A column from which a keyword derives is tracked for its ends, even if it has no rule.
    """
    rules: dict[str, list[StepRule]] = {name: [] for name in layout.related_columns(table.name)}
    for rule in table.rules:
        if rule.kind == "filled_together":
            continue
        name = rule.columns[0]
        column_rules = rules.setdefault(name, [])
        if rule.kind == "increasing":
            column_rules.append(IncreasingRule(name, location))
        elif interval := read_interval(rule, layout, label):
            column_rules.append(CadenceRule(table.by_name[name], interval, location))
    return {name: rules[name] for name in sorted(rules)}
