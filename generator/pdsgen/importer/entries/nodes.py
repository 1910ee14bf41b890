"""Makes of entries the nodes that the loader would get by parsing their YAML text."""

import math
from typing import Any

from ...spec.nodes import Node
from .yaml_text import spell_inline


def make_node(value: Any) -> Node:
    node = Node(line=1, column=1)  # there is no file for a place to be in
    if isinstance(value, dict):
        node.value = {}
        for key, child in value.items():
            key_node = make_node(key)
            node.keys[key_node.text] = key_node
            node.value[key_node.text] = make_node(child)
    elif isinstance(value, list | tuple):
        node.value = [make_node(child) for child in value]
    else:
        node.text = value if isinstance(value, str) else spell_inline(value)
        is_beyond_yaml = isinstance(value, float) and not math.isfinite(value)
        node.value = node.text if is_beyond_yaml else value
    return node
