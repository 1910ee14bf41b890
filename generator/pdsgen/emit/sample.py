"""What the generated code, docs and tests take from a revision's synthetic sample product."""

from typing import NamedTuple

from ..runtime.export import choose_panels
from ..runtime.layout import Column
from ..runtime.pds4 import build_product_label
from ..runtime.writer import write_product
from ..spec.model import Revision, Spec


def get_label_name(revision: Revision) -> str:
    """Return the name of the sample's PDS3 label, which is the first of its files."""
    label_name, *_other_names = revision.sample.files
    return label_name


def choose_example_column(spec: Spec) -> Column:
    """Choose the main table's first plotted column, or else its very first."""
    layout = spec.newest.layout
    main_table = layout.tables[0]
    for panel in choose_panels(layout):
        if panel.table == main_table.name:
            return main_table.by_name[panel.y]
    return main_table.columns[0]


class SampleLabel(NamedTuple):
    """The PDS4 label of a sample product, or else the reason why it can have none."""

    text: str = ""
    refusal: str = ""


def build_sample_label(revision: Revision) -> SampleLabel:
    """Build the PDS4 label of a revision's sample product."""
    product = revision.sample.contents
    try:
        label = build_product_label(product, write_product(product))
    except ValueError as error:
        return SampleLabel(refusal=str(error))
    return SampleLabel(text=label.content.decode())
