"""The keywords of a label or a catalog, and the parts of a file name, as plain data."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ..base import ComparedByFields
from .columns import Pairs, Range, UnitFactor

Values = dict[str, Any]
"""The values of a label, name or catalog, by attribute name."""


@dataclass(frozen=True, eq=False, repr=False)
class Relation(ComparedByFields):
    """What a value derives from, such as the `first` value of a column."""

    kind: str
    target: str
    table: str | None = None
    """The table of the column, for `first` and `last`."""
    conversion: UnitFactor | None = None
    """This takes a value from the target's unit to the keyword's, where they differ."""


@dataclass(frozen=True, eq=False, repr=False)
class Keyword(ComparedByFields):
    """A keyword of the label or the catalog, or a part of the file name."""

    name: str
    attribute: str
    type: str = "text"
    """The name of a kind of value, or "list"."""
    constant: Any = None
    default: Any = None
    one_of: tuple[Any, ...] = ()
    equals: Relation | None = None
    """What its value derives from, if it does."""
    format: str | None = None
    unit: str | None = None
    show_unit: bool = False
    """Whether a label writes the unit after the value, as in `6.5 <km>`."""
    range: Range | None = None
    max_length: int | None = None
    optional: bool = False
    quoted: bool = True
    codes: Pairs = ()
    """The letters that may stand in a file name, each with the value that they stand for."""
    description: str = ""
    conversion: UnitFactor | None = None
    """This takes a value to the unit of an earlier revision, where that unit is another."""
    within: tuple[str, str] | None = None
    """The kind and the name of the GROUP or OBJECT that it stands in."""
    label_says: tuple[Any, ...] = ()
    """Wrong values that labels are known to give."""
    default_word: str | None = None
    """The word, such as N/A, that a label gets where the value is None."""
    show_sign: bool = False
    """Whether a label writes a plus before a number that is not negative."""
    quoted_number: bool = False
    """Whether a label writes a number and its unit in quotation marks, as in `"6.5 <km>"`."""
    unit_on_each: bool = False
    """Whether a list has the unit that it shows after each member, and not once at its end."""
    decimals: int = 0
    """So many of the digits in a file name are decimals. With one, 125 stands for 12.5."""
    signs: tuple[str, ...] = ()
    """The letters that stand for plus and for minus before a number in a file name, if any do."""

    @cached_property
    def key(self) -> str:
        """What tells it from the others of its label or catalog, such as GEOMETRY/LATITUDE."""
        if not self.within:
            return self.name.upper()
        _, block_name = self.within
        return f"{block_name}/{self.name}"

    @property
    def is_free(self) -> bool:
        """Whether the maker of a product chooses the value."""
        return self.constant is None and self.equals is None

    @property
    def is_required(self) -> bool:
        return self.is_free and self.default is None and not self.may_be_none

    @property
    def may_be_none(self) -> bool:
        """Whether a label can do without a value: it leaves the keyword out, or gives a word."""
        return self.optional or self.default_word is not None


@dataclass(frozen=True, eq=False, repr=False)
class Naming(ComparedByFields):
    """How a product's files are named: a stem made of parts, and a suffix for each file."""

    pattern: str
    """The stem, with the name of each part in braces, such as "AB{date}{recorder}"."""
    parts: tuple[Keyword, ...]
    label: str
    """The suffix of the label. The next three are those of the other files, if there are any."""
    catalog: str | None = None
    data_set: str | None = None
    thumbnail: str | None = None

    @property
    def has_rule(self) -> bool:
        """Whether the stem must follow a rule. If not, any stem will do."""
        return self.pattern != "{stem}"
