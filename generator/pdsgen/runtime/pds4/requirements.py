"""Checks that a spec says enough for a PDS4 label, and that a product is fit to have one."""

from collections.abc import Sequence

from ..base import filter_by_severity
from ..layout import FILL_KEYWORDS, Layout, Pds4
from ..reader import Contents

PRODUCT_KEYS = ("investigation", "observing_system", "target")
BUNDLE_KEYS = (*PRODUCT_KEYS, "processing_level", "citation")


def require_spec_keys(layout: Layout, keys: Sequence[str]) -> Pds4:
    """Return what the spec says under "pds4". Raises ValueError, naming the keys that it lacks."""
    pds4 = layout.pds4 or Pds4(title="", bundle="")
    is_given = {
        "investigation": bool(pds4.investigation),
        "observing_system": bool(pds4.observing_system),
        "target": bool(pds4.target),
        "processing_level": bool(pds4.processing_level),
        "citation": bool(pds4.year and pds4.citation),
    }
    if lacking := [key for key in keys if not is_given[key]]:
        raise ValueError(
            f'PDS4 needs what the spec does not say; under "pds4" add {", ".join(lacking)}, '
            "and generate the codec again"
        )
    return pds4


def refuse_damage(product: Contents) -> None:
    """Refuse a salvaged product, whose label would pass a damaged table off as a whole one."""
    if errors := filter_by_severity(product.findings, "error"):
        error = errors[0]
        raise ValueError(
            f"{error.location}: the product is damaged [{error.code}], which a PDS4 label would "
            'hide; to keep what was salvaged, write it with dialect="pds3" and label that copy'
        )


def refuse_other_units_or_fills(product: Contents) -> None:
    """Refuse a product whose label states a unit or a fill that differs from the spec's."""
    for finding in product.findings:
        if finding.code != "column-differs":
            continue
        if str(finding.found).startswith(("UNIT ", *FILL_KEYWORDS)):
            raise ValueError(
                f"{finding.column}: the label says {finding.found}, unlike the spec, so a PDS4 "
                "label from the spec might be wrong; correct the spec or the label"
            )
