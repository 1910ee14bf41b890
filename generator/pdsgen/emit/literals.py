"""Spells values as Python source, laid out as a person would, with no formatter's help.

A value is first translated into a tree of expressions, and the tree is then laid out by one rule:
an expression that fits on its line stays there, and a longer one gets a line for each element.
A dataclass of the runtime is spelled as the call that makes it.
"""

import dataclasses
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from ..runtime.base import times
from .escape import WIDTH

_INDENT = 4
_LONGEST_SPELLED_RUN = 8  # a longer list of one value is written as [value] * count
_LARGE_REAL = 1e9  # from here on, the digits of a real are too many to count by eye
_WORD = re.compile(r"[^ ]{1,30} ?| ")  # a very long word counts as several, so it can be broken


@dataclass(frozen=True)
class Code:
    """Source that is written as it is, such as a constant's name."""

    text: str


@dataclass(frozen=True)
class Call:
    """A call that is written out in the source, and not made here."""

    function: str
    arguments: tuple[Any, ...] = ()
    keywords: Mapping[str, Any] = field(default_factory=dict)


def spell_string(text: str) -> str:
    """Spell a text as one string literal, in ASCII."""
    body = text.encode("unicode_escape").decode()
    if '"' in body and "'" not in body:
        return f"'{body}'"
    return '"' + body.replace('"', '\\"') + '"'


def spell_value(value: Any, indent: int = 0, beside: int = 0) -> str:
    """Spell a value for a line with this indent. `beside` counts the line's other characters."""
    return _translate(value).lay_out(indent, beside)


def find_arguments(instance: Any) -> dict[str, Any]:
    """Find the fields of a dataclass that its constructor must be given, with their values."""
    arguments = {}
    for declared in dataclasses.fields(instance):
        value = getattr(instance, declared.name)
        if not _is_default(value, declared.default):
            arguments[declared.name] = value
    return arguments


def find_classes(value: Any) -> set[type]:
    """Find the classes that a value's source calls, which its module must import."""
    if isinstance(value, np.datetime64):
        return {np.datetime64}
    if isinstance(value, list | tuple):
        return _find_classes_in(value)
    if isinstance(value, Mapping):
        return _find_classes_in(value.items())
    if dataclasses.is_dataclass(value) and not isinstance(value, Code):
        return {type(value)} | _find_classes_in(find_arguments(value).values())
    return set()


def _find_classes_in(values: Iterable[Any]) -> set[type]:
    classes: set[type] = set()
    for value in values:
        classes |= find_classes(value)
    return classes


def _is_default(value: Any, default: Any) -> bool:
    if value is default:
        return True
    if default is dataclasses.MISSING:
        return False
    # Equality is not enough, because it takes 1.0 for a default of 1.
    return repr(value) == repr(default)


class _Expression:
    """Source that cannot be broken over lines, such as a number. Its subclasses can be."""

    def __init__(self, one_line: str) -> None:
        self.one_line = one_line

    def lay_out(self, indent: int, beside: int) -> str:
        if indent + beside + len(self.one_line) <= WIDTH:
            return self.one_line
        return self.break_into_lines(indent)

    def break_into_lines(self, indent: int) -> str:
        return self.one_line


class _String(_Expression):
    """A text, which is broken into several literals that Python joins again."""

    def __init__(self, text: str) -> None:
        super().__init__(spell_string(text))
        self.text = text

    def break_into_lines(self, indent: int) -> str:
        room = WIDTH - indent - _INDENT
        pieces = []
        for line in self.text.splitlines(keepends=True):
            pieces += _cut_after_blanks(line, room)
        if not pieces:  # the text is empty
            pieces = [""]
        literals = [spell_string(piece) for piece in pieces]
        return _enclose("(", literals, ")", indent)


class _Element(NamedTuple):
    """One argument of a call, or one entry of a list, tuple or dict."""

    lead: str
    """What stands before its value, such as `unit=` or `"key": `."""
    value: _Expression


