"""Describes the time, mission, instruments and targets of a product, a collection or a bundle."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ..base import times
from ..layout import Pds4, Pds4Context
from .elements import Element, make_leaf, make_node
from .identity import spell_identifier_part

_COMPONENT_ROLES = {
    "Host": "is_instrument_host",
    "Instrument": "is_instrument",
    "Telescope": "is_telescope",
    "Observatory": "is_facility",
}
_LONGEST_PLACEHOLDER_NAME = 100
_LONGEST_TIME = len("YYYY-MM-DDTHH:MM:SS.ssssss")
"""PDS4 has at most six decimals."""


class TimeSpan(NamedTuple):
    """When observations began and ended. None stands for a time that is not known."""

    start: np.datetime64 | None
    stop: np.datetime64 | None


def describe_context(
    tag: str, referrer: str, pds4: Pds4, span: TimeSpan, targets: Iterable[Pds4Context]
) -> Element:
    """Make a label's area of context.

    `referrer` is what references call the thing that is labelled: data, collection or bundle.
    """
    return make_node(
        tag,
        make_node(
            "Time_Coordinates",
            _describe_time("start_date_time", span.start),
            _describe_time("stop_date_time", span.stop),
        ),
        _describe_results(pds4),
        _describe_investigation(pds4, referrer),
        _describe_observing_system(pds4),
        *(_describe_target(target, referrer) for target in targets),
    )


def _describe_time(tag: str, time: np.datetime64 | None) -> Element | None:
    if time is None:
        return Element(tag, {"xsi:nil": "true", "nilReason": "unknown"})
    text = times.to_iso(time)[:_LONGEST_TIME]
    return make_leaf(tag, f"{text}Z")


def _describe_results(pds4: Pds4) -> Element | None:
    if not pds4.processing_level:
        return None
    return make_node(
        "Primary_Result_Summary",
        make_leaf("purpose", "Science"),
        make_leaf("processing_level", pds4.processing_level),
    )


def _describe_investigation(pds4: Pds4, referrer: str) -> Element:
    mission = pds4.investigation
    assert mission
    if not mission.id:
        # PDS4 wants every investigation to be referred to, registered or not.
        name = spell_identifier_part(mission.name)[:_LONGEST_PLACEHOLDER_NAME]
        placeholder = f"urn:nasa:pds:placeholder:investigation:{name}"
        mission = Pds4Context(mission.name, mission.type, placeholder)
    return _describe_and_refer("Investigation_Area", mission, f"{referrer}_to_investigation")


def _describe_observing_system(pds4: Pds4) -> Element:
    names = []
    components = []
    for component in pds4.observing_system:
        role = _COMPONENT_ROLES.get(component.type, "is_other")
        names.append(component.name)
        components.append(_describe_and_refer("Observing_System_Component", component, role))
    return make_node("Observing_System", make_leaf("name", ", ".join(names)), *components)


def _describe_target(target: Pds4Context, referrer: str) -> Element:
    return _describe_and_refer("Target_Identification", target, f"{referrer}_to_target")


def _describe_and_refer(tag: str, context: Pds4Context, role: str) -> Element:
    """Describe a mission, instrument or target, with a reference to any identifier that it has."""
    element = make_node(tag, make_leaf("name", context.name), make_leaf("type", context.type))
    if context.id:
        reference = make_node(
            "Internal_Reference",
            make_leaf("lid_reference", context.id),
            make_leaf("reference_type", role),
        )
        element.append(reference)
    return element
