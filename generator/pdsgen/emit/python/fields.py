"""The attributes and parameters of generated classes, and the Python type of each kind of value."""

from collections.abc import Iterable
from dataclasses import dataclass

from ...runtime.layout import INTEGER, REAL, TEXT, TIME, Column, Keyword
from .. import wording
from ..history import History
from ..literals import spell_string

_LONGEST_LITERAL_TYPE = 49  # leaves room for a parameter's name on the same line


@dataclass(frozen=True)
class Annotation:
    text: str
    needs: str | None = None
    """The name that a module must import to use it."""


@dataclass(frozen=True)
class Field:
    """An attribute of a class, or a parameter of a function."""

    attribute: str
    annotation: Annotation
    is_optional: bool
    """Whether it may be None, which is then its default."""
    doc: str = ""


@dataclass(frozen=True)
class _PythonTypes:
    held: Annotation
    """The type of a value that a label, name or catalog holds."""
    accepted: Annotation
    """The type of a value that a user may give."""
    dtype: str = ""
    """The type of the values in a column's array."""


_TYPES_BY_KIND: dict[str, _PythonTypes] = {
    TEXT: _PythonTypes(held=Annotation("str"), accepted=Annotation("str"), dtype="np.str_"),
    INTEGER: _PythonTypes(held=Annotation("int"), accepted=Annotation("int"), dtype="np.int64"),
    REAL: _PythonTypes(held=Annotation("float"), accepted=Annotation("float"), dtype="np.float64"),
    TIME: _PythonTypes(
        held=Annotation("np.datetime64", needs="np"),
        accepted=Annotation("TimeLike", needs="TimeLike"),
        dtype="np.datetime64",
    ),
    # Only a keyword can be a list.
    "list": _PythonTypes(
        held=Annotation("tuple[Any, ...]", needs="Any"),
        accepted=Annotation("tuple[Any, ...]", needs="Any"),
    ),
}


def find_needed_names(fields: Iterable[Field]) -> set[str]:
    """Find the names that a module must import for the annotations of some fields."""
    return {field.annotation.needs for field in fields if field.annotation.needs}


def make_keyword_field(history: History[Keyword], *, is_optional: bool) -> Field:
    """Make the attribute that holds a keyword's value."""
    keyword = history.newest
    annotation = _TYPES_BY_KIND[_find_widest_kind(history)].held
    doc = wording.join_sentences(wording.describe_keyword(keyword), history.changes)
    return Field(keyword.attribute, annotation, is_optional, doc)


def annotate_accepted(kind: str) -> Annotation:
    """Return the type of what a user may give for a kind of value."""
    return _TYPES_BY_KIND[kind].accepted


def annotate_argument(history: History[Keyword]) -> Annotation:
    """Return the type of what a user may give for a keyword. A few choices are spelled out."""
    kind = _find_widest_kind(history)
    choices = _list_text_choices(history)
    if kind == TEXT and choices:
        spelled_choices = ", ".join(spell_string(choice) for choice in choices)
        literal = f"Literal[{spelled_choices}]"
        if len(literal) <= _LONGEST_LITERAL_TYPE:
            return Annotation(literal, needs="Literal")
    return annotate_accepted(kind)


def name_dtype(column: Column) -> str:
    """Name the NumPy type of the values in a column's array."""
    is_unsigned = column.kind == INTEGER and column.cell.dtype.kind == "u"
    return "np.uint64" if is_unsigned else _TYPES_BY_KIND[column.kind].dtype


def _find_widest_kind(history: History[Keyword]) -> str:
    """Return a keyword's newest kind, or real if it is a real in any revision."""
    if any(keyword.type == REAL for keyword in history.versions.values()):
        return REAL
    return history.newest.type


def _list_text_choices(history: History[Keyword]) -> list[str]:
    """List the texts that any revision allows. There are none if a revision allows any value."""
    choices = []
    for keyword in history.versions.values():
        if not keyword.one_of:
            return []
        for choice in keyword.one_of:
            if isinstance(choice, str) and choice not in choices:
                choices.append(choice)
    return choices
