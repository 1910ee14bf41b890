"""The whole spec, from its heading to its examples."""

from collections.abc import Mapping, Sequence

from ...runtime.layout import TableLayout
from ...runtime.odl import Statement
from .. import prose
from ..survey import Survey
from ..tables import ImportedTable
from .entry import Entry
from .examples import make_examples_entry
from .label import make_label_entry
from .pds4 import make_pds4_entry
from .table import make_table_entry
from .yaml_text import write_comment, write_mapping


def make_format_entry(
    default_title: str, surveys: Sequence[Survey], tables: Sequence[ImportedTable]
) -> Entry:
    """Give the spec's sections that state the format. The first of `tables` is the main one."""
    first = surveys[0]
    layouts = [table.layout for table in tables]
    main = layouts[0]
    product = _make_product_entry(default_title, surveys, main)
    table_entries = {
        table.layout.name: make_table_entry(table, main.file_suffix) for table in tables
    }
    return {
        "product": product,
        "files": _make_files_entry(first, main),
        "label": make_label_entry(surveys, layouts),
        "tables": table_entries,
        "pds4": make_pds4_entry(first.gather_statements(main.name), product["title"]),
    }


def write_spec(package: str, surveys: Sequence[Survey], tables: Sequence[ImportedTable]) -> str:
    """Return the spec's text. The first of `tables` is the main one."""
    comments = {
        "label": _explain_label(surveys),
        "tables": prose.ABOVE_TABLES,
        "pds4": prose.ABOVE_PDS4,
    }
    lines = write_comment(prose.HEADING.format(label=surveys[0].label.name))
    lines += _write_paragraph({"language": 1, "package": package})
    for key, section in make_format_entry(package, surveys, tables).items():
        lines += _write_paragraph({key: section}, comments.get(key, ""))
    if examples := make_examples_entry(tables):
        lines += _write_paragraph({"examples": examples}, prose.ABOVE_EXAMPLES)
    return "\n".join(lines) + "\n"


def _write_paragraph(entry: Entry, comment: str = "") -> list[str]:
    return ["", *write_comment(comment), *write_mapping(entry)]


def _explain_label(surveys: Sequence[Survey]) -> str:
    if len(surveys) == 1:
        return prose.ABOVE_KEYWORDS_OF_ONE_LABEL
    return prose.ABOVE_KEYWORDS_OF_SEVERAL_LABELS.format(count=len(surveys))


def _make_product_entry(default_title: str, surveys: Sequence[Survey], main: TableLayout) -> Entry:
    first = surveys[0]
    statements = first.gather_statements(main.name)
    data_set_name = _read_text(statements, "DATA_SET_NAME")
    data_set_id = _read_text(statements, "DATA_SET_ID")
    source = prose.SOURCE_IS_ONE_LABEL if len(surveys) == 1 else prose.SOURCE_IS_SEVERAL_LABELS

    entry: Entry = {"title": data_set_name or data_set_id or default_title}
    if data_set_id:
        entry["id"] = data_set_id
    entry["data_type"] = main.name
    entry["format"] = "attached" if first.is_attached(main.name) else "detached"
    entry["more_keywords"] = True
    entry["source"] = source.format(label=first.label.name)
    return entry


def _read_text(statements: Mapping[str, Statement], keyword: str) -> str:
    """Return a keyword's value if it is one text, and else nothing."""
    statement = statements.get(keyword)
    if statement and type(statement.value) is str:
        return statement.value
    return ""


def _make_files_entry(survey: Survey, main: TableLayout) -> Entry:
    entry = {}
    label_suffix = survey.find_label_suffix()
    if label_suffix and not survey.is_attached(main.name):
        entry["label"] = label_suffix
    entry["table"] = main.file_suffix
    return entry
