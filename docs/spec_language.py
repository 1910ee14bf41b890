"""Write the page on the spec language from that language's JSON Schema."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from pdsgen.emit.escape import markdown

Schema = dict[str, Any]

PAGE = Path(__file__).with_name("spec-language.md")
SCHEMA: Schema = json.loads((PAGE.parents[1] / "schema" / "spec.schema.json").read_text("utf-8"))
DEFINITIONS: dict[str, Schema] = SCHEMA["$defs"]
BY_REVISION = "ByRevision"
HEAD = """\
<!-- Written by spec_language.py from spec.schema.json. Do not edit. -->
# The spec language

A spec is a YAML file; [Describing a product](describing.md) has a whole one. For completion and
checks in an editor, begin it with `# yaml-language-server: $schema=` and the path of
`spec.schema.json`, which is in a checkout's `schema` folder and in the installed `pdsgen.schema`.

Keys in **bold** are required. A value marked † may [change](revising.md): give a map from the
revision that brought each value to that value, or to `null` for none.
"""


def title(name: str) -> str:
    return "".join(f" {letter.lower()}" if letter.isupper() else letter for letter in name)


def kind(schema: Schema) -> str:
    """What a key takes, with a link to where that is explained."""
    if "then" in schema:
        return f"{kind(schema['else'])} or {kind(schema['then'])}"
    if "$ref" in schema:
        name = schema["$ref"].rpartition("/")[2]
        plain = title(name.removesuffix(BY_REVISION))
        has_keys = "properties" in DEFINITIONS[name.removesuffix(BY_REVISION)]
        anchor = plain.replace(" ", "-") if has_keys else "values"
        return f"[{plain}](#{anchor})" + ("&nbsp;†" if name.endswith(BY_REVISION) else "")
    if choices := schema.get("enum") or ("const" in schema and [schema["const"]]):
        return ", ".join(f"`{choice}`" for choice in choices)
    if schema["type"] == "array":
        return f"list of {kind(schema['items'])}"
    if schema["type"] == "object":
        values = schema["additionalProperties"]
        return f"map to {kind(values)}" if values else "map"
    if isinstance(schema["type"], list):
        return "list or map" if "object" in schema["type"] else kind({"$ref": "text"})
    return str(schema["type"])


def section(heading: str, schema: Schema) -> Iterator[str]:
    yield from (f"## {heading}", "", markdown(schema["description"]), "")
    yield from ("| Key | Takes | Meaning |", "|---|---|---|")
    for key, value in schema["properties"].items():
        shown = f"**`{key}`**" if key in schema.get("required", ()) else f"`{key}`"
        yield f"| {shown} | {kind(value)} | {markdown(value['description'])} |"
    yield ""


def page() -> str:
    lines, values = [HEAD, *section("Top level", SCHEMA)], []
    for name, schema in DEFINITIONS.items():
        if "properties" in schema:
            lines += section(title(name).capitalize(), schema)
        elif not name.endswith(BY_REVISION):
            values.append(f"| {title(name)} | {markdown(schema['description'])} |")
    return "\n".join([*lines, "## Values", "", "| Kind | Meaning |", "|---|---|", *values, ""])


if __name__ == "__main__":
    PAGE.write_text(page(), "utf-8", newline="\n")
