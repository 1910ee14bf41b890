"""Makes the JSON Schemas (2020-12) of a product's JSON form, for each revision.

A schema is itself data, so it is built here as dicts and has no template. Begin with
`documents.py`, which puts each file together from the schemas of `keywords.py` and `columns.py`.
`patterns.py` and `number_bounds.py` work out which texts and numbers the codec can write.
"""

from .documents import build_schemas, emit_json_schema, name_schema_file

__all__ = ["build_schemas", "emit_json_schema", "name_schema_file"]
