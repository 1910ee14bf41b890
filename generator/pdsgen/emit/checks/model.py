"""A check is one rule, with an edit of the sample product that tries it."""

from dataclasses import dataclass

from ..literals import Call


@dataclass(frozen=True)
class Check:
    code: str
    """The code of the finding that a breach of the rule earns."""
    subject: str
    """What the rule is about. It names the test."""
    sentence: str
    """The rule as a sentence for the docs."""
    edit: Call | None
    """The call of a method of `Specimen`, or None where no file can break the rule alone."""
    is_general: bool = False
    """Whether it holds for any product, so that the code's own meaning says it all."""
    is_allowed: bool = False
    """Whether the edit stays just within the rule, and so must not be found."""

    @classmethod
    def general(cls, code: str, subject: str, edit: Call) -> "Check":
        """Make the check of a rule that holds for any product, and so needs no sentence."""
        return cls(code, subject, sentence="", edit=edit, is_general=True)

    @classmethod
    def allowed(cls, code: str, subject: str, edit: Call | None) -> "Check":
        """Make a check whose edit stays just within a rule."""
        return cls(code, subject, sentence="", edit=edit, is_general=True, is_allowed=True)
