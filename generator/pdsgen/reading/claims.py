"""Decides which codec's spec, if any, claims a label.

A revision claims a label if they agree on the keywords that identify a product, and on the tables.
A data set may hold many kinds of table, so its id says little, and the label must have just the
revision's tables and columns. Where a keyword or the file's name tells the very kind of product,
most of the columns will do. A damaged product then still goes to its codec, which reports the harm.

An archive may give its products another data set's id. So a keyword may differ if all else agrees:
the keyword for the kind of product, the file's name, and every table and column.
"""

from collections.abc import Mapping, Sequence

from ..runtime.base import Finding, frozen, make_finding, quote
from ..runtime.label import (
    KIND_KEYWORDS,
    LabelObject,
    find_objects,
    flatten_table,
    gather_label_statements,
    list_allowed_texts,
    list_fixed_identifiers,
    normalize_name,
)
from ..runtime.layout import Keyword, Layout, TableLayout
from ..runtime.odl import Statement
from ..runtime.reader import FormatFiles, Source, parse_label_file
from .installed import InstalledCodec, InstalledCodecs


@frozen
class _Fit:
    """How a label fits one revision."""

    shared_keywords: frozenset[str]
    """The identifying keywords whose values are the spec's."""
    objection: str | None
    """Why the revision does not claim the label, or None if it does."""


def choose_codec(
    source: Source, codecs: InstalledCodecs
) -> tuple[InstalledCodec | None, list[Finding]]:
    """Choose the codec that claims a label. The findings tell of any other that came close."""
    label = _Label(source)
    file = source.label.location
    claimants = []
    shared_counts = {}
    near_misses = []
    for codec in codecs.load(lambda identity: identity.may_fit(label.document)):
        is_named_by_rule = codec.is_named_by_rule(source.label.name)
        fits = [label.compare(layout, is_named_by_rule) for layout in codec.layouts]
        claims = [fit for fit in fits if fit.objection is None]
        closest = max(claims or fits, key=lambda fit: len(fit.shared_keywords))
        if claims:
            claimants.append(codec)
            shared_counts[codec.package] = len(closest.shared_keywords)
        elif closest.shared_keywords & {"DATA_SET_ID", *KIND_KEYWORDS}:
            detail = f"the codec {codec.package} was not used, as {closest.objection}"
            near_misses.append(make_finding("codec-passed-over", file, detail))

    if not claimants:
        return None, near_misses
    chosen = min(claimants, key=lambda codec: (-shared_counts[codec.package], codec.package))
    if len(claimants) == 1:
        return chosen, []
    detail = (
        f"the codecs {', '.join(shared_counts)} claim this label. {chosen.package} read it, by the "
        "rule that the spec which fixes the most identifying keywords wins, and then the first in "
        "the alphabet. To use another, call its own read"
    )
    return chosen, [make_finding("codec-ambiguous", file, detail)]


class _Label:
    """A label, parsed once for all the layouts that it is compared with."""

    def __init__(self, source: Source) -> None:
        self.document = parse_label_file(source.label)
        self._format_files = FormatFiles(source)

    def compare(self, layout: Layout, is_named_by_rule: bool) -> _Fit:
        objects = find_objects(self.document, layout.tables)
        statements = gather_label_statements(self.document, objects, layout)
        fixed = list_fixed_identifiers(layout)
        shared, differing = _compare_keywords(fixed, statements)
        is_identified = bool(shared) or is_named_by_rule
        has_kind_keyword = bool(shared & KIND_KEYWORDS)

        may_be_relabelled = has_kind_keyword and is_named_by_rule
        if differing and not may_be_relabelled:
            return _Fit(shared, f"{differing[0].name} is {quote(differing[0].text)}")
        if fixed and not is_identified:
            return _Fit(shared, "the label does not say what product it is")
        for table in layout.tables:
            if table.name not in objects:
                return _Fit(shared, f"the label has no {table.name}")

        columns = self._name_stated_columns(objects, layout)
        if not columns and not is_identified:
            return _Fit(shared, "the label lists no columns")
        name_tells_kind = bool(fixed) and is_named_by_rule
        is_kind_known = has_kind_keyword or name_tells_kind
        if is_kind_known and not differing:
            return _Fit(shared, _describe_foreign_columns(layout, columns))
        return _Fit(shared, _describe_any_difference(layout, columns))

    def _name_stated_columns(
        self, objects: Mapping[str, LabelObject], layout: Layout
    ) -> dict[str, set[str]]:
        """Name the columns of each object that lists any."""
        binary_tables = {table.name for table in layout.tables if table.is_binary}
        columns = {}
        for name, label_object in objects.items():
            is_binary = name in binary_tables
            stated = flatten_table(label_object.block, self._format_files.include, is_binary)
            if stated.columns:
                columns[name] = {normalize_name(column.name) for column in stated.columns}
        return columns


def _compare_keywords(
    keywords: Sequence[Keyword], statements: Mapping[str, Statement]
) -> tuple[frozenset[str], list[Statement]]:
    """Return the keywords that have an allowed value, and the statements that give another."""
    shared = set()
    differing = []
    for keyword in keywords:
        statement = statements.get(keyword.key)
        if statement is None or not statement.raw:
            continue
        if normalize_name(statement.text) in list_allowed_texts(keyword):
            shared.add(keyword.name.upper())
        else:
            differing.append(statement)
    return frozenset(shared), differing


def _describe_foreign_columns(layout: Layout, columns: Mapping[str, set[str]]) -> str | None:
    for table in layout.tables:
        stated = columns.get(table.name, set())
        if len(stated & _name_columns(table)) < len(stated) / 2:
            return f"most columns of {table.name} are not its spec's"
    return None


def _describe_any_difference(layout: Layout, columns: Mapping[str, set[str]]) -> str | None:
    tables = {table.name: table for table in layout.tables}
    for name, stated in columns.items():
        if name not in tables:
            return f"its spec has no {name}"
        ignored = {normalize_name(column) for column in tables[name].ignored}
        if stated - ignored != _name_columns(tables[name]) - ignored:
            return f"the columns of {name} are not its spec's"
    return None


def _name_columns(table: TableLayout) -> set[str]:
    """Name a table's columns as its labels do."""
    names = set(table.ignored)
    for column in table.columns:
        name_in_labels = dict(column.label_says).get("NAME", column.name)
        names.add(str(name_in_labels))
    return {normalize_name(name) for name in names}
