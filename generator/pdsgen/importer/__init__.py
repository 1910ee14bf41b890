"""Writes a spec from existing products. The label proposes, and the table's bytes decide.

Begin with `import_products` in `product.py`, which takes these steps:

1. `survey.py` opens each product. `objects.py` picks the tables out of its label, and `framing/`
   finds their rows.
2. `tables.py` makes a layout of each table. `columns/` works out where each column lies and what
   it holds, and `errata.py` records where the label says otherwise.
3. `entries/` puts the layouts and the label's keywords into the spec language.
4. The new spec is loaded, and the products are validated with it. `remarks.py` tells the user the
   outcome, with the doubts that `doubts.py` and `binary_doubts.py` raise.

`in_memory.py` takes the first three steps for `pdsgen.read`, and ends with a layout and no spec.

Every sentence that import writes into a spec is in `prose.py`.

Import guesses, and a codec never does. So each guess ends up as a key in the spec, where the user
can see it and change it.
"""
