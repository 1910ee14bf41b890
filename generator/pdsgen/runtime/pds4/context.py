"""What a label says of a product's identity, time, mission, instruments and target."""

import re
from collections.abc import Iterable

import numpy as np

from ..base import times
from ..layout import Layout, Pds4, Pds4Context
from .elements import MODEL_VERSION, Element, leaf, node

Span = tuple[np.datetime64 | None, np.datetime64 | None]

_TARGET_TYPES = {
    "Planet": "MERCURY VENUS EARTH MARS JUPITER SATURN URANUS NEPTUNE",
    "Satellite": "MOON PHOBOS DEIMOS IO EUROPA GANYMEDE CALLISTO TITAN ENCELADUS TRITON CHARON",
    "Dwarf Planet": "PLUTO CERES",
    "Sun": "SUN",
    "Plasma Stream": "SOLAR_WIND",
}


def find_target_type(name: str) -> str | None:
    word = re.sub(r"\s+", "_", name.strip().upper())
    if re.match(r"\d+P\b|C/\d", word):
        return "Comet"
    return next((kind for kind, names in _TARGET_TYPES.items() if word in names.split()), None)


def is_bundle_id(text: str) -> bool:
    return bool(re.fullmatch(r"urn(?::[a-z0-9._-]+){3}", text)) and len(text) <= 150


def identifier_part(name: str) -> str:
    return re.sub(r"[^a-z0-9._-]+", "_", name.lower())


def section_of(layout: Layout, *needs: str) -> Pds4:
    """Raises ValueError, naming the keys that the spec lacks.

    `needs` are those beyond the usual.
    """
    pds4 = layout.pds4 or Pds4("", "")
    given = {
        "investigation": pds4.investigation,
        "observing_system": pds4.observing_system,
        "target": pds4.target,
        "processing_level": pds4.processing_level,
        "citation": pds4.year and pds4.citation,
    }
    keys = ("investigation", "observing_system", "target", *needs)
    if lacking := [key for key in keys if not given[key]]:
        raise ValueError(
            f'PDS4 needs what the spec does not say; under "pds4" add {", ".join(lacking)}, '
            "and generate the codec again"
        )
    return pds4


def identification(kind: str, identifier: str, title: str, pds4: Pds4, *more: Element) -> Element:
    if len(identifier) + len(pds4.version) > 253:
        raise ValueError(f"the identifier {identifier} is longer than PDS4 allows")
    return node(
        "Identification_Area",
        leaf("logical_identifier", identifier),
        leaf("version_id", pds4.version),
        leaf("title", title),
        leaf("information_model_version", MODEL_VERSION),
        leaf("product_class", kind),
        *more,
    )


def context_area(
    tag: str, owner: str, pds4: Pds4, span: Span, targets: Iterable[Pds4Context]
) -> Element:
    """`owner` is how references name what refers: data, collection or bundle."""
    assert pds4.investigation
    mission = pds4.investigation
    # PDS4 wants every investigation to be referred to, registered or not.
    unregistered = f"urn:nasa:pds:placeholder:investigation:{identifier_part(mission.name)[:100]}"
    components = (
        _context("Observing_System_Component", each, each.id, _ROLES.get(each.type, "is_other"))
        for each in pds4.observing_system
    )
    summary = leaf("purpose", "Science"), leaf("processing_level", pds4.processing_level)
    return node(
        tag,
        node(
            "Time_Coordinates", _time("start_date_time", span[0]), _time("stop_date_time", span[1])
        ),
        node("Primary_Result_Summary", *summary) if pds4.processing_level else None,
        _context(
            "Investigation_Area", mission, mission.id or unregistered, f"{owner}_to_investigation"
        ),
        node(
            "Observing_System",
            leaf("name", ", ".join(e.name for e in pds4.observing_system)),
            *components,
        ),
        *(
            _context("Target_Identification", each, each.id, f"{owner}_to_target")
            for each in targets
        ),
    )


_ROLES = {
    "Host": "is_instrument_host",
    "Instrument": "is_instrument",
    "Telescope": "is_telescope",
    "Observatory": "is_facility",
}


def _context(tag: str, context: Pds4Context, identifier: str | None, role: str) -> Element:
    reference = node(
        "Internal_Reference", leaf("lid_reference", identifier), leaf("reference_type", role)
    )
    return node(
        tag,
        leaf("name", context.name),
        leaf("type", context.type),
        reference if identifier else None,
    )


def _time(tag: str, value: np.datetime64 | None) -> Element | None:
    if value is None:
        return Element(tag, {"xsi:nil": "true", "nilReason": "unknown"})
    return leaf(tag, f"{times.to_iso(value)[:26]}Z")  # PDS4 has at most six decimals
