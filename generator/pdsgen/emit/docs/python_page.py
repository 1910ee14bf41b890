"""The data of the page about the Python package."""

from dataclasses import dataclass, replace

from ...runtime.layout import Keyword
from ...spec.model import Spec
from .. import wording
from ..history import History
from ..literals import spell_value
from ..python import list_create_arguments
from ..sample import choose_example_column
from ..tests import build_create_call
from .tables import TableSummary, summarise_tables


@dataclass
class ArgumentEntry:
    """A keyword's line in the table of what `Product.create` takes."""

    name: str
    kind: str
    description: str
    default: str
    changes: str
    """How the keyword differs in other revisions, in sentences."""


@dataclass
class PythonPage:
    tables: list[TableSummary]
    example_column: str
    create_call: str
    """The source of the call that makes the sample product."""
    arguments: list[ArgumentEntry]

    @property
    def main_table(self) -> TableSummary:
        return self.tables[0]


def gather_python_page(spec: Spec) -> PythonPage:
    return PythonPage(
        tables=summarise_tables(spec),
        example_column=choose_example_column(spec).attribute,
        create_call=_spell_create_call(spec),
        arguments=[_gather_argument(argument.history) for argument in list_create_arguments(spec)],
    )


def _spell_create_call(spec: Spec) -> str:
    call = build_create_call(spec, spec.newest)
    keywords = dict(call.keywords)
    del keywords["revision"]  # the newest is the default
    return spell_value(replace(call, keywords=keywords), beside=len("product = "))


def _gather_argument(history: History[Keyword]) -> ArgumentEntry:
    keyword = history.newest
    return ArgumentEntry(
        name=keyword.attribute,
        kind=keyword.type,
        description=wording.describe_keyword(keyword),
        default=wording.describe_default(keyword),
        changes=history.changes,
    )
