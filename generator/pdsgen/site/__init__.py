"""The docs site, made of the pages and JSON Schemas that `pdsgen generate` wrote.

There are two ways to a site. `pdsgen site` begins at `build.py`: it lays out a plain MkDocs project
(`source.py`) and has Zensical build it. A user who has an MkDocs project already adds `plugin.py`
to it instead. Both learn from `pages.py` which files to show, and in what order.
"""
