"""The checks of one keyword of the label or the catalog."""

import re
from dataclasses import replace
from typing import Any

from ...runtime.base import quote
from ...runtime.label import describe_range, describe_relation, keywords
from ...runtime.layout import INTEGER, REAL, TEXT, TIME, Keyword, Range, Relation
from ...spec.model import Revision
from ..literals import Call
from .edits import make_edit
from .model import Check
from .wrong_values import (
    choose_keyword_value_at,
    choose_keyword_value_past,
    choose_other_value,
    list_ends,
)

_UNIT_FOR_A_LABEL = re.compile(r"[ -;=?-~]+")
"""A unit that can stand between < and >: printable ASCII, without those two."""


def list_keyword_checks(revision: Revision, section: str, keyword: Keyword) -> list[Check]:
    return _KeywordChecks(revision, section, keyword).list_all()


class _KeywordChecks:
    """Makes the checks of one keyword. Each `_list` method covers one sort of rule."""

    def __init__(self, revision: Revision, section: str, keyword: Keyword) -> None:
        self.revision = revision
        self.section = section
        self.keyword = keyword
        self.name = keyword.key if keyword.within else keyword.name
        self.subject = f"{section} {self.name}"
        section_values = revision.sample.values[section] or {}
        self.sample_value = section_values.get(keyword.attribute)

    def list_all(self) -> list[Check]:
        keyword = self.keyword
        if self.name.startswith("^"):
            return self._list_pointer_checks()

        checks = self._list_presence_checks()
        checks += self._list_type_checks()
        checks += self._list_unit_checks()
        checks += self._list_erratum_checks()
        if keyword.constant is not None:
            return checks + self._list_constant_checks()

        if keyword.one_of:
            checks += self._list_choice_checks()
        elif keyword.range:
            checks += self._list_range_checks(keyword.range)
        elif keyword.max_length:
            checks += self._list_length_checks(keyword.max_length)
        if keyword.equals:
            checks += self._list_relation_checks(keyword.equals)
        return checks

    def _list_pointer_checks(self) -> list[Check]:
        is_detached = self.revision.about.format == "detached"
        has_naming_rule = self.revision.layout.naming.has_rule
        must_name_table_file = self.keyword.equals and has_naming_rule and is_detached
        if not must_name_table_file:
            return []
        sentence = f"{self.name} names the table file of the same stem."
        return [Check("mismatch", self.subject, sentence, self._make_value_edit("X.X"))]

    def _list_presence_checks(self) -> list[Check]:
        if self.keyword.optional:
            return []
        remove_keyword = self._make_text_edit(None)
        return [Check.general("keyword-missing", self.subject, remove_keyword)]

    def _list_type_checks(self) -> list[Check]:
        if self.keyword.type not in (INTEGER, REAL, TIME):
            return []
        return [Check.general("bad-value", self.subject, self._make_text_edit("X"))]

    def _list_unit_checks(self) -> list[Check]:
        unit = self.keyword.unit or ""
        if self.keyword.type not in (INTEGER, REAL) or not _UNIT_FOR_A_LABEL.fullmatch(unit):
            return []
        right_unit = self._make_text_edit(f"1 <{unit}>")
        wrong_unit = self._make_text_edit("1 <xyz>")
        return [
            Check.allowed("bad-value", f"{self.subject} in its unit", right_unit),
            Check.general("bad-value", f"{self.subject} in another unit", wrong_unit),
        ]

    def _list_erratum_checks(self) -> list[Check]:
        code = "mismatch" if self.keyword.equals else "wrong-constant"
        subject = f"{self.subject} with its erratum"
        edits = [self._make_value_edit(stated) for stated in self.keyword.label_says]
        return [Check.allowed(code, subject, edit) for edit in edits]

    def _list_constant_checks(self) -> list[Check]:
        sentence = self._make_sentence(f"is {quote(self.keyword.constant)}")
        edit = self._make_edit_avoiding(self.sample_value)
        return [Check("wrong-constant", self.subject, sentence, edit)]

    def _list_choice_checks(self) -> list[Check]:
        choices = " or ".join(quote(choice) for choice in self.keyword.one_of)
        edit = self._make_edit_avoiding(*self.keyword.one_of)
        return [Check("not-allowed", self.subject, self._make_sentence(f"is {choices}"), edit)]

    def _list_range_checks(self, bounds: Range) -> list[Check]:
        sentence = self._make_sentence(f"is {describe_range(bounds)}")
        checks = []
        for end in list_ends(bounds):
            at_end = self._make_value_edit(choose_keyword_value_at(self.keyword, end))
            past_end = self._make_value_edit(choose_keyword_value_past(self.keyword, end))
            checks.append(Check.allowed("out-of-range", f"{self.subject} at {end.side}", at_end))
            checks.append(
                Check("out-of-range", f"{self.subject} past {end.side}", sentence, past_end)
            )
        return checks

    def _list_length_checks(self, max_length: int) -> list[Check]:
        sentence = self._make_sentence(f"has at most {max_length} characters")
        if self.keyword.type == TEXT:
            longest = self._make_value_edit("X" * max_length)
            too_long = self._make_value_edit("X" * (max_length + 1))
        elif self.keyword.type == INTEGER:
            longest = self._make_value_edit(10**max_length - 1)
            too_long = self._make_value_edit(10**max_length)
        else:
            return [Check("too-long", self.subject, sentence, edit=None)]
        return [
            Check("too-long", self.subject, sentence, too_long),
            Check.allowed("too-long", f"{self.subject} at its longest", longest),
        ]

    def _list_relation_checks(self, relation: Relation) -> list[Check]:
        sentence = self._make_sentence(f"is {describe_relation(relation)}")
        edit = None
        if self.sample_value is not None and self._can_break_alone(relation):
            edit = self._make_edit_avoiding(self.sample_value)
        return [Check("mismatch", self.subject, sentence, edit)]

    def _can_break_alone(self, relation: Relation) -> bool:
        """Say whether a wrong value would be found as a mismatch, and not as something else."""
        layout = self.revision.layout
        if relation.kind in ("records", "label_records"):
            # Lost carriage returns would explain any such count.
            return not layout.table(relation.target).lost_returns
        if self.keyword.key == "RECORD_BYTES":
            # The length of a record places each table that does not begin its file.
            is_lone_table = len(layout.tables) == 1 and not layout.tables[0].header
            return is_lone_table and self.revision.about.format == "detached"
        return True

    def _make_sentence(self, predicate: str) -> str:
        """Make a sentence such as "ROWS in the label is 5." from its predicate, "is 5"."""
        return f"{self.name} in the {self.section} {predicate}."

    def _make_edit_avoiding(self, *avoided: Any) -> Call:
        return self._make_value_edit(choose_other_value(self.keyword, avoided))

    def _make_value_edit(self, value: Any) -> Call:
        if self.keyword.type == INTEGER:
            value = round(value)
        # A wrong value need not fit the keyword's format.
        unformatted = replace(self.keyword, format=None)
        text = keywords.spell(unformatted, value, in_catalog=self.section == "catalog")
        return self._make_text_edit(text)

    def _make_text_edit(self, text: str | None) -> Call:
        """Return the edit that gives the keyword this text. None removes the keyword."""
        return make_edit(f"set_{self.section}", self.name, text)
