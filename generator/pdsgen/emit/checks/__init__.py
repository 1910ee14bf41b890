"""Lists every rule of a layout: its code, its sentence for the docs, and an edit that breaks it.

The docs and the generated tests read this one list, so they cannot disagree about the rules.
Begin with `Check`, in `model.py`. Each other module makes the checks of one part of a product.
"""

from ...spec.model import Revision
from .columns import list_column_checks
from .edits import choose_edited_row
from .files import list_file_checks, list_name_checks
from .keywords import list_keyword_checks
from .model import Check
from .tables import list_dimension_checks, list_row_rule_checks, list_table_checks

__all__ = ["Check", "list_checks"]


def list_checks(revision: Revision) -> list[Check]:
    """List the checks of a revision, in the order in which the tests and the docs give them."""
    layout = revision.layout
    checks = list_file_checks(layout)
    for section in ("label", "catalog"):
        for keyword in layout.sections[section]:
            checks += list_keyword_checks(revision, section, keyword)
    checks += list_name_checks(revision)
    for table in layout.tables:
        checks += list_table_checks(revision, table)
        for column in table.columns:
            checks += list_column_checks(table, column, choose_edited_row(revision, table))
        checks += list_row_rule_checks(revision, table)
    return checks + list_dimension_checks(revision)