class _Brackets(_Expression):
    """A call, list, tuple or dict, which is broken into a line for each element."""

    def __init__(self, opening: str, elements: list[_Element], closing: str) -> None:
        inside = ", ".join(element.lead + element.value.one_line for element in elements)
        is_tuple_of_one = opening == "(" and len(elements) == 1
        if is_tuple_of_one:
            inside += ","
        super().__init__(opening + inside + closing)
        self.opening = opening
        self.elements = elements
        self.closing = closing

    def break_into_lines(self, indent: int) -> str:
        lines = []
        for lead, value in self.elements:
            source = value.lay_out(indent + _INDENT, beside=len(lead) + len(","))
            lines.append(f"{lead}{source},")
        return _enclose(self.opening, lines, self.closing, indent)


def _translate(value: Any) -> _Expression:
    if isinstance(value, str):
        return _String(value)
    if isinstance(value, float):
        return _Expression(_spell_real(value))
    if isinstance(value, Code):
        return _Expression(value.text)
    if isinstance(value, Call):
        return _translate_call(value)
    if isinstance(value, np.datetime64):
        return _translate_call(Call("np.datetime64", (times.to_iso(value),)))
    if isinstance(value, tuple):
        return _Brackets("(", _translate_elements(value), ")")
    if isinstance(value, list):
        return _translate_list(value)
    if isinstance(value, Mapping):
        return _translate_mapping(value)
    if dataclasses.is_dataclass(value):
        return _translate_call(_make_constructor_call(value))
    return _Expression(repr(value))


def _translate_elements(values: Iterable[Any]) -> list[_Element]:
    return [_Element("", _translate(value)) for value in values]


def _translate_call(call: Call) -> _Expression:
    elements = _translate_elements(call.arguments)
    for name, value in call.keywords.items():
        elements.append(_Element(f"{name}=", _translate(value)))
    return _Brackets(f"{call.function}(", elements, ")")


def _translate_list(values: list[Any]) -> _Expression:
    if _is_long_run(values):
        return _Brackets("[", _translate_elements(values[:1]), f"] * {len(values)}")
    return _Brackets("[", _translate_elements(values), "]")


def _translate_mapping(mapping: Mapping[Any, Any]) -> _Expression:
    elements = []
    for key, value in mapping.items():
        elements.append(_Element(f"{_translate(key).one_line}: ", _translate(value)))
    return _Brackets("{", elements, "}")


def _make_constructor_call(instance: Any) -> Call:
    """Make the call that rebuilds a dataclass. Only its first field is given by position."""
    first_field = dataclasses.fields(instance)[0].name
    keywords = find_arguments(instance)
    keywords.pop(first_field, None)
    return Call(type(instance).__name__, (getattr(instance, first_field),), keywords)


def _is_long_run(values: list[Any]) -> bool:
    """Whether a long list repeats one plain value, as a sample does in a column of many items."""
    if len(values) <= _LONGEST_SPELLED_RUN:
        return False
    first = values[0]
    return isinstance(first, int | float | str) and values.count(first) == len(values)


def _spell_real(number: float) -> str:
    if np.isinf(number):
        return f'float("{number}")'
    if abs(number) >= _LARGE_REAL:
        scientific = np.format_float_scientific(number, trim="-")
        return min(repr(number), scientific, key=len)
    return repr(number)


def _enclose(opening: str, lines: list[str], closing: str, indent: int) -> str:
    margin = " " * indent
    inner_margin = " " * (indent + _INDENT)
    indented = [inner_margin + line for line in lines]
    return "\n".join([opening, *indented, margin + closing])


def _cut_after_blanks(line: str, room: int) -> list[str]:
    """Cut a line into pieces whose literals fit the room, after blanks where there are any."""
    pieces = [""]
    for word in _list_words(line, room):
        if len(spell_string(pieces[-1] + word)) > room:
            pieces.append("")
        pieces[-1] += word
    return pieces


def _list_words(line: str, room: int) -> list[str]:
    """List a line's words. One whose escapes make it too long is listed letter by letter."""
    words = []
    for word in _WORD.findall(line):
        if len(spell_string(word)) <= room:
            words.append(word)
        else:
            letters = list(word)
            words += letters
    return words
