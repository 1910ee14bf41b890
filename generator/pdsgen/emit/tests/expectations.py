"""The folder of each revision beside the tests: a product, and what a read of it must give."""

import json
from dataclasses import asdict
from typing import Any

from ...diff.marks import rules_out
from ...runtime.export import flat_names
from ...runtime.layout import Layout, TableLayout
from ...runtime.testing import list_facts_of_layout
from ...spec.identifiers import class_name
from ...spec.model import Revision, Spec
from ..rendering import notice
from .conversions import Conversions
from .literal_product import spell_files
from .plain_rows import StoredRow, spell_row
from .values import gather_keyword_values, spell_times
from .varied_product import VariedProduct, compute_columns
from .varied_rows import list_rows_only_read

FACT_NAMES = {
    "tables": [
        "harmless_keywords",
        "ignored",
        "pointer_off_by",
        "pointer_unit",
        "rows_count_header",
        "rows_off_by",
    ],
    "columns": [
        "name",
        "unit",
        "codes",
        "range",
        "missing",
        "loose",
        "adjoins",
        "impossible_times",
    ],
    "keywords": ["format", "unit", "one_of", "range", "max_length", "optional"],
    "marks": ["one_of", "none_of", "start", "before"],
}
"""What a spec says that cannot be seen in a single valid product. The tests state it outright."""


def emit_folder(spec: Spec, product: VariedProduct, conversions: Conversions) -> dict[str, bytes]:
    """Return the content of each file, by its path within the revision's folder."""
    layout = product.revision.layout
    product_files = spell_files(product)
    files = {f"product/{name}": content for name, content in product_files.items()}

    values = gather_keyword_values(product.contents)
    names_in_frame = {}
    only_read: dict[str, Any] = {}
    for table in layout.tables:
        rows = product.rows[table.name]
        values |= _state_values(table, rows)
        for column in table.columns:
            # The first item of an array stands for all.
            names_in_frame[f"{table.name}/{column.attribute}"] = flat_names(column)[0]
        if odd_rows := list_rows_only_read(table, rows[0]):
            content = b"".join(spell_row(table, row) for row in odd_rows)
            files[f"{table.attribute}.rows"] = content
            only_read |= _state_values(table, odd_rows)

    expected = {
        "$comment": notice(spec),
        "label": product.label_name,
        "files": sorted(product_files),
        "alike": _list_alike_revisions(spec, product.revision),
        "errata": _list_errata(layout),
        "tables": {table.name: _describe_table(table) for table in layout.tables},
        "facts": list_facts_of_layout(layout, FACT_NAMES),
        "names_in_frame": names_in_frame,
        "values": values,
        "only_read": only_read,
        **asdict(conversions),
    }
    files["expected.json"] = f"{_spell_json(expected)}\n".encode()
    return files


def _state_values(table: TableLayout, rows: list[StoredRow]) -> dict[str, Any]:
    columns = spell_times(compute_columns(table, rows))
    return {f"{table.name}/{attribute}": values for attribute, values in columns.items()}


def _describe_table(table: TableLayout) -> dict[str, str]:
    return {"attribute": table.attribute, "class": class_name(table.attribute)}


def _list_alike_revisions(spec: Spec, revision: Revision) -> list[str]:
    """List the revisions that the files may pass for, their own among them."""
    alike = []
    for other in spec.revisions:
        if other is revision or not rules_out(revision, other):
            alike.append(other.id)
    return alike


def _list_errata(layout: Layout) -> list[str]:
    """List what the notes of a product's errata are about, where that is a column or a keyword."""
    subjects = []
    for table in layout.tables:
        if table.is_listed:
            stated_columns = [table.sample] if table.lines_of_samples else table.columns
            for column in stated_columns:
                note_count = len(column.label_says)  # Each wrong keyword earns its own note.
                subjects += [column.name] * note_count
        if "INTERCHANGE_FORMAT" in dict(table.label_says):
            subjects.append("INTERCHANGE_FORMAT")
    return sorted(subjects)


def _spell_json(value: Any, indent: str = "", key: str = "") -> str:
    """Spell JSON with one line for each column or keyword, whose keys are those with a slash."""
    inner = indent + "  "
    is_kept_on_one_line = "/" in key or key == "given"
    first_member = value[0] if isinstance(value, list) and value else None
    if isinstance(value, dict) and value and not is_kept_on_one_line:
        lines = [
            f"{inner}{json.dumps(name)}: {_spell_json(member, inner, name)}"
            for name, member in value.items()
        ]
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(first_member, dict):
        lines = [inner + _spell_json(member, inner) for member in value]
        return "[\n" + ",\n".join(lines) + f"\n{indent}]"
    if isinstance(first_member, list):
        rows = [json.dumps(row, separators=(",", ":")) for row in value]  # arrays may be long
        return f"[{', '.join(rows)}]"
    return json.dumps(value)
