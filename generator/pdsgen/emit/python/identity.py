"""Emits `_identity.py`, which says in plain values what the labels of a codec's products state."""

from ...runtime.label import list_allowed_texts, list_fixed_identifiers
from ...spec.model import Spec
from .source import render_module


def emit_identity(spec: Spec) -> str:
    layouts = [revision.layout for revision in spec.revisions]
    keys_of_each_revision = []
    values = set()
    for layout in layouts:
        identifiers = list_fixed_identifiers(layout)
        keys_of_each_revision.append({keyword.key for keyword in identifiers if not keyword.within})
        for keyword in identifiers:
            values.update(list_allowed_texts(keyword))
    suffixes = {layout.naming.data_set for layout in layouts if layout.naming.data_set}
    return render_module(
        "identity.py",
        spec,
        keywords=tuple(sorted(set.intersection(*keys_of_each_revision))),
        values=tuple(sorted(values)),
        data_set_suffixes=tuple(sorted(suffixes)),
    )
