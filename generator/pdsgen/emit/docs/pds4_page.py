"""The data of the page about PDS4 labels."""

from dataclasses import dataclass

from ...spec.model import Spec
from ..sample import build_sample_label, get_label_name


@dataclass
class Pds4Page:
    label_name: str
    """The name of the sample's PDS3 label."""
    pds4_lines: list[str]
    """The lines of its PDS4 label."""
    refusal: str
    """Why it can have no PDS4 label, if that is so."""


def gather_pds4_page(spec: Spec) -> Pds4Page:
    pds4_label = build_sample_label(spec.newest)
    return Pds4Page(get_label_name(spec.newest), pds4_label.text.splitlines(), pds4_label.refusal)
