"""What several pages tell of a table as a whole."""

from dataclasses import dataclass

from ...runtime.label import list_true_keywords
from ...runtime.layout import ENDING_NAMES, Column, TableLayout
from ...spec.errata import describe_defect
from ...spec.identifiers import class_name
from ...spec.model import Revision, Spec
from .. import wording
from ..history import History, trace_tables
from .phases import Phases, trace_detail


@dataclass
class RowShape:
    size: str
    """The size in words, such as "93 bytes"."""
    line_ending: str
    """The name of the line ending. It is empty for a binary table."""


@dataclass
class Defect:
    """What labels state wrongly of a column."""

    column_name: str
    stated: str
    actual: str


@dataclass
class TableSummary:
    layout: TableLayout
    """The table as `revision` has it."""
    revision: Revision
    """The newest revision that has the table."""
    when_present: str
    """The revisions that have the table, in words. It is empty if all do."""
    class_name: str
    row_shapes: Phases[RowShape]
    defects: list[Defect]

    @property
    def newest_row_shape(self) -> RowShape:
        return self.row_shapes[0].value

    @property
    def older_row_shapes(self) -> Phases[RowShape]:
        return self.row_shapes[1:]

    @property
    def sample_rows(self) -> list[str]:
        return self.revision.sample.rows[self.layout.name]


def summarise_tables(spec: Spec) -> list[TableSummary]:
    """Summarise every table that any revision has."""
    return [_summarise_table(spec, history) for history in trace_tables(spec)]


def _summarise_table(spec: Spec, history: History[TableLayout]) -> TableSummary:
    table = history.newest
    return TableSummary(
        layout=table,
        revision=spec.revision(history.newest_revision),
        when_present=history.when_present,
        class_name=class_name(table.attribute),
        row_shapes=trace_detail(history, _find_row_shape),
        defects=[find_defect(table, column) for column in table.columns if column.label_says],
    )


def _find_row_shape(table: TableLayout) -> RowShape:
    line_ending = ENDING_NAMES[table.line_ending] if table.encoding.is_text else ""
    return RowShape(wording.describe_row_size(table), line_ending)


def find_defect(table: TableLayout, column: Column) -> Defect:
    """Find what labels state of a column that has an erratum, and what is true of it."""
    stated, actual = describe_defect(column.label_says, list_true_keywords(table, column))
    return Defect(column.name, stated, actual)
