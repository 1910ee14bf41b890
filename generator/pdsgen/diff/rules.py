"""The diff's rules: each names one aspect of a thing, and says what a change in it breaks."""

from collections.abc import Callable
from dataclasses import dataclass
from operator import attrgetter
from typing import Any

from ..runtime.base import quote
from ..runtime.label import PLACE_KEYWORDS, describe_range, describe_relation
from ..runtime.layout import (
    DELIMITER_NAMES,
    ENDING_NAMES,
    Column,
    Keyword,
    Range,
    TableLayout,
)
from ..spec.column_keys import PLAIN_KEYS
from ..spec.effects import API, PROSE, READ, SAFE, VALIDATE, WRITE, Effects

EFFECTS = {
    READ: "existing files read differently or not at all",
    VALIDATE: "existing files stop validating",
    API: "Python or JSON consumers break",
    WRITE: "only new files differ",
    SAFE: "nothing breaks",
    PROSE: "prose only",
}
# A codec reads each product by its own revision, so a new revision does nothing to old files.
BETWEEN_REVISIONS = {
    **EFFECTS,
    READ: "old files read as before, but software for the old revision cannot read new ones",
    VALIDATE: "old files still validate, and new files follow the new rule",
    API: "programs must allow for both revisions",
}
UNMARKED = "an old file may be refused as ambiguous, until the revision has a mark"
BREAKING = frozenset({READ, VALIDATE, API})


def _plain(value: Any) -> str:
    if isinstance(value, tuple):
        return ", ".join(map(_plain, value)) or "none"
    return {None: "none", "": "none"}.get(value, str(value))


def _yes_no(value: bool) -> str:
    return "yes" if value else "no"


def _pairs(pairs: tuple[tuple[str, Any], ...]) -> str:
    return _plain(tuple(f"{name} = {value}" for name, value in pairs))


@dataclass(frozen=True)
class Aspect:
    words: str
    get: Callable[[Any], Any]
    effects: Effects | Callable[[Any, Any], Effects]
    """Fixed, or judged from the thing before and after."""
    show: Callable[[Any], str] | None = _plain
    """None where the values are too long to show."""
    unit: str = ""


def _aspect(field: str, words: str, effects: Any, show: Any = _plain) -> Aspect:
    return Aspect(words, attrgetter(field), effects, show)


def _narrows(old: Range | None, new: Range | None) -> bool:
    (low, high), (new_low, new_high) = old or (None, None), new or (None, None)
    return (new_low is not None and (low is None or new_low > low)) or (
        new_high is not None and (high is None or new_high < high)
    )


def _if(test: Callable[[Any, Any], object], effects: Effects) -> Callable[[Any, Any], Effects]:
    return lambda old, new: effects if test(old, new) else (SAFE,)


def _format(old: Column, new: Column) -> Effects:
    same_type = old.cell.dtype == new.cell.dtype or old.kind == new.kind == "text"
    if same_type and (
        (old.field and new.field) or (old.loose and new.loose and old.cell.width == new.cell.width)
    ):
        return (WRITE,)
    return (READ,) if same_type else (READ, API)


def _type_changes(old: Column, new: Column) -> Effects:
    masks = new.kind == "integer" and old.can_be_missing != new.can_be_missing
    return (API,) if masks or old.kind != new.kind else ()


def _reads_differently(old: Column, new: Column) -> Effects:
    return READ, *_type_changes(old, new)


def _missing(old: Column, new: Column) -> Effects:
    lost = (READ,) if set(old.missing) - set(new.missing) else ()
    return (*lost, *_type_changes(old, new)) or (SAFE,)


def _errata(old: Column | TableLayout, new: Column | TableLayout) -> Effects:
    lost = {name for name, _ in set(old.label_says) - set(new.label_says)}
    fatal = {*PLACE_KEYWORDS, "SCALING_FACTOR", "OFFSET"}
    return (READ,) if lost & fatal else (VALIDATE,) if lost else (WRITE,)


def _dictated(field: str) -> Callable[[Keyword, Keyword], Effects]:
    """A constant or relation constrains files, and takes an argument from `Product.create`."""

    def judge(old: Keyword, new: Keyword) -> Effects:
        files = (VALIDATE,) if getattr(new, field) is not None else ()
        callers = (API,) if _breaks_callers(old, new) else ()
        return (*files, *callers) or (SAFE,)

    return judge


def _suffix(field: str) -> Callable[[Any, Any], Effects]:
    """Files that had the old suffix are no longer found."""
    return _if(lambda old, new: getattr(old, field), (READ,))


def _breaks_callers(old: Keyword, new: Keyword) -> bool:
    return (old.is_free and not new.is_free) or (new.is_required and not old.is_required)


_RANGE = _aspect(
    "range",
    "range",
    _if(lambda old, new: _narrows(old.range, new.range), (VALIDATE,)),
    lambda bounds: describe_range(bounds) if bounds else "none",
)
_ATTRIBUTE = _aspect("attribute", "Python name", (API,))
_DESCRIPTION = _aspect("description", "description", (PROSE,), None)
_ERRATUM = _aspect("label_says", "erratum", _errata, _pairs)
_UNIT = _aspect("unit", "unit", (VALIDATE, API))
_FACTOR = Aspect(
    "unit factor",
    attrgetter("conversion"),
    # Where the unit changes too, that is the change; the factor only follows from it.
    lambda old, new: (API,) if old.unit == new.unit else (),
    lambda each: f"{each.factor:.12g} {each.unit}" if each else "none",
)

