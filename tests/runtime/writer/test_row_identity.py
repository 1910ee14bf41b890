"""A row keeps what its values do not show, whatever is done to its table."""

import pickle
import shutil
import tempfile
from dataclasses import fields, replace
from pathlib import Path

import kaguya_rs
import numpy as np
import pandas as pd
import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, precondition, rule, run_state_machine_as_test
from products import STEM, create, synthetic_product, synthetic_table
from support import codes, generate, put, toy

SPEC = """\
language: 1
package: tagged
product: {title: A synthetic product whose rows hold more than their values}
revisions: [{id: "1"}, {id: "2"}]
label:
  PDS_VERSION_ID: {constant: PDS3}
tables:
  TABLE:
    line_ending: {"1": CRLF, "2": LF}
    columns:
      - name: TIME
        format: {"1": "YYYY-MM-DDTHH:MM:SS.ss", "2": "YYYY-MM-DDTHH:MM:SS.ssss"}
      - {name: LEVEL, format: {"1": F5.1, "2": F7.1}, fill: -99.9, before: " ??? "}
      - {name: COUNT, format: I3}
"""
SECONDS = ["59.00", "59.50", "60.00", "60.25", "60.25", "60.50"]
# Some rows have the same values, and some cells are spelled as the codec would not spell them.
ROWS = [
    [f"2008-12-31T23:59:{second}", f"ID{n}", f"{n // 2:+5.1f}", f"{n // 3:03d}"]
    for n, second in enumerate(SECONDS)
]


@pytest.fixture(scope="module")
def tagged(tmp_path_factory):
    return generate(SPEC, tmp_path_factory.mktemp("tagged"))


def spelled(rows, revision="1"):
    return "".join(" ".join(row) + {"1": "\r\n", "2": "\n"}[revision] for row in rows).encode()


def stored(codec, folder):
    table = codec.Table(time=["2008-01-01"] * 6, level=[0] * 6, count=[0] * 6)
    label = codec.Product.create(table, stem="T", revision="1").write(folder)
    label.with_suffix(".TAB").write_bytes(spelled(ROWS))
    return codec.read(label)


def rows_of(product, folder):
    return product.write(folder).with_suffix(".TAB").read_bytes()


@pytest.mark.filterwarnings("ignore:.*digits-lost")
def test_random_work_on_a_product_agrees_with_a_plain_model_of_its_rows(tagged, tmp_path):
    class Work(RuleBasedStateMachine):
        def __init__(self):
            super().__init__()
            self.folder = Path(tempfile.mkdtemp(dir=tmp_path))
            self.product = stored(tagged, self.folder)
            # Each row: its cells as they were last read, and the values that it has now.
            self.rows = [(row, {"level": float(row[2]), "count": int(row[3])}) for row in ROWS]
            self.read_as = "1"

        def expected(self):
            revision, rows = self.product.revision, []
            for (time, tag, level, count), values in self.rows:
                width, now = {"1": 5, "2": 7}[revision], values["level"]
                if revision != self.read_as or float(level) != now:
                    level = f"{now:{width}.1f}"
                count = count if int(count) == values["count"] else f"{values['count']:3d}"
                rows.append([(time + "00")[: {"1": 22, "2": 24}[revision]], tag, level, count])
            return rows

        @precondition(lambda self: self.rows)
        @rule(
            at=st.integers(0, 99),
            name=st.sampled_from(["level", "count"]),
            n=st.integers(0, 3),
            in_place=st.booleans(),
        )
        def edit(self, at, name, n, in_place):
            at %= len(self.rows)
            values = self.product.table[name] if in_place else self.product.table[name].copy()
            values[at] = n
            if not in_place:
                self.put(replace(self.product.table, **{name: values}))
            self.rows[at] = self.rows[at][0], self.rows[at][1] | {name: n}

        @precondition(lambda self: self.rows)
        @rule(picks=st.lists(st.integers(0, 99), max_size=7))
        def select(self, picks):
            picks = [each % len(self.rows) for each in picks]
            self.put(self.product.table[np.array(picks, int)])
            self.rows = [self.rows[each] for each in picks]

        @rule(rows=st.slices(6))
        def cut(self, rows):
            self.put(self.product.table[rows])
            self.rows = self.rows[rows]

        @rule(revision=st.sampled_from("12"))
        def convert(self, revision):
            self.product = self.product.convert(revision)

        @rule()
        def pass_between_processes(self):
            self.product = pickle.loads(pickle.dumps(self.product))

        @rule(dialect=st.sampled_from([None, "native"]), read_again=st.booleans())
        def write(self, dialect, read_again):
            label = self.product.write(self.folder, overwrite=True, dialect=dialect)
            rows, revision = self.expected(), self.product.revision
            assert label.with_suffix(".TAB").read_bytes() == spelled(rows, revision)
            if read_again:
                self.product, self.read_as = tagged.read(label, revision=revision), revision
                self.rows = [(row, each) for row, (_, each) in zip(rows, self.rows, strict=True)]

        def put(self, table):
            self.product = replace(self.product, table=table)

        def teardown(self):
            self.write(None, read_again=False)
            shutil.rmtree(self.folder)

    run_state_machine_as_test(Work, settings=settings(stateful_step_count=12))


