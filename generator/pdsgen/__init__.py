"""A schema-driven code generator for planetary data products."""
