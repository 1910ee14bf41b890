"""A whole spec from the labels of one data set, tried on those products before it is written."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from ..runtime.base import escape_unprintable, filter_by_severity, quote
from ..runtime.label import gather_product_statements
from ..runtime.reader import validate_product
from ..spec.identifiers import attributes_for
from ..spec.load import parse_spec
from ..spec.problems import SpecError
from .keywords import label_entries
from .pds4 import pds4_entry
from .survey import Survey, survey
from .table_entry import example_entry, table_entry
from .tables import ImportedTable, import_table
from .yaml_text import block, comment

_SUFFIX = re.compile(r"[A-Z0-9_-]*\.[A-Z0-9_]+")
_FROM_ONE = (
    "One label cannot show which keywords vary, so only those that identify the data set and its "
    "layout are pinned. Import several labels to find the other constants."
)
_FROM_SEVERAL = "A keyword is a constant if all {count} labels gave it the same value."
_COMMENTS = {
    "tables": "Each column follows the one before, so offsets and the row length are derived. "
    "`loose` reads any spelling of a value, and ? in a gap stands for any byte. An `erratum` "
    "records what the label says where the table's bytes contradict it.",
    "pds4": "For PDS4 labels. This is a first guess from the label: check each name and type. "
    "Astrophysical stands in for a target's type that is not known. Add each registered `id`.",
    "examples": "Rows of the product, with the values that import read. Check them by eye: they "
    "become tests.",
}


def import_products(labels: Sequence[Path], package: str, output: Path) -> tuple[str, list[str]]:
    """Return the spec's text, and what the user should know. Raises ValueError with the cause."""
    surveys = [survey(path) for path in labels]
    tables = _tables(surveys)
    text = _text(_spec(package, surveys, tables), surveys)
    try:
        layout = parse_spec(text.encode(), output).newest.layout
    except SpecError as error:
        causes = re.sub(r"(?m)^.*?:\d+:\d+: ", "  ", str(error))
        raise ValueError(f"{labels[0]}: no spec can describe this product:\n{causes}") from None

    remarks = [remark for table in tables for remark in _remarks(table)]
    if binary := [each.layout.name for each in tables if each.layout.is_binary]:
        remarks.append(
            "note: any bytes are valid in a binary table, so import "
            "could not check the label's places, "
            f"types and byte order in {', '.join(binary)}. Compare some "
            "values with a source that you trust"
        )
    remarks += dict.fromkeys(
        f"note: {name} is {kind}, and is left alone"
        for each in surveys
        for name, kind in each.left_alone.items()
    )
    for each in surveys:
        report = validate_product({layout.revision: layout}, each.label.location)
        grave = filter_by_severity(report.findings, "error", "warning")
        remarks += (f"{finding.severity}: {finding}" for finding in grave)
        if filter_by_severity(grave, "error"):
            remarks.append(f"note: {each.label.name} is damaged; read it with salvage=True")
    return text, remarks


def _tables(surveys: Sequence[Survey]) -> list[ImportedTable]:
    """The main one first: TABLE, or else the longest."""
    first = surveys[0]
    for other in surveys:
        if other.tables.keys() != first.tables.keys():
            cause = f"its tables are not those of {first.label.location}; import each on its own"
            raise ValueError(escape_unprintable(f"{other.label.location}: {cause}"))
    main = max(first.tables, key=lambda name: (name == "TABLE", first.tables[name].frame.row_count))
    others = attributes_for((name for name in first.tables if name != main), "table", ["table"])
    return [
        import_table([each.tables[name] for each in surveys], attribute, _suffix(first, name))
        for name, attribute in {main: "table", **others}.items()
    ]


def _suffix(product: Survey, table: str) -> str:
    name, stem = product.tables[table].file.name.upper(), Path(product.label.name).stem.upper()
    endings = (name.removeprefix(stem) if name.startswith(stem) else "", Path(name).suffix)
    return next((each for each in endings if _SUFFIX.fullmatch(each)), ".TAB")


def _spec(package: str, surveys: Sequence[Survey], tables: list[ImportedTable]) -> dict[str, Any]:
    first, main = surveys[0], tables[0].layout
    around = gather_product_statements(first.objects[main.name], first.document)
    named = [around.get(name) for name in ("DATA_SET_NAME", "DATA_SET_ID")]
    title, identifier = (each.value if each and type(each.value) is str else "" for each in named)
    is_attached = first.tables[main.name].file.name == first.label.name
    product = {
        "title": title or identifier or package,
        "id": identifier,
        "data_type": main.name,
        "format": "attached" if is_attached else "detached",
        "more_keywords": True,
        "source": f"The label {first.label.name}" + " and others like it" * (len(surveys) > 1),
    }
    suffix = Path(first.label.name).suffix.upper()
    files = {} if is_attached or not _SUFFIX.fullmatch(suffix) else {"label": suffix}
    entries = {each.layout.name: table_entry(each, main.file_suffix) for each in tables}
    rows = [row for each in tables if (row := example_entry(each, each is tables[0]))]
    return {
        "language": 1,
        "package": package,
        "product": {key: value for key, value in product.items() if value},
        "files": files | {"table": main.file_suffix},
        "label": label_entries(surveys, [each.layout for each in tables]),
        "tables": entries,
        "pds4": pds4_entry(around, str(product["title"])),
        **({"examples": {"rows": rows}} if rows else {}),
    }


def _text(spec: dict[str, Any], surveys: Sequence[Survey]) -> str:
    about_label = _FROM_ONE if len(surveys) == 1 else _FROM_SEVERAL.format(count=len(surveys))
    comments = _COMMENTS | {"label": about_label}
    lines = comment(f"Started by pdsgen import from {surveys[0].label.name}. It is yours to edit.")
    for key, value in spec.items():
        lines += [""] * (key != "package") + comment(comments.get(key, ""))
        lines += block({key: value})
    return "\n".join([*lines, ""])


def _remarks(table: ImportedTable) -> Iterator[str]:
    layout = table.layout
    for name, reason in table.reasons.items():
        said = (layout.by_name[name] if name else layout).label_says
        terms = ", ".join(f"{key} = {quote(value)}" for key, value in said)
        place = f"{layout.name}, {name}" if name else layout.name
        yield f"erratum: {place}: the label says {terms}. {reason}"
    for column in (each for each in layout.columns if each.impossible_times):
        outcome = (
            "run on into the next minute or day"
            if column.impossible_times == "carry"
            else "missing"
        )
        yield (
            f"note: {layout.name}, {column.name}: some times do not "
            "exist, such as 24:14 or 12:00:60. "
            f'They are read as {outcome}; see "impossible_times" in the spec'
        )
    yield from (f"warning: {layout.name}: {doubt}" for doubt in table.doubts)
