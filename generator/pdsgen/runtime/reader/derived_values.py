"""Comparing each derived keyword, such as ROWS or START_TIME, with what it derives from.

One cause gives one finding. So a mismatch is let be if it follows from a fault that is already
reported, or if it has a known and harmless explanation.
"""

from collections.abc import Collection
from dataclasses import dataclass

from ..base import Finding, filter_by_severity, make_finding, quote
from ..label import (
    Measures,
    agrees,
    derive_value,
    describe_relation,
    is_erratum,
    make_finding_at,
    read_row_bytes,
    spell_record_format,
)
from ..layout import Keyword, Relation, names
from .label_reading import LabelReading
from .parsing import ParsedLabel

_RELATIONS_TO_A_TABLE = ("first", "last", "rows", "lines", "file_size", "records", "md5")
_LINE_ENDINGS = {"CRLF": "\r\n", "LF": "\n"}


@dataclass
class DerivedValueChecker:
    label: ParsedLabel
    reading: LabelReading
    measures: Measures
    damaged_tables: Collection[str]
    """These tables have errors in their rows."""
    resized_tables: Collection[str]
    """These tables lie in files that are known to have gained or lost bytes."""

    def check(self) -> list[Finding]:
        findings = []
        values_by_section = self.reading.values
        for section, keywords in self.reading.layout.sections.items():
            values = values_by_section[section]
            if values is None:
                continue
            for keyword in keywords:
                relation = keyword.equals
                # The pointers to tables were checked when they were followed.
                if relation is None or keyword.name == f"^{relation.target}":
                    continue
                stated = values[keyword.attribute]
                if mismatch := self._check_keyword(section, keyword, relation, stated):
                    findings.append(mismatch)
        return findings

    def _check_keyword(
        self, section: str, keyword: Keyword, relation: Relation, stated: object
    ) -> Finding | None:
        derived = derive_value(keyword, self.measures)
        if stated is None or derived is None or agrees(section, keyword, stated, derived):
            return None
        if self._follows_from_reported_fault(relation):
            return None
        if is_erratum(keyword, stated) or self._has_harmless_cause(keyword, relation, stated):
            return None

        expected = f"{quote(derived)}, {describe_relation(relation)}"
        if section == "name":
            return self._report_name_part(keyword, stated, expected)
        return make_finding_at(
            self.reading.parsed_sections[section].statements[keyword.key],
            "mismatch",
            self._hint_at_line_ending(relation, stated),
            column=keyword.name,
            found=quote(stated),
            expected=expected,
        )

    def _follows_from_reported_fault(self, relation: Relation) -> bool:
        """Say whether a relation derives from a table or a keyword that is reported as wrong."""
        if relation.kind in _RELATIONS_TO_A_TABLE:
            table_name = relation.table or relation.target
            return table_name in self.damaged_tables
        if relation.kind != "label":
            return False
        _, _, keyword_name = relation.target.rpartition("/")
        label_file = self.reading.label.file
        faults = filter_by_severity(self.reading.findings, "error", "warning")
        return any(fault.file == label_file and fault.column == keyword_name for fault in faults)

    def _has_harmless_cause(self, keyword: Keyword, relation: Relation, stated: object) -> bool:
        """Say whether a value is right for another dialect, or for the file as it was written."""
        table_name = relation.target
        if relation.kind == "record_format":
            # A label in either dialect may have either spelling.
            table = self.measures.layout.table(table_name)
            spellings = (spell_record_format(table, dialect) for dialect in ("native", "pds3"))
            return any(agrees("label", keyword, stated, spelling) for spelling in spellings)
        if relation.kind == "row_bytes":
            return stated == read_row_bytes(self.label.tables[table_name].statements)
        if table_name not in self.resized_tables:
            return False
        # The file has gained or lost bytes, so the label may tell of the file as it was written.
        if relation.kind == "file_size":
            table = self.measures.layout.table(table_name)
            return stated == self.measures.rows[table_name] * table.row_bytes
        return relation.kind in ("records", "label_records")

    def _report_name_part(self, part: Keyword, stated: object, expected: str) -> Finding:
        spelled = quote(names.spell_part(part, stated))
        if part.codes:
            spelled += f" ({stated})"
        return make_finding(
            "mismatch",
            self.reading.label.file,
            column=f"{part.name} in the file name",
            found=spelled,
            expected=expected,
        )

    def _hint_at_line_ending(self, relation: Relation, stated: object) -> str:
        """Name the line ending with which a wrong file size would be right, if there is one."""
        if relation.kind != "file_size":
            return ""
        table = self.measures.layout.table(relation.target)
        for ending_name, ending in _LINE_ENDINGS.items():
            row_bytes = table.row_width + len(ending)
            if stated == self.measures.rows[table.name] * row_bytes:
                return f"that would be the size with {ending_name} rows of {row_bytes} bytes"
        return ""
