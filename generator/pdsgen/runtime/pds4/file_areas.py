"""Describes each file of a product: its tables, and all the bytes that are not in one."""

from ..layout import TableLayout
from ..reader import Contents
from ..writer import Written
from .elements import Element, describe_file, make_byte_leaf, make_leaf, make_node
from .encodings import describe_table
from .supplements import describe_supplement, list_supplements
from .tables import DescribedTable, StoredTable


def describe_file_areas(product: Contents, written: Written) -> list[Element]:
    """Make an area for each file. Those with tables come first, and the others are supplements."""
    starts_by_file: dict[str, dict[str, int]] = {}
    for object_name, (file_name, start) in written.starts.items():
        starts_by_file.setdefault(file_name, {})[object_name] = start

    areas = []
    for name, starts in starts_by_file.items():
        content = bytes(written.files[name])
        file = describe_file(name, content)
        tables = _describe_tables(product, name, content, starts)
        objects = _add_headers(tables, content, has_label=name == written.label)
        areas.append(make_node("File_Area_Observational", file, *objects))

    for supplement in list_supplements(product, written):
        file = describe_file(supplement.name, supplement.content)  # this checks any file's name
        if not supplement.is_shared:
            described = describe_supplement(supplement)
            areas.append(make_node("File_Area_Observational_Supplemental", file, described))
    return areas


def _describe_tables(
    product: Contents, file_name: str, content: bytes, starts: dict[str, int]
) -> list[DescribedTable]:
    """Describe a file's tables in their order. `starts` has the offset of each of its objects."""
    layouts: list[TableLayout] = []
    for layout in product.layout.tables:
        if layout.name in starts and len(product.tables[layout.name]) > 0:
            layouts.append(layout)
    if not layouts:
        raise ValueError(f"{file_name} has no rows, and PDS4 cannot describe an empty table")

    tables = []
    for layout in sorted(layouts, key=lambda layout: starts[layout.name]):
        start = starts[layout.name]
        later_starts = [offset for offset in starts.values() if offset > start]
        end = min(later_starts, default=len(content))
        row_count = len(product.tables[layout.name])
        try:
            tables.append(describe_table(StoredTable(layout, row_count, content, start, end)))
        except ValueError as error:
            message = f"PDS4 cannot describe {layout.name} of {file_name}: {error}"
            raise ValueError(message) from None
    return tables


def _add_headers(tables: list[DescribedTable], content: bytes, has_label: bool) -> list[Element]:
    """List a file's tables, with a Header for each stretch of bytes around and between them."""
    objects = []
    position = 0
    for table in tables:
        if position < table.start:
            is_label = has_label and position == 0
            objects.append(_describe_header(content, position, table.start, is_label))
        objects.append(table.element)
        position = table.stop
    if position < len(content):
        objects.append(_describe_header(content, position, len(content), is_label=False))
    return objects


def _describe_header(content: bytes, start: int, stop: int, is_label: bool) -> Element:
    if is_label:
        standard = "PDS3"
        description = "The PDS3 label."
    else:
        header = content[start:stop]
        is_text = header.isascii() and b"\0" not in header
        standard = "7-Bit ASCII Text" if is_text else "PDS3"
        description = "Header lines, padding, or objects that only the PDS3 label describes."
    return make_node(
        "Header",
        make_byte_leaf("offset", start),
        make_byte_leaf("object_length", stop - start),
        make_leaf("parsing_standard_id", standard),
        make_leaf("description", description),
    )
