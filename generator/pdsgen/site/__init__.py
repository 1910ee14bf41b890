"""The docs site: a plain folder that Zensical builds, and a plugin for MkDocs projects."""
