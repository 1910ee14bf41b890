"""The rules for a keyword of the label or the catalog, and for a part of the file name."""

from ...runtime.label import describe_relation
from ...runtime.layout import Keyword, Relation
from ...spec.effects import API, READ, SAFE, VALIDATE, WRITE, Effects
from . import common
from .aspect import Aspect, show_pairs, show_yes_or_no


def _breaks_callers(old: Keyword, new: Keyword) -> bool:
    """Say whether `Product.create` loses an argument, or requires one that it did not."""
    loses_argument = old.is_free and not new.is_free
    requires_argument = new.is_required and not old.is_required
    return loses_argument or requires_argument


def _judge_dictated_value(old: Keyword, new: Keyword, *, binds_files: bool) -> Effects:
    """Judge a constant or a relation. Either dictates a value, which a caller then cannot give."""
    effects = []
    if binds_files:
        effects.append(VALIDATE)
    if _breaks_callers(old, new):
        effects.append(API)
    return tuple(effects) or (SAFE,)


def _judge_constant(old: Keyword, new: Keyword) -> Effects:
    return _judge_dictated_value(old, new, binds_files=new.constant is not None)


def _judge_relation(old: Keyword, new: Keyword) -> Effects:
    return _judge_dictated_value(old, new, binds_files=new.equals is not None)


def _show_relation(relation: Relation | None) -> str:
    return describe_relation(relation) if relation else "none"


def _judge_allowed_values(old: Keyword, new: Keyword) -> Effects:
    if not new.one_of:
        return (SAFE,)  # A keyword with no list may have any value.
    allows_as_much = bool(old.one_of) and set(old.one_of) <= set(new.one_of)
    return (SAFE,) if allows_as_much else (VALIDATE, API)


def _judge_length_limit(old: Keyword, new: Keyword) -> Effects:
    return (VALIDATE,) if common.lowers_limit(old.max_length, new.max_length) else (SAFE,)


def _judge_optionality(old: Keyword, new: Keyword) -> Effects:
    return (VALIDATE, API) if old.optional else (SAFE,)


def _show_place(block: tuple[str, str] | None) -> str:
    return " ".join(block) if block else "top level"


def _judge_known_wrong_values(old: Keyword, new: Keyword) -> Effects:
    no_longer_known = set(old.label_says) - set(new.label_says)
    return (VALIDATE,) if no_longer_known else (SAFE,)


def _judge_default(old: Keyword, new: Keyword) -> Effects:
    return (API,) if _breaks_callers(old, new) else (WRITE,)


def _judge_letter_codes(old: Keyword, new: Keyword) -> Effects:
    only_adds_codes = bool(old.codes) and set(old.codes) <= set(new.codes)
    return (SAFE,) if only_adds_codes else (READ,)


KEYWORD = (
    common.ATTRIBUTE,
    Aspect("type", "type", (VALIDATE, API)),
    Aspect("constant", "constant", _judge_constant),
    Aspect("equals", "relation", _judge_relation, show=_show_relation),
    Aspect("one_of", "allowed values", _judge_allowed_values),
    common.RANGE,
    Aspect("max_length", "length limit", _judge_length_limit),
    Aspect("optional", "optional", _judge_optionality, show=show_yes_or_no),
    common.UNIT,
    common.UNIT_FACTOR,
    Aspect("within", "place", (VALIDATE,), show=_show_place),
    Aspect("label_says", "known wrong values", _judge_known_wrong_values, show=None),
    Aspect("format", "format", (WRITE,)),
    Aspect("default", "default", _judge_default, show=None),
    Aspect("quoted", "quoted", (WRITE,), show=show_yes_or_no),
    Aspect("show_unit", "unit written", (WRITE,), show=show_yes_or_no),
    Aspect("unit_on_each", "unit on each member", (WRITE,), show=show_yes_or_no),
    Aspect("show_sign", "sign written", (WRITE,), show=show_yes_or_no),
    Aspect("quoted_number", "number quoted", (WRITE,), show=show_yes_or_no),
    Aspect("default_word", "word for no value", _judge_default),
    common.DESCRIPTION,
)

# A keyword is read in any spelling, but a part of the name only in its format.
NAME_PART = (
    *(aspect for aspect in KEYWORD if aspect.field != "format"),
    Aspect("format", "format", (VALIDATE,)),
    Aspect("codes", "codes", _judge_letter_codes, show=show_pairs),
    Aspect("decimals", "decimals", (READ,)),
    Aspect("signs", "signs", (READ,)),
)
