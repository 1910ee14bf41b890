"""The Python name of each thing in a spec, and the names that are not to be had."""

import keyword
import re
import sys
import unicodedata
from collections.abc import Iterable

from ..runtime.product import BaseProduct
from ..runtime.table import METHODS_THAT_COLUMNS_MAY_HIDE, BaseTable

# Names that generated classes use in annotations, or that exports put beside a spec's own.
_EVERYWHERE = {"np", "str", "int", "float", "tuple", "self", "cls", "product", "revision"}


_LONGEST = 48  # leaves room for the name within a line of generated code


def _public(cls: type) -> set[str]:
    return {name for name in (*dir(cls), *cls.__annotations__) if not name.startswith("_")}


RESERVED = {
    "column": _EVERYWHERE | (_public(BaseTable) - METHODS_THAT_COLUMNS_MAY_HIDE),
    "keyword": _EVERYWHERE | {"table", "thumbnail", "path", "parse", "bytes"},
    "table": _EVERYWHERE
    | _public(BaseProduct)
    | {
        "create",
        "bytes",
        "archive",
        "entry",
        "finding",
        "report",
        "column",
        "decoder",
        "encoder",
        "layout",
        "rule",
        "panel",
        "none",
        "true",
        "false",
        "any",
    },
    "package": {
        *("pdsgen", "conftest", "numpy", "pytest", "click", "tqdm", "jsonschema", "yaml"),
        *("pandas", "pyarrow", "xarray", "matplotlib", "dateutil", "cftime"),
        *sys.stdlib_module_names,
    },
}


def snake_case(name: str) -> str:
    if name.startswith("^"):
        return f"{snake_case(name[1:])}_pointer"
    name = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    if not re.search(r"[\s_]", name):
        name = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})", "_", name)
    return re.sub(r"[^a-z0-9]+", "_", name.lower()).strip("_")


def class_name(attribute: str) -> str:
    return "".join(word.capitalize() for word in attribute.split("_"))


def objection(attribute: str, kind: str) -> str | None:
    """Why a name cannot be used for a column, keyword, table or package."""
    if not re.fullmatch(r"[a-z][a-z0-9_]*", attribute):
        return "is not a Python name"
    if attribute == "l":
        return "looks like a 1, so that linters refuse it"
    if keyword.iskeyword(attribute):
        return "is a Python keyword"
    bare = attribute.rstrip("_") if kind == "table" else attribute  # a table also names a class
    return "is a name that Python or the codec needs" if bare in RESERVED[kind] else None


def attributes_for(names: Iterable[str], kind: str, taken: Iterable[str] = ()) -> dict[str, str]:
    """`kind` is column, keyword or table."""
    spelled = class_name if kind == "table" else str
    used, attributes = set(map(spelled, taken)), {}
    for name in names:
        stem = snake_case(name)[:_LONGEST].rstrip("_")
        if not stem[:1].isalpha():
            stem = f"{kind}_{stem}".rstrip("_")
        attribute = stem + ("_rows" if kind == "table" else "_") * bool(objection(stem, kind))
        copy = 1
        while spelled(attribute) in used:
            copy += 1
            attribute = f"{stem}_{copy}"
        used.add(spelled(attribute))
        attributes[name] = attribute
    return attributes
