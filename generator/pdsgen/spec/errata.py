"""Reads the erratum of a table, column or keyword, and puts all of a spec's errata into words."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from ..runtime.base import quote
from ..runtime.label import list_table_keywords, list_true_keywords
from ..runtime.layout import Keyword, Layout, Pairs, TableLayout
from .model import Erratum, Member
from .nodes import Node
from .scope import Scope


class Defect(NamedTuple):
    """A mistake in labels, in words such as "BYTES = 6"."""

    stated: str
    right: str


def find_erratum(scope: Scope, node: Node, member: Member) -> Node | None:
    """Return a member's erratum if it has one in this revision, and note the reason for it."""
    erratum = scope.get_mapping(node, "erratum")
    if erratum is None or not scope.includes(erratum):
        return None
    scope.reasons[member] = scope.get_prose(erratum, "reason")
    return erratum


def list_errata(scope: Scope, root: Node, layout: Layout) -> tuple[Erratum, ...]:
    """List one revision's errata of tables, columns and keywords, and then the spec's own."""
    errata = list(_describe_errata_of(layout, scope.reasons))
    for node in root.get_list("errata"):
        if scope.includes(node):
            errata.append(_read_listed_erratum(node))
    return tuple(dict.fromkeys(errata))


def describe_defect(label_says: Pairs, true_values: Mapping[str, Any]) -> Defect:
    stated = []
    right = []
    for keyword, value in label_says:
        stated.append(f"{keyword} = {quote(value)}")
        if keyword in true_values:
            right.append(f"{keyword} = {quote(true_values[keyword])}")
        else:
            right.append(f"no {keyword}")
    return Defect(", ".join(stated), ", ".join(right))


def describe_miscounts(table: TableLayout) -> str:
    """Put a table's errata in ROWS and in its pointer into words, such as "ROWS is 1 too high"."""
    clauses = []
    if table.rows_off_by:
        clauses.append(f"ROWS is {_describe_difference(table.rows_off_by)}")
    if table.pointer_off_by:
        clauses.append(f"the pointer is {_describe_difference(table.pointer_off_by)}")
    if table.pointer_unit:
        clauses.append(f"the pointer counts {table.pointer_unit}, whatever its unit")
    return " and ".join(clauses)


def _describe_difference(off_by: int) -> str:
    return f"{off_by} too high" if off_by > 0 else f"{-off_by} too low"


def _describe_miscount_erratum(table: TableLayout, reason: str) -> Erratum:
    decision = (
        "The codec lets the bytes decide whether a label has this defect, and corrects it with a "
        "note. It reports a product whose bytes cannot decide. New labels are right."
    )
    return Erratum(table.name, f"In some labels, {describe_miscounts(table)}.", decision, reason)


def _read_listed_erratum(node: Node) -> Erratum:
    return Erratum(
        title=node.get_prose("title"),
        document=node.get_prose("document"),
        decision=node.get_prose("decision"),
        reason=node.get_prose("reason"),
    )


def _describe_errata_of(layout: Layout, reasons: Mapping[Member, str]) -> Iterator[Erratum]:
    for table in layout.tables:
        if table.label_says:
            yield _describe_table_erratum(table, reasons[Member(table.name, "")])
        if table.miscounts:
            yield _describe_miscount_erratum(table, reasons[Member(table.name, "")])
        for column in table.columns:
            if column.label_says:
                defect = describe_defect(column.label_says, list_true_keywords(table, column))
                reason = reasons[Member(table.name, column.attribute)]
                yield _describe_correction(column.name, defect, reason)
    for section, keywords in layout.sections.items():
        for keyword in keywords:
            if keyword.label_says:
                reason = reasons[Member(section, keyword.attribute)]
                yield _describe_wrong_value(section, keyword, reason)


def _describe_table_erratum(table: TableLayout, reason: str) -> Erratum:
    true_values = list_table_keywords(replace(table, label_says=()), None)
    defect = describe_defect(table.label_says, true_values)
    if table.encoding.has_fixed_places:
        return _describe_correction(table.name, defect, reason)
    document = f"Labels say {defect.stated}."
    if ("FIELD_DELIMITER", "NONE") in table.label_says:
        document = "Labels say that the columns have fixed places."
    decision = "The codec reads the rows as delimited. New labels describe them so."
    return Erratum(table.name, document, decision, reason)


def _describe_correction(name: str, defect: Defect, reason: str) -> Erratum:
    decision = (
        f"The codec reads the table as if the label said {defect.right}, and accepts a label that "
        "says either. New labels repeat the defect, except in the pds3 dialect."
    )
    return Erratum(name, f"Labels say {defect.stated}.", decision, reason)


def _describe_wrong_value(section: str, keyword: Keyword, reason: str) -> Erratum:
    wrong_values = " or ".join(f'"{value}"' for value in keyword.label_says)
    decision = "The codec accepts that with a note. A new label gets the right value."
    return Erratum(keyword.name, f"The {section} may give {wrong_values}.", decision, reason)
