"""Turns a spec file into a `Spec`, which has one resolved layout for each revision.

Begin with `load.py`, which takes these steps:

1. `yaml_parser.py` parses the file into nodes, which know their line and column.
2. `shape.py` checks the nodes against the JSON Schema of the language.
3. `layouts.py` resolves a layout for each revision. It and the modules that it calls read the nodes
   through a `Scope`, which gives each key the value that it has in that revision.
4. `examples.py` checks the spec's examples, and `samples.py` makes a small product of each layout.

A step that meets a mistake adds it to `Problems` and goes on, so that one run reports them all.
"""
