"""The docs site: an MkDocs plugin for the generated pages, and a build of any output folder."""
