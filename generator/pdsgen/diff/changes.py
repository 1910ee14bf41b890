"""One change that the diff has found, and the words for what it does to users."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from ..spec.effects import API, PROSE, READ, SAFE, VALIDATE, WRITE, Effects
from ..spec.model import Member

BREAKING = frozenset({READ, VALIDATE, API})

EFFECTS = {
    READ: "existing files read differently or not at all",
    VALIDATE: "existing files stop validating",
    API: "Python or JSON consumers break",
    WRITE: "only new files differ",
    SAFE: "nothing breaks",
    PROSE: "prose only",
}
"""The words for each effect, where a published revision has been edited."""

EFFECTS_BETWEEN_REVISIONS = {
    **EFFECTS,
    READ: "old files read as before, but software for the old revision cannot read new ones",
    VALIDATE: "old files still validate, and new files follow the new rule",
    API: "programs must allow for both revisions",
}
"""A codec reads each product by its own revision, so a new revision does nothing to old files."""

EFFECT_OF_NO_MARK = "an old file may be refused as ambiguous, until the revision has a mark"

EFFECT_ON_PROGRAMS = "programs that make products are affected"


@dataclass(frozen=True)
class Change:
    place: str
    """Where it is: in a section, in the table of this name, or in "product", "pds4" or "spec"."""
    text: str
    effects: Effects
    explanation: str = ""
    """What it does, where the usual words for its effects would not be true."""
    subjects: tuple[Member, ...] = ()
    """The things whose forecasts it may be the cause of."""

    def about(self, name: str) -> "Change":
        """Return the change with one subject: the thing of this name, in the change's place."""
        return replace(self, subjects=(Member(self.place, name),))

    @property
    def is_breaking(self) -> bool:
        return any(effect in BREAKING for effect in self.effects)

    @property
    def consequence(self) -> str:
        """What it does to users, in words."""
        return self.explanation or describe_effects(self.effects, EFFECTS)


def describe_effects(effects: Effects, wording: Mapping[str, str]) -> str:
    return "; ".join(wording[effect] for effect in effects)
