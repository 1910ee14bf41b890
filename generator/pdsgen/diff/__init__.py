"""Finds what changed between two specs, or two revisions, and what each change does to users.

Begin with `compare.py`, which has a function for each way to call `pdsgen diff`. For each pair of
revisions, `revisions.py` goes through the tables and the keywords, matches the old ones with the
new (`pairing.py`), and puts each pair through the `rules`. The result is a list of `Change`s.

`forecast/` says how programs that make products, and `convert`, fare in the other revision. It asks
the writer itself.

`marks.py` answers another question: can a read tell two revisions' products apart? It asks the
reader itself.
"""
