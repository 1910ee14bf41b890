"""The keywords by which a label says what product it is."""

from ..layout import Keyword, Layout
from .names import normalize_name

KIND_KEYWORDS = {"PRODUCT_ID", "PRODUCT_SET_ID", "STANDARD_DATA_PRODUCT_ID"}
"""If a spec fixes one of these, it tells one kind of product from the others of its data set."""
IDENTIFYING_KEYWORDS = KIND_KEYWORDS | {"DATA_SET_ID", "INSTRUMENT_ID", "PRODUCT_TYPE"}


def list_fixed_identifiers(layout: Layout) -> list[Keyword]:
    """List the identifying keywords for which a layout allows only certain values."""
    identifiers = []
    for keyword in layout.label:
        is_fixed = keyword.constant is not None or bool(keyword.one_of)
        if is_fixed and keyword.name.upper() in IDENTIFYING_KEYWORDS:
            identifiers.append(keyword)
    return identifiers


def list_allowed_texts(keyword: Keyword) -> list[str]:
    """List the values that a label may give a fixed keyword, as `normalize_name` spells them."""
    values = (keyword.constant, *keyword.one_of, *keyword.label_says)
    return [normalize_name(str(value)) for value in values if value is not None]
