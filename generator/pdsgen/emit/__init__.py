"""Turns a resolved spec into files.

Begin with `tree.py`, which lists the outputs. Each has an emitter, a function that takes a `Spec`
and returns the text of its files by name. An emitter gathers plain data, and `rendering.py` fills a
template from the `templates` folder with it. `project.py` arranges the same outputs as a project
that pip can install.

No emitter writes to the disk. `plan.py` compares their files with what a folder holds, and then
either changes the folder or says how it differs.
"""
