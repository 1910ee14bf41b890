"""Logical identifiers, such as urn:nasa:pds:bundle:data:product, and the area that states one."""

import re

from ..layout import Pds4
from .elements import MODEL_VERSION, Element, make_leaf, make_node

_BUNDLE_ID = re.compile(r"urn(?::[a-z0-9._-]+){3}")
_LONGEST_BUNDLE_ID = 150
"""This leaves room for the names of a collection and a product."""
LONGEST_VERSIONED_ID = 255


def is_bundle_id(text: str) -> bool:
    return bool(_BUNDLE_ID.fullmatch(text)) and len(text) <= _LONGEST_BUNDLE_ID


def spell_identifier_part(name: str) -> str:
    """Spell a name in the characters that an identifier allows: "Mars Express" as mars_express."""
    return re.sub(r"[^a-z0-9._-]+", "_", name.lower())


def add_version(identifier: str, pds4: Pds4) -> str:
    return f"{identifier}::{pds4.version}"


def describe_identity(
    product_class: str, identifier: str, title: str, pds4: Pds4, citation: Element | None = None
) -> Element:
    if len(add_version(identifier, pds4)) > LONGEST_VERSIONED_ID:
        raise ValueError(f"the identifier {identifier} is longer than PDS4 allows")
    return make_node(
        "Identification_Area",
        make_leaf("logical_identifier", identifier),
        make_leaf("version_id", pds4.version),
        make_leaf("title", title),
        make_leaf("information_model_version", MODEL_VERSION),
        make_leaf("product_class", product_class),
        citation,
    )
