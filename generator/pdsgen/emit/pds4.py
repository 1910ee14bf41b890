"""What PDS4 makes of a revision's sample product, for the generated docs and tests."""

from ..runtime.pds4 import build_product_label
from ..runtime.writer import write_product
from ..spec.model import Revision


def sample_label(revision: Revision) -> tuple[str, str]:
    """The sample's PDS4 label, or else the reason why it can have none."""
    product = revision.sample.contents
    try:
        return build_product_label(product, write_product(product))[0].decode(), ""
    except ValueError as error:
        return "", str(error)
