"""The start of a spec's `pds4` entry, from what a label says."""

import re
from collections.abc import Mapping

from ...runtime.label import NO_VALUE
from ...runtime.layout import TARGET_TYPES, find_target_type
from ...runtime.odl import Statement, as_label_text
from .entry import Entry

_UNKNOWN = "Unknown"
"""Stands for a name that the label lacks, and is plain to see in the spec."""
_CODMAC_LEVEL = re.compile(r"-(?P<level>[1-5])-")  # a data set's ID has it after the instrument
_PROCESSING_LEVELS = {
    "1": "Telemetry",
    "2": "Raw",
    "3": "Calibrated",
    "4": "Derived",
    "5": "Derived",
}
_TARGET_TYPES = {target_type.upper(): target_type for target_type in TARGET_TYPES} | {
    "SUN": "Star",
    "TRANS-NEPTUNIAN OBJ": "Trans-Neptunian Object",
}
"""PDS4's types of target, by the words that PDS3 has for them."""
_YEAR = re.compile(r"[12]\d{3}")


def make_pds4_entry(label: Mapping[str, Statement], title: str) -> Entry:
    host = _find_name(label, "INSTRUMENT_HOST_NAME", "SPACECRAFT_NAME", "INSTRUMENT_HOST_ID")
    host = host or _UNKNOWN
    mission = _find_name(label, "MISSION_NAME") or host
    instrument = _find_name(label, "INSTRUMENT_NAME", "INSTRUMENT_ID") or _UNKNOWN
    target = _find_name(label, "TARGET_NAME") or _UNKNOWN

    entry: Entry = {
        "investigation": {"name": mission, "type": "Mission"},
        "observing_system": [
            {"name": host, "type": "Host"},
            {"name": instrument, "type": "Instrument"},
        ],
        "target": {"name": target, "type": _guess_target_type(label, target)},
    }
    if codmac := _CODMAC_LEVEL.search(_find_name(label, "DATA_SET_ID")):
        entry["processing_level"] = _PROCESSING_LEVELS[codmac["level"]]
    if year := _find_creation_year(label):
        entry["citation"] = {"year": year, "description": title}
    return entry


def _find_name(label: Mapping[str, Statement], *keywords: str) -> str:
    """Return the text of the first keyword that has any. Of a list, take the first by alphabet."""
    for keyword in keywords:
        if keyword not in label:
            continue
        value = label[keyword].value
        if isinstance(value, tuple | frozenset):
            value = min(map(str, value), default="")
        if isinstance(value, str) and value and value.upper() not in NO_VALUE:
            return as_label_text(value)
    return ""


def _guess_target_type(label: Mapping[str, Statement], target: str) -> str:
    if known_type := find_target_type(target):
        return known_type
    stated_type = _find_name(label, "TARGET_TYPE").upper().replace("_", " ")
    return _TARGET_TYPES.get(stated_type, "Astrophysical")


def _find_creation_year(label: Mapping[str, Statement]) -> int | None:
    statement = label.get("PRODUCT_CREATION_TIME")
    year = _YEAR.match(statement.text) if statement else None
    return int(year.group()) if year else None
