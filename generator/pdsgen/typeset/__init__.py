"""Typesets a revision's format description, which is a generated Markdown page, as a PDF.

Begin with `pdf.py`. `blocks.py` parses the page into plain data, and `document.typ` tells the Typst
typesetter how that data should look. No text of a spec is ever put into Typst's source, so none can
be taken for its markup or code.
"""
