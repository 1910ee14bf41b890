"""Links from a page to the generated JSON Schemas."""

from dataclasses import dataclass

from ...spec.model import Revision, Spec
from ..json_schema import build_schemas, name_schema_file


@dataclass
class SchemaLink:
    name: str
    path: str
    """The schema's path from the folder of the pages."""


def list_schema_links(spec: Spec, revision: Revision) -> list[SchemaLink]:
    folder = f"../../json-schema/{spec.package}"
    return [
        SchemaLink(name, f"{folder}/{name_schema_file(revision.id, name)}")
        for name in build_schemas(revision)
    ]
