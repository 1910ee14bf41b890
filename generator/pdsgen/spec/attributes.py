"""Gives each column, keyword and table its attribute, which it keeps in every revision."""

from ..runtime.layout import INTEGER, REAL
from .history import Claim
from .identifiers import find_objection, snake_case
from .model import Member
from .nodes import Node
from .scope import Scope

_ADVICE = 'give it another "attribute"'


def claim_attribute(
    scope: Scope,
    node: Node,
    member: Member,
    *,
    place: Node,
    role: str,
    value_type: str,
    first_name: str = "",
) -> str:
    """Return the Python name of a column, keyword or table, and report any conflict over it.

    The name is the node's `attribute`, or is made of the first name that the member ever had.
    So a revision can rename a column, and programs that use it go on working.
    """
    first_name = first_name or member.name
    attribute = snake_case(first_name)
    if given := node.get("attribute"):
        attribute = given.text
        place = given
    claim = Claim(first_name, value_type, place.line)
    if conflict := _find_conflict(scope, member, attribute, role, claim):
        scope.problems.add(place, conflict)
    return attribute


def _find_conflict(
    scope: Scope, member: Member, attribute: str, role: str, claim: Claim
) -> str | None:
    """Record the claim in the history, and say why it cannot stand, if it cannot."""
    name = member.name
    first_claim = scope.history.claims.setdefault(Member(member.owner, attribute), claim)
    if objection := find_objection(attribute, role):
        return f'{name} would be "{attribute}", which {objection}; {_ADVICE}'
    if first_claim.first_name != claim.first_name:
        other = f"{first_claim.first_name} on line {first_claim.line}"
        return f'{name} and {other} would both be "{attribute}"; {_ADVICE}'

    old_type = first_claim.value_type
    new_type = claim.value_type
    stays_a_number = {old_type, new_type} == {INTEGER, REAL}
    if old_type != new_type and not stays_a_number:
        return f"{name} changes from {old_type} to {new_type}; give it a new name"

    first_attribute = scope.history.attributes.setdefault(member, attribute)
    if first_attribute != attribute:
        return f"{name} is the name of another {role}, in this or another revision"
    return None
