"""What PDS4 makes of a revision's sample product, for the generated docs and tests."""

from typing import NamedTuple

from ..runtime.pds4 import build_product_label
from ..runtime.writer import write_product
from ..spec.model import Revision


class SampleLabel(NamedTuple):
    """The PDS4 label of a sample product, or else the reason why it can have none."""

    text: str = ""
    refusal: str = ""


def build_sample_label(revision: Revision) -> SampleLabel:
    product = revision.sample.contents
    try:
        label = build_product_label(product, write_product(product))
    except ValueError as error:
        return SampleLabel(refusal=str(error))
    return SampleLabel(text=label.content.decode())