COLUMN = (
    _ATTRIBUTE,
    Aspect("first byte", lambda column: None if column.field else column.start, (READ,)),
    _aspect("field", "field number", (READ,)),
    _aspect(
        "cell.width", "width", lambda old, new: (WRITE,) if old.field and new.field else (READ,)
    ),
    _aspect("format", "format", _format),
    _aspect("items", "items", (READ, API)),
    Aspect("item offset", lambda column: None if column.field else column.item_offset, (READ,)),
    _aspect("groups", "groups of items", (READ,)),
    _aspect("bits", "bits", (READ,)),
    _aspect("bit_offset", "bit offset", (READ,)),
    _aspect("part_of", "name of its bytes", (WRITE,)),
    _aspect("mask", "bit mask", (READ,)),
    _UNIT,
    _FACTOR,
    *(Aspect(key.title, key.value_in, key.judge_change, key.show) for key in PLAIN_KEYS),
    _aspect("fills", "fill", _reads_differently),
    _aspect(
        "missing", "words for missing", _missing, lambda words: _plain(tuple(map(quote, words)))
    ),
    _aspect("scale", "scale", _reads_differently),
    _aspect("offset", "offset", _reads_differently),
    _RANGE,
    _aspect("loose", "any spelling", _if(lambda old, new: old.loose, (READ,)), _yes_no),
    _aspect("quoted", "quoted", (READ,), _yes_no),
    _aspect("exponent", "exponent style", (WRITE,)),
    _ERRATUM,
    _DESCRIPTION,
)
TABLE = (
    Aspect(
        "rows",
        lambda table: None if table.delimiter else table.row_bytes,
        lambda old, new: (VALIDATE,) if old.row_width == new.row_width else (READ,),
        unit=" bytes",
    ),
    _aspect("encoding", "encoding", (READ,)),
    _aspect("delimiter", "delimiter", (READ,), lambda each: DELIMITER_NAMES.get(each, "none")),
    _aspect("rows_count_header", "ROWS counts the header", (READ,), _yes_no),
    _aspect(
        "ignored",
        "ignored columns",
        _if(lambda old, new: set(old.ignored) - set(new.ignored), (VALIDATE,)),
    ),
    _aspect(
        "is_listed",
        "columns listed in labels",
        lambda old, new: (VALIDATE,) if new.is_listed else (WRITE,),
        _yes_no,
    ),
    _aspect("pointer", "pointer", lambda old, new: (READ,) if old.pointer else (WRITE,)),
    _aspect("line_ending", "line end", (VALIDATE,), ENDING_NAMES.get),
    Aspect(
        "gaps",
        lambda table: [
            table.template[gap]
            for gap in table.gap_spans
            if table.template[gap].strip() and not table.delimiter
        ],
        (READ,),
        None,
    ),
    _aspect("prefix_bytes", "row prefix bytes", (READ,)),
    _aspect("suffix_bytes", "row suffix bytes", (WRITE,)),
    _aspect(
        "header",
        "header lines",
        lambda old, new: (WRITE,) if len(old.header) == len(new.header) else (READ,),
        None,
    ),
    _aspect("file_suffix", "file suffix", (READ,)),
    _aspect("keywords", "table keywords", (WRITE,), None),
    _aspect("column_keywords", "column keywords", (WRITE,), None),
    _ATTRIBUTE,
    _ERRATUM,
    _DESCRIPTION,
)
KEYWORD = (
    _ATTRIBUTE,
    _aspect("type", "type", (VALIDATE, API)),
    _aspect("constant", "constant", _dictated("constant")),
    _aspect(
        "equals",
        "relation",
        _dictated("equals"),
        lambda each: describe_relation(each) if each else "none",
    ),
    _aspect(
        "one_of",
        "allowed values",
        _if(
            lambda old, new: new.one_of and (not old.one_of or set(old.one_of) - set(new.one_of)),
            (VALIDATE, API),
        ),
    ),
    _RANGE,
    _aspect(
        "max_length",
        "length limit",
        _if(lambda old, new: _narrows((None, old.max_length), (None, new.max_length)), (VALIDATE,)),
    ),
    _aspect("optional", "optional", _if(lambda old, new: old.optional, (VALIDATE, API)), _yes_no),
    _UNIT,
    _FACTOR,
    _aspect("within", "place", (VALIDATE,), lambda each: " ".join(each) if each else "top level"),
    _aspect(
        "label_says",
        "known wrong values",
        _if(lambda old, new: set(old.label_says) - set(new.label_says), (VALIDATE,)),
        None,
    ),
    _aspect("format", "format", (WRITE,)),
    _aspect(
        "default",
        "default",
        lambda old, new: (API,) if _breaks_callers(old, new) else (WRITE,),
        None,
    ),
    _aspect("quoted", "quoted", (WRITE,), _yes_no),
    _aspect("show_unit", "unit written", (WRITE,), _yes_no),
    _DESCRIPTION,
)
NAME_PART = (
    *(aspect for aspect in KEYWORD if aspect.words != "format"),
    _aspect("format", "format", (VALIDATE,)),
    _aspect(
        "codes",
        "codes",
        _if(lambda old, new: not set(old.codes) <= set(new.codes) or not old.codes, (READ,)),
        _pairs,
    ),
)
NAMING = (
    Aspect("file names", attrgetter("pattern"), _if(lambda old, new: new.has_rule, (VALIDATE,))),
    *(
        _aspect(field, f"{field.replace('_', ' ')} suffix", _suffix(field))
        for field in ("label", "catalog", "data_set", "thumbnail")
    ),
)
ABOUT = tuple(
    _aspect(
        field,
        f"product {field.replace('_', ' ')}",
        (PROSE,),
        None if field in ("description", "source", "notes") else _plain,
    )
    for field in ("title", "name", "id", "level", "data_type", "description", "source", "notes")
)
