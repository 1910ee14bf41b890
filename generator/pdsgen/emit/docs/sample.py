"""What the examples on several pages take from the newest revision's synthetic product."""

from ...runtime.export import choose_panels
from ...runtime.layout import Column
from ...spec.model import Spec


def get_label_name(spec: Spec) -> str:
    label_name, *_ = spec.newest.sample.files
    return label_name


def choose_example_column(spec: Spec) -> Column:
    """Choose the main table's first plotted column, or else its very first."""
    layout = spec.newest.layout
    main_table = layout.tables[0]
    for panel in choose_panels(layout):
        if panel.table == main_table.name:
            return main_table.by_name[panel.y]
    return main_table.columns[0]
