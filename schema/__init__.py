"""The specs, and the JSON Schema of their language."""
