"""Imports the products of one data set, and tries the new spec on them before it is written."""

import re
from collections.abc import Sequence
from pathlib import Path

from ..runtime.base import escape_unprintable
from ..runtime.layout import Layout
from ..spec.load import parse_spec
from ..spec.problems import SpecError
from .entries import write_spec
from .product_tables import import_tables
from .remarks import list_remarks
from .survey import Survey, survey_product

_PLACE_IN_SPEC = re.compile(r"^.*?:\d+:\d+: ", re.MULTILINE)  # such as "index.yaml:12:5: "


def import_products(labels: Sequence[Path], package: str, output: Path) -> tuple[str, list[str]]:
    """Return the spec's text, and what the user should know. Raises ValueError with the cause."""
    surveys = [survey_product(path) for path in labels]
    _refuse_different_tables(surveys)
    tables = import_tables(surveys)
    text = write_spec(package, surveys, tables)
    layout = _load_new_spec(text, output, labels[0])
    return text, list_remarks(surveys, tables, layout)


def _refuse_different_tables(surveys: Sequence[Survey]) -> None:
    first = surveys[0]
    for other in surveys:
        if other.tables.keys() != first.tables.keys():
            cause = f"its tables are not those of {first.label.location}; import each on its own"
            raise ValueError(escape_unprintable(f"{other.label.location}: {cause}"))


def _load_new_spec(text: str, output: Path, label: Path) -> Layout:
    try:
        return parse_spec(text.encode(), output).newest.layout
    except SpecError as error:
        # The spec will not be written, so its line numbers would tell the user nothing.
        causes = _PLACE_IN_SPEC.sub("  ", str(error))
        raise ValueError(f"{label}: no spec can describe this product:\n{causes}") from None
