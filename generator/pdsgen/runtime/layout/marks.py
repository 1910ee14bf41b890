"""The marks by which a product shows which revision it is of."""

from dataclasses import dataclass
from typing import Any

from ..base import ComparedByFields, quote


@dataclass(frozen=True, eq=False, repr=False)
class RevisionMark(ComparedByFields):
    """What a keyword of the label or the catalog is in every product of one revision."""

    attribute: str
    section: str = "label"
    one_of: tuple[Any, ...] = ()
    none_of: tuple[Any, ...] = ()
    start: Any = None
    """The least value that the keyword may have."""
    before: Any = None
    """The keyword's value must be less than this."""

    def allows(self, value: Any) -> bool:
        """Say whether a product of the revision may have this value. None means it is absent."""
        if value is None:
            return not self.one_of
        if self.one_of and not _is_among(value, self.one_of):
            return False
        if _is_among(value, self.none_of):
            return False
        has_started = self.start is None or value >= self.start
        if not has_started:
            return False
        return self.before is None or bool(value < self.before)

    def __str__(self) -> str:
        conditions = []
        if self.one_of:
            conditions.append(" or ".join(map(quote, self.one_of)))
        if self.none_of:
            conditions.append("other than " + " and ".join(map(quote, self.none_of)))
        if self.start is not None:
            conditions.append(f"from {self.start} on")
        if self.before is not None:
            conditions.append(f"before {self.before}")
        return " and ".join(conditions)


def _is_among(value: Any, choices: tuple[Any, ...]) -> bool:
    """Say whether a value is one of the choices, in any letter case."""
    return _fold_case(value) in [_fold_case(choice) for choice in choices]


def _fold_case(value: Any) -> Any:
    return value.upper() if isinstance(value, str) else value