@pytest.mark.parametrize("way", ["replace", "in place", "pandas"])
def test_rows_that_were_sorted_column_by_column_are_recognised(tagged, tmp_path, way):
    product = stored(tagged, tmp_path / "in")
    # Values alone cannot tell row 5 from its twin, nor an edited row 3 from its neighbours.
    last, edited = (3, 0) if way == "pandas" else (5, 2)
    table, order = product.table[[0, 1, last]], [2, 1, 0]
    table.count[edited] = 7
    if way == "pandas":
        table = tagged.Table.from_pandas(table.to_pandas().iloc[order])
    elif way == "replace":
        table = replace(table, **{name.lower(): table[name][order] for name in table.columns})
    else:
        for name in table.columns:
            table[name][:] = table[name][order]
    rows = [ROWS[0], ROWS[1], ROWS[last]]
    rows[edited] = [*rows[edited][:3], "  7"]
    expected = spelled(rows[::-1])
    assert rows_of(replace(product, table=table), tmp_path / "out") == expected


def rebuilt(codec, product, **columns):
    return replace(product, table=codec.Table.from_pandas(product.to_pandas().assign(**columns)))


def test_a_table_that_is_built_anew_with_the_same_values_is_unchanged(tagged, tmp_path):
    product = stored(tagged, tmp_path / "in")
    assert rows_of(rebuilt(tagged, product), tmp_path / "out") == spelled(ROWS)


def test_unrelated_rows_are_new_and_the_loss_is_reported(tagged, tmp_path):
    product = rebuilt(tagged, stored(tagged, tmp_path / "in"), level=9.5, count=range(10, 16))
    with pytest.warns(tagged.FormatWarning, match=r"row 1: 6 row\(s\) are not recog.*bytes-lost"):
        rows = rows_of(product, tmp_path / "out")
    assert b"ID" not in rows and b":60." not in rows


def test_a_row_that_is_as_close_to_two_stored_ones_is_new(tagged, tmp_path):
    product = rebuilt(tagged, stored(tagged, tmp_path / "in"), count=[7, 0, 0, 1, 1, 1])
    with pytest.warns(tagged.FormatWarning, match=r"row 5: 2 row\(s\) are not recognised"):
        rows = rows_of(product, tmp_path / "out").splitlines()
    assert [row[23:26] for row in rows] == [b"ID0", b"ID1", b"ID2", b"ID3", b"   ", b"   "]


def test_an_added_row_takes_nothing_from_the_row_that_it_resembles(tmp_path):
    tagged_rows = ["ID1  1  1.0", "ID2  2  2.0"]
    columns = [("N", 1, 2, "DATA_TYPE = ASCII_INTEGER"), ("X", 4, 4, "DATA_TYPE = ASCII_REAL")]
    codec, label = toy(tmp_path, columns, tagged_rows, prefix=4)
    longer = replace(codec.read(label), table=codec.Table(n=[1, 2, 3], x=[1.0, 2.0, 2.0]))
    rows = rows_of(longer, tmp_path / "out").decode().splitlines()  # and with no warning
    assert rows[:2] == tagged_rows and rows[2].split() == ["3", "2.0"]


