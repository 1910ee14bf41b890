"""The start of a spec's `pds4` section, from what a label says."""

import re
from collections.abc import Mapping
from typing import Any

from ..runtime.label import NO_VALUE
from ..runtime.odl import Statement, as_label_text
from ..runtime.pds4 import find_target_type

# By the CODMAC level, which a data set's identifier holds after its instrument.
_LEVELS = {"1": "Telemetry", "2": "Raw", "3": "Calibrated", "4": "Derived", "5": "Derived"}
_TYPES = ("Asteroid", "Calibration", "Comet", "Dust", "Planet", "Ring", "Satellite", "Star", "Sun")


def pds4_entry(label: Mapping[str, Statement], title: str) -> dict[str, Any]:
    """A name that the label lacks is Unknown, and so plain to see in the spec."""

    def named(*keywords: str) -> str | None:
        values = (label[each].value for each in keywords if each in label)
        texts = (
            min(map(str, v), default="") if isinstance(v, tuple | frozenset) else v for v in values
        )
        return next(
            (
                as_label_text(e)
                for e in texts
                if isinstance(e, str) and e.upper() not in (*NO_VALUE, "")
            ),
            None,
        )

    host = named("INSTRUMENT_HOST_NAME", "SPACECRAFT_NAME", "INSTRUMENT_HOST_ID")
    target, stated = named("TARGET_NAME") or "Unknown", (named("TARGET_TYPE") or "").title()
    entry: dict[str, Any] = {
        "investigation": {"name": named("MISSION_NAME") or host or "Unknown", "type": "Mission"},
        "observing_system": [
            {"name": host or "Unknown", "type": "Host"},
            {"name": named("INSTRUMENT_NAME", "INSTRUMENT_ID") or "Unknown", "type": "Instrument"},
        ],
        "target": {
            "name": target,
            "type": find_target_type(target) or (stated if stated in _TYPES else "Astrophysical"),
        },
    }
    if level := re.search(r"-([1-5])-", named("DATA_SET_ID") or ""):
        entry["processing_level"] = _LEVELS[level[1]]
    if "PRODUCT_CREATION_TIME" in label and (
        year := re.match(r"[12]\d{3}", label["PRODUCT_CREATION_TIME"].text)
    ):
        entry["citation"] = {"year": int(year[0]), "description": title}
    return entry
