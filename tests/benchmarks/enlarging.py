"""Tables of 50 MB, made by repeating real rows. The tool that does it lies beside the corpus."""

from pathlib import Path

from measuring import run_python
from support import CORPUS

TOOL = CORPUS.parent / "tools" / "make_large_tables.py"


def make_large_tables(folder):
    """Return each table's label by the product's name. Without the tool, say so and give none."""
    if not TOOL.is_file():
        print(f"No large table was measured, as there is no {TOOL}.\n")
        return {}
    labels = map(Path, run_python(TOOL, folder).splitlines())
    return {label.parent.name: label for label in labels}
