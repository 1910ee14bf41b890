"""Makes Python names of the names in a spec, and knows which names are reserved.

The role of a name is what it names: "column", "keyword", "table" or "package".
"""

import keyword
import re
import sys
import unicodedata
from collections.abc import Iterable

from ..runtime.product import BaseProduct
from ..runtime.table import METHODS_THAT_COLUMNS_MAY_HIDE, BaseTable

_LONGEST_NAME = 48  # leaves room for the name within a line of generated code

_CAMEL_CASE_JOINT = re.compile(
    r"""
    (?<=[a-z])(?=[A-Z])             # Data|File
    | (?<=[A-Z])(?=[A-Z][a-z]{2})   # UTC|Time, but not the end of IDs
    """,
    re.VERBOSE,
)


def _list_public_names(cls: type) -> set[str]:
    names = [*dir(cls), *cls.__annotations__]
    return {name for name in names if not name.startswith("_")}


# Generated classes use these in annotations, or exports put them beside a spec's own names.
_NEVER_FREE = {"np", "str", "int", "float", "tuple", "self", "cls", "product", "revision"}
_USED_BY_SECTIONS = {"table", "thumbnail", "path", "parse", "bytes"}
_USED_BY_PRODUCTS = {"create", "bytes"}
# A table also names a class, which must not hide one of these.
_CLASSES_OF_A_CODEC = {"archive", "entry", "finding", "report", "column", "decoder", "encoder"}
_CLASSES_OF_A_CODEC |= {"layout", "rule", "panel", "none", "true", "false", "any"}
_PACKAGES_IN_USE = {"pdsgen", "conftest", "numpy", "pytest", "click", "tqdm", "jsonschema", "yaml"}
_PACKAGES_IN_USE |= {"pandas", "pyarrow", "xarray", "matplotlib", "dateutil", "cftime"}

_RESERVED_BY_ROLE = {
    "column": _NEVER_FREE | (_list_public_names(BaseTable) - METHODS_THAT_COLUMNS_MAY_HIDE),
    "keyword": _NEVER_FREE | _USED_BY_SECTIONS,
    "table": _NEVER_FREE
    | (_list_public_names(BaseProduct) - {"codec"})  # a table may hide that one
    | _USED_BY_PRODUCTS
    | _CLASSES_OF_A_CODEC,
    "package": _PACKAGES_IN_USE | sys.stdlib_module_names,
}


def snake_case(name: str) -> str:
    """Spell a name as Python would: DataFileName is data_file_name, and ^TABLE table_pointer."""
    if name.startswith("^"):
        return snake_case(name.removeprefix("^")) + "_pointer"
    name = _drop_accents(name)
    has_separators = re.search(r"[\s_]", name)
    if not has_separators:
        name = _CAMEL_CASE_JOINT.sub("_", name)
    return re.sub(r"[^a-z0-9]+", "_", name.lower()).strip("_")


def _drop_accents(text: str) -> str:
    return unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()


def class_name(attribute: str) -> str:
    return "".join(word.capitalize() for word in attribute.split("_"))


def find_objection(attribute: str, role: str) -> str | None:
    """Say why a Python name cannot be used in a role, or return None if it can."""
    if not re.fullmatch(r"[a-z][a-z0-9_]*", attribute):
        return "is not a Python name"
    if attribute == "l":
        return "looks like a 1, so that linters refuse it"
    if keyword.iskeyword(attribute):
        return "is a Python keyword"
    if role == "table":
        attribute = attribute.rstrip("_")  # as the name of its class would
    if attribute in _RESERVED_BY_ROLE[role]:
        return "is a name that Python or the codec needs"
    return None


def attributes_for(names: Iterable[str], role: str, taken: Iterable[str] = ()) -> dict[str, str]:
    """Choose for each name an attribute that can be used, and that no other has."""

    def spell_in_code(attribute: str) -> str:
        return class_name(attribute) if role == "table" else attribute

    used = {spell_in_code(attribute) for attribute in taken}
    attributes = {}
    for name in names:
        stem = _make_stem(name, role)
        attribute = stem
        if find_objection(stem, role):
            attribute += "_rows" if role == "table" else "_"
        copy = 1
        while spell_in_code(attribute) in used:
            copy += 1
            attribute = f"{stem}_{copy}"
        used.add(spell_in_code(attribute))
        attributes[name] = attribute
    return attributes


def _make_stem(name: str, role: str) -> str:
    stem = snake_case(name)[:_LONGEST_NAME].rstrip("_")
    begins_with_letter = stem[:1].isalpha()
    return stem if begins_with_letter else f"{role}_{stem}".rstrip("_")
