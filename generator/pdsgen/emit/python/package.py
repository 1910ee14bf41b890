"""Lists the files of a generated package, and emits the small ones."""

from ...runtime import __version__
from ...spec.model import Spec
from .. import wording
from ..history import trace_tables
from ..rendering import notice
from ..sample import get_label_name
from .identity import emit_identity
from .names import emit_names
from .product import emit_product, has_catalog
from .section import emit_section
from .source import render_module
from .table import emit_tables, find_flags, name_table


def emit_python(spec: Spec) -> dict[str, str]:
    """Return the text of each file of the package, by its name."""
    files = {
        "__init__.py": _emit_init(spec),
        "__main__.py": _emit_main(spec),
        "_identity.py": emit_identity(spec),
        "names.py": emit_names(spec),
        "label.py": emit_section(spec, "label"),
        "table.py": emit_tables(spec),
        "product.py": emit_product(spec),
        "py.typed": f"# {notice(spec)}\n",
    }
    if not spec.is_standalone:
        files["_requires.py"] = render_module("requires.py", spec, version=__version__)
    if has_catalog(spec):
        files["catalog.py"] = emit_section(spec, "catalog")
    return files


def _emit_init(spec: Spec) -> str:
    table_classes = []
    flag_constants = []
    for history in trace_tables(spec):
        table_classes.append(name_table(history.newest).class_name)
        flag_constants += [flag.constant for flag in find_flags(spec, history.newest)]
    return render_module(
        "__init__.py",
        spec,
        title=wording.join_sentences(spec.newest.about.title),
        revisions=tuple(revision.id for revision in spec.revisions),
        has_catalog=has_catalog(spec),
        table_classes=table_classes,
        flag_constants=flag_constants,
    )


def _emit_main(spec: Spec) -> str:
    return render_module("__main__.py", spec, example_label=get_label_name(spec.newest))
