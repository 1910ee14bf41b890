"""The docs site: an MkDocs plugin that adds the generated pages, and a build for any output folder."""
