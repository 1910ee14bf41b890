"""A spec's errata, with those of its tables, columns and keywords put into words."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from ..runtime.base import quote
from ..runtime.label import list_table_keywords, list_true_keywords
from ..runtime.layout import Pairs
from .model import Erratum, Revision
from .nodes import Node


def resolve_errata(root: Node, revisions: Sequence[Revision]) -> Iterator[Erratum]:
    """Those of tables, columns and keywords, and then the spec's own list."""
    held: dict[Erratum, list[str]] = {}
    for revision in revisions:
        for erratum in _errata_of(revision):
            held.setdefault(erratum, []).append(revision.id)
    for erratum, ids in held.items():
        only = f" This applies to revision {', '.join(ids)}." * (len(ids) < len(revisions))
        yield replace(erratum, document=erratum.document + only)
    for node in root.members("errata"):
        keys = ("title", "document", "decision", "reason")
        yield Erratum(*(" ".join(node.word(key).split()) for key in keys))


def label_defect(says: Pairs, true: Mapping[str, Any]) -> tuple[str, str]:
    """What labels say, and what is right, in words."""
    said = ", ".join(f"{key} = {quote(value)}" for key, value in says)
    right = (f"{key} = {quote(true[key])}" if key in true else f"no {key}" for key, _ in says)
    return said, ", ".join(right)


def _errata_of(revision: Revision) -> Iterator[Erratum]:
    for table in revision.layout.tables:
        owners = [
            (
                table.name,
                "",
                table.label_says,
                list_table_keywords(replace(table, label_says=()), None),
            )
        ]
        owners += [
            (c.name, c.attribute, c.label_says, list_true_keywords(table, c))
            for c in table.columns
            if c.label_says
        ]
        for name, attribute, says, true in (each for each in owners if each[2]):
            said, right = label_defect(says, true)
            decision = (
                f"The codec reads the table as if the label said {right}, and accepts a label that "
                "says either. New labels repeat the defect, except in the pds3 dialect."
            )
            if table.delimiter and not attribute:
                said = (
                    "that the columns have fixed places"
                    if dict(says).get("FIELD_DELIMITER") == "NONE"
                    else said
                )
                decision = "The codec reads the rows as delimited. New labels describe them so."
            reason = revision.reasons[table.name, attribute]
            yield Erratum(name, f"Labels say {said}.", decision, reason)
    for section, members in revision.layout.sections.items():
        for keyword in (each for each in members if each.label_says):
            said = " or ".join(f'"{value}"' for value in keyword.label_says)
            decision = "The codec accepts that with a note. A new label gets the right value."
            reason = revision.reasons[section, keyword.attribute]
            yield Erratum(keyword.name, f"The {section} may give {said}.", decision, reason)
