"""The Jinja templates, which hold the text of the generated files.

A template is named for the file that it makes. `emit/rendering.py` fills it, and lists the filters.

Jinja is set to drop the indent before a `{% tag %}` and the line break after it. Where the output
needs that white space, the tag has a plus: `{%+ tag %}` keeps the indent, and `{% tag +%}` keeps
the line break. A minus, as in `{{- value -}}`, drops all the white space on its side.
"""
