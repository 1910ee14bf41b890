"""The rules for how a product's files are named, and for what the spec says about the product."""

from ...runtime.layout import Naming
from ...spec.effects import PROSE, READ, SAFE, VALIDATE, Effects
from .aspect import Aspect


def _judge_pattern(old: Naming, new: Naming) -> Effects:
    return (VALIDATE,) if new.has_rule else (SAFE,)


def _make_suffix_rule(field: str, title: str) -> Aspect:
    def judge_suffix(old: Naming, new: Naming) -> Effects:
        # If there were files with the old suffix, they are no longer found.
        return (READ,) if getattr(old, field) else (SAFE,)

    return Aspect(field, title, judge_suffix)


NAMING = (
    Aspect("pattern", "file names", _judge_pattern),
    _make_suffix_rule("label", "label suffix"),
    _make_suffix_rule("catalog", "catalog suffix"),
    _make_suffix_rule("data_set", "data set suffix"),
    _make_suffix_rule("thumbnail", "thumbnail suffix"),
)

ABOUT = (
    Aspect("title", "product title", (PROSE,)),
    Aspect("name", "product name", (PROSE,)),
    Aspect("id", "product id", (PROSE,)),
    Aspect("level", "product level", (PROSE,)),
    Aspect("data_type", "product data type", (PROSE,)),
    Aspect("description", "product description", (PROSE,), show=None),
    Aspect("source", "product source", (PROSE,), show=None),
    Aspect("notes", "product notes", (PROSE,), show=None),
)