def test_new_rows_raise_no_warning_where_stored_ones_hold_only_values(label, tmp_path):
    product = replace(kaguya_rs.read(label), table=synthetic_table(30))
    product.table.altitude[:] += 1
    product.table.electron_column_density[:] = 1
    assert len(kaguya_rs.read(product.write(tmp_path / "out")).table) == 30


def test_rows_bring_their_bytes_to_another_product(tagged, tmp_path):
    table = stored(tagged, tmp_path / "in").table[2:4]
    made = tagged.Product.create(table, stem="NEW", revision="1")
    assert rows_of(made, tmp_path / "new") == spelled(ROWS[2:4])
    other = tagged.read(made.write(tmp_path / "other"))
    moved = replace(other, table=stored(tagged, tmp_path / "again").table[4:])
    assert rows_of(moved, tmp_path / "moved") == spelled(ROWS[4:])


def test_what_a_table_remembers_is_not_among_its_fields():
    assert [each.name for each in fields(kaguya_rs.Table)][:3] == ["revision", "raw", "time"]


def test_values_typed_beside_a_damaged_gap_read_back(table_file, tmp_path):
    put(table_file, 3, 44, b"7")
    with pytest.warns(kaguya_rs.FormatWarning):
        product = kaguya_rs.read(table_file, salvage=True)
    product.table.altitude[2] = 100
    row = rows_of(product, tmp_path / "out").splitlines()[2]
    assert row[35:50] == b"  100.00 999.99"  # the doubtful longitude stays missing


@pytest.mark.parametrize("change", ["edit", "selection", "dialect"])
def test_a_write_says_when_it_hides_lost_rows(table_file, tmp_path, change):
    table_file.write_bytes(table_file.read_bytes()[: 10 * 93 + 40])
    with pytest.warns(kaguya_rs.FormatWarning):
        product = kaguya_rs.read(table_file, salvage=True)
    product.table.altitude[2] += change == "edit"
    product = replace(product, table=product.table[change == "selection" :])
    with pytest.warns(kaguya_rs.FormatWarning, match="ROWS = 20.*rows-dropped"):
        product.write(tmp_path / "out", dialect="native" if change == "dialect" else None)


def test_a_removed_catalog_and_thumbnail_stay_removed(tmp_path):
    label = synthetic_product(thumbnail=b"\xff\xd8").write(tmp_path)
    bare = replace(kaguya_rs.read(label), catalog=None, thumbnail=None)
    packed = bare.convert("2.2").write(tmp_path / "packed" / f"{STEM}.SL2")
    assert codes(packed) == codes(bare.write(tmp_path, overwrite=True)) == ["catalog-missing"]
    assert sorted(path.suffix for path in tmp_path.glob("RS*")) == [".LBL", ".TAB"]


@pytest.mark.parametrize("kind", [str, np.datetime64])
def test_a_time_never_wraps_round(kind):
    given = [kind("2300-01-01T00:00:00.000"), kind("2007-01-01T00:00:00.123456789")]
    assert str(replace(synthetic_table(2), time=given).time[0]) == "2300-01-01T00:00:00.000"


BIG = 2**53 + 1


@pytest.mark.parametrize(
    "given",
    [pd.Series([BIG, None], dtype="Int64"), pd.array([BIG, None]), [BIG, np.nan], [BIG, pd.NA]],
    ids=["series", "array", "nan", "na"],
)
def test_a_large_integer_beside_a_missing_one_keeps_its_digits(tmp_path, given):
    column = "X", 1, 17, 'DATA_TYPE = ASCII_INTEGER; FORMAT = "I17"; MISSING_CONSTANT = -1'
    codec, _ = toy(tmp_path, [column], [f"{5:17}", f"{-1:17}"])
    table = codec.Table(x=given)
    assert table.x.tolist() == codec.Table.from_pandas(table.to_pandas()).x.tolist() == [BIG, None]
    assert table.to_xarray()["x"].isnull().values.tolist() == [False, True]
    assert table.to_xarray()["x"].values[0] == BIG


def test_another_packages_table_is_named(tagged, tmp_path):
    with pytest.raises(TypeError, match=rf"a kaguya_rs.Table, not a {tagged.__name__}.Table"):
        create(stored(tagged, tmp_path).table)
