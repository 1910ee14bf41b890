"""Sorts a label's objects into the tables that can be imported and those that are left alone."""

import re
from collections.abc import Mapping
from dataclasses import replace

from ..runtime.base import FormatError, escape_unprintable, frozen, quote
from ..runtime.files import File
from ..runtime.label import (
    LabelObject,
    LabelTable,
    find_nearest,
    find_objects,
    find_unheeded,
    flatten_table,
    is_plain_name,
    normalize_type,
    read_pointer,
)
from ..runtime.odl import Block, Document, Statement
from ..runtime.reader import FormatFiles, Source
from .samples import find_obstacle_in_label, flatten_as_rows, has_samples

_POINTS_TO_NO_DATA = re.compile(r"DESC|STRUCTURE|CATALOG|PROJECTION|HEADER|DOCUMENT|TEXT")


@frozen
class SortedObjects:
    """The objects of a label. Each mapping is by the object's name."""

    objects: Mapping[str, LabelObject]
    table_files: Mapping[str, File]
    """The data file of each table that can be imported."""
    left_alone: Mapping[str, str]
    """What each of the other objects is, in the words of a message."""
    pointer_names: Mapping[str, str]
    """The name by which the label points to a table, where that is not the table's."""


def make_import_error(block: Block, cause: str) -> ValueError:
    """Make the error for an object that no spec can describe."""
    return ValueError(escape_unprintable(f"{block.file}:{block.line}: cannot import {cause}"))


def sort_objects(document: Document, formats: FormatFiles) -> SortedObjects:
    """Find the tables of a label. Raises ValueError if it has none that can be imported."""
    objects = dict(find_objects(document))
    if not objects:
        location = formats.source.label.location
        raise ValueError(escape_unprintable(f"{location}: the label describes no table"))

    table_names = []
    sample_names = []
    left_alone = {}
    for name, label_object in objects.items():
        if _lists_columns(label_object.block):
            table_names.append(name)
        elif not has_samples(label_object.block):
            left_alone[name] = _describe_other_object(label_object.block)
        elif obstacle := _find_obstacle_to_samples(label_object):
            left_alone[name] = obstacle
        else:
            sample_names.append(name)

    pointer_names = {}
    for name, pointer in _pair_spare_pointer(objects, table_names).items():
        objects[name] = replace(objects[name], pointer=pointer)
        pointer_names[name] = pointer.name.removeprefix("^")

    table_files = {}
    lacks_a_file = False
    for name in table_names + sample_names:
        stated = flatten_object(objects[name].block, formats)
        _refuse_unsupported(stated)
        try:
            _require_format_files(stated)
            table_files[name] = _find_data_file(name, objects[name], formats.source)
        except MissingFileError as missing:
            left_alone[name] = str(missing)
            lacks_a_file = True

    if not table_files:
        error = make_no_table_error(objects, left_alone)
        raise MissingFileError(str(error)) if lacks_a_file else error
    return SortedObjects(objects, table_files, left_alone, pointer_names)


def make_no_table_error(
    objects: Mapping[str, LabelObject], left_alone: Mapping[str, str]
) -> ValueError:
    listing = "; ".join(f"{name} is {description}" for name, description in left_alone.items())
    first_object, *_ = objects.values()
    cause = f"a product with no table that can be read: {listing}"
    return make_import_error(first_object.block, cause)


def flatten_object(block: Block, formats: FormatFiles, is_binary: bool | None = None) -> LabelTable:
    """List the statements and columns of a table, be it one of columns or one of samples."""
    if _lists_columns(block):
        return flatten_table(block, formats.include, is_binary)
    return flatten_as_rows(block)


def has_variable_length_records(table: LabelObject) -> bool:
    record_type = find_nearest(table.scopes, "RECORD_TYPE")
    return record_type is not None and normalize_type(record_type.text) == "VARIABLE_LENGTH"


def _find_obstacle_to_samples(samples: LabelObject) -> str | None:
    if obstacle := find_obstacle_in_label(samples.block):
        return obstacle
    if has_variable_length_records(samples):
        return "stored in variable-length records"
    pointer = read_pointer(samples.pointer) if samples.pointer else None
    if not pointer or (pointer.file is not None and not is_plain_name(pointer.file)):
        return "without a pointer to a file beside the label"
    return None


def _lists_columns(block: Block) -> bool:
    """Say whether an object has columns, either within it or in a format file."""
    names = {item.name for item in block.items}
    if names & {"COLUMN", "FIELD", "CONTAINER"}:
        return True
    has_format_file = any(name.startswith("^") and "STRUCTURE" in name for name in names)
    looks_like_table = "ROWS" in names or "ROW_BYTES" in names or "TABLE" in block.name
    return has_format_file and looks_like_table


def _describe_other_object(block: Block) -> str:
    if any(item.name == "ROWS" for item in block.items):
        return (
            "a table whose label lists no columns, which needs a written "
            'spec with "label_lists_columns: false"'
        )
    return "not a table of columns"


def _pair_spare_pointer(
    objects: Mapping[str, LabelObject], table_names: list[str]
) -> dict[str, Statement]:
    """If one table has no pointer and one pointer to data has no object, pair the two."""
    without_pointer = [name for name in table_names if objects[name].pointer is None]
    if len(without_pointer) != 1:
        return {}
    [table_name] = without_pointer

    spare_pointers = []
    enclosing_block = objects[table_name].scopes[0]
    for name, statement in enclosing_block.statements.items():
        points_to_data = name.startswith("^") and not _POINTS_TO_NO_DATA.search(name)
        if points_to_data and name.removeprefix("^") not in objects:
            spare_pointers.append(statement)
    return {table_name: spare_pointers[0]} if len(spare_pointers) == 1 else {}


def _refuse_unsupported(stated: LabelTable) -> None:
    for unheeded in find_unheeded(stated):
        if unheeded.is_unsupported:
            raise FormatError(unheeded.make_finding())


class MissingFileError(ValueError):
    """A table lacks one of its files. The product's other tables can still be imported."""


def _require_format_files(stated: LabelTable) -> None:
    if absent := stated.absent:
        raise MissingFileError(
            f"a table whose format file {quote(absent[0].text)} is neither beside the label "
            "nor in a LABEL folder"
        )


def _find_data_file(name: str, table: LabelObject, source: Source) -> File:
    pointer = read_pointer(table.pointer) if table.pointer else None
    if pointer and pointer.file is None:
        return source.label
    if not pointer or not pointer.file or not is_plain_name(pointer.file):
        raise make_import_error(
            table.block, f"{name}: no ^{name} points to a file beside the label"
        )
    if pointer.file.upper() == source.label.name.upper():
        return source.label
    if file := source.home.find(pointer.file):
        return file
    raise MissingFileError(f"a table whose data file {pointer.file} is missing")
