"""Goes through all the parts of two revisions of one spec, and gathers the forecasts for each."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from ...runtime.layout import Column, TableData, TableLayout
from ...spec.model import Member, Revision
from ..row_rules import list_added_rules
from . import outcomes
from .columns import TrialColumn, forecast_column
from .keywords import forecast_keyword, pair_changed_demands
from .outcomes import Forecast, list_refusals
from .trial_product import TrialProduct


def make_forecasts(old: Revision, new: Revision) -> tuple[Forecast, ...]:
    """Foretell how the old revision's programs and products fare in the new. Programs are first."""
    source = TrialProduct.of(old, is_target=False)
    target = TrialProduct.of(new, is_target=True)
    forecasts = list(_forecast_tables(source, target))
    reported = {forecast.subject for forecast in forecasts}
    for pair in pair_changed_demands(old.layout, new.layout):
        forecasts += forecast_keyword(pair, source, target)
    forecasts += _forecast_derived_values(source, target, reported)
    if old.layout.naming.thumbnail and not new.layout.naming.thumbnail:
        subject = Member("name", "thumbnail")
        forecasts.append(Forecast(subject, outcomes.PROGRAMS_MAY_FAIL, "there is no longer one"))

    of_programs = [forecast for forecast in forecasts if forecast.is_about_programs]
    of_convert = [forecast for forecast in forecasts if not forecast.is_about_programs]
    return (*of_programs, *of_convert)


def _forecast_tables(old: TrialProduct, new: TrialProduct) -> Iterator[Forecast]:
    for table in new.layout.tables:
        if table.name in old.tables:
            yield from _forecast_columns(table.name, old, new)
            for rule in list_added_rules(table.name, old.layout, new.layout):
                reason = "their rows may break this new rule"
                yield Forecast(Member(table.name, str(rule)), outcomes.PROGRAMS_MAY_WARN, reason)
        else:
            yield from _demand_values(Member(table.name, ""), f"give the table {table.attribute}")
    for table in old.layout.tables:
        if table.name not in new.tables:
            reason = f"leave out the table {table.attribute}"
            yield Forecast(Member(table.name, ""), outcomes.PROGRAMS_FAIL, reason)


def _forecast_columns(table_name: str, old: TrialProduct, new: TrialProduct) -> Iterator[Forecast]:
    old_table = old.layout.table(table_name)
    new_table = new.layout.table(table_name)
    for column in new_table.columns:
        if old_table.supplies(column):
            old_column = old_table.by_attribute[column.attribute]
            yield from forecast_column(
                TrialColumn(old.layout, old_table, old_column),
                TrialColumn(new.layout, new_table, column),
                sample=old.tables[table_name].arrays[old_column.name].flat[0],
            )
        else:
            yield from _demand_values(Member(table_name, column.name), _ask_for_column(column))
    for column in old_table.columns:
        if column.attribute not in new_table.by_attribute:
            reason = f"leave out {column.attribute}"
            yield Forecast(Member(table_name, column.name), outcomes.PROGRAMS_FAIL, reason)


def _ask_for_column(column: Column) -> str:
    values = f"{column.items} items" if column.items else "one value"
    return f"give {column.attribute}, with {values} in a row"


def _demand_values(subject: Member, reason: str) -> Iterator[Forecast]:
    yield Forecast(subject, outcomes.PROGRAMS_FAIL, reason)
    yield Forecast(subject, outcomes.CONVERT_NEEDS_VALUES, reason)


def _forecast_derived_values(
    old: TrialProduct, new: TrialProduct, reported: Collection[Member]
) -> Iterator[Forecast]:
    """Try the old rows as a whole, as a keyword that derives from them may break a rule or a mark.

    Nobody can give such a keyword, so trying the keywords one by one does not show this.
    """
    tables = {table.name: _mix_rows(table, old, new, reported) for table in new.layout.tables}
    with_old_rows = replace(new, tables=tables)
    subject = Member("product", "")
    for reason in list_refusals(TrialProduct.create, [with_old_rows]):
        yield Forecast(subject, outcomes.PROGRAMS_MAY_FAIL, reason)
    for reason in list_refusals(with_old_rows.convert, [old.create()]):
        yield Forecast(subject, outcomes.CONVERT_MAY_REFUSE, reason)


def _mix_rows(
    table: TableLayout, old: TrialProduct, new: TrialProduct, reported: Collection[Member]
) -> TableData:
    """Take the old sample's columns, but the new one's for any whose faults are reported."""
    new_data = new.tables[table.name]
    if table.name not in old.tables:
        return new_data
    old_data = old.tables[table.name]
    old_table = old.layout.table(table.name)
    rows = slice(min(len(old_data), len(new_data)))
    arrays = dict(new_data.take(rows).arrays)
    for column in table.columns:
        if Member(table.name, column.name) not in reported:
            old_name = old_table.by_attribute[column.attribute].name
            arrays[column.name] = old_data.arrays[old_name][rows]
    return TableData.of(table.by_name, arrays)
