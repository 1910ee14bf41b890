"""Tables and products that are wide, old or incomplete go out and come back."""

import json

import jsonschema
import numpy as np
import pandas as pd
import pytest
from pdsgen.runtime.export import join_frames
from support import codec_command, edit, generate, output_of, pdsgen, set_keyword, spec_of

SPEC = """\
language: 1
package: gauge
product: {title: A synthetic gauge}
revisions: [{id: a}, {id: b}]
label:
  VERSION: {constant: {a: A, b: B}}
  MISSION: {constant: PROBE}
  IMAGE_NAME: {default: N/A}
  TARGET: {default: MOON}
  FIRST_CLOCK: {equals: {first: CLOCK}, format: F8.2}
tables:
  TABLE:
    binary: true
    separator: " "
    columns:
      - {name: CLOCK, format: IEEE_REAL*8}
      - name: HEAT
        format: MSB_INTEGER*2
        unit: K
        scale: {a: 0.5, b: 0.25}
        carry_over: stored_numbers
  EXTRA_TABLE:
    file: .EXT
    binary: true
    columns:
      - {name: LEVEL, format: {a: IEEE_REAL*4, b: MSB_INTEGER*2}}
      - {name: DEPTH, format: {a: IEEE_REAL*4, b: MSB_INTEGER*2}, unit: {a: m, b: mm}}
      - {name: BINS, format: MSB_INTEGER*2, items: 3, description: Counts.}
"""
pytestmark = pytest.mark.filterwarnings("ignore::pdsgen.runtime.FormatWarning")


@pytest.fixture(scope="module")
def gauge(tmp_path_factory):
    return generate(SPEC, tmp_path_factory.mktemp("gauge"))


def make_extra(gauge, **values):
    return gauge.ExtraTable(**{"level": [1], "depth": [2], "bins": [[1, 2, 3]]} | values)


def make(gauge, revision, **extra_values):
    table = gauge.Table(clock=[10.126, 11.0], heat=[100.0, 200.0])
    extra = make_extra(gauge, **extra_values)
    return gauge.Product.create(table, extra_table=extra, stem=revision.upper(), revision=revision)


class NeverCopied:
    def __deepcopy__(self, memo):
        raise AssertionError("the notes were copied")


def test_notes_are_not_copied_for_each_column(gauge):
    table = make_extra(gauge)
    frame = table.to_pandas()
    frame.attrs["mine"] = NeverCopied()
    assert gauge.ExtraTable.from_pandas(frame) == table
    joined = join_frames({"A": frame, "B": pd.DataFrame({"level": [5]})})
    assert joined.attrs["descriptions"]["bins[2]"] == "Counts."
    assert {"mine", "units", "descriptions"} <= frame.attrs.keys()


def test_a_table_of_no_revision_takes_the_type_of_an_older_one(gauge):
    assert make_extra(gauge).level.dtype == np.int64
    table = make_extra(gauge, level=[1.5])
    assert table[:1].to_pandas().level.tolist() == [1.5]
    assert make(gauge, "a", level=[1.5]).extra_table.level.tolist() == [1.5]
    with pytest.raises(ValueError, match="LEVEL"):
        make(gauge, "b", level=[1.5])


def test_values_that_need_an_older_unit_need_its_revision(gauge):
    with pytest.raises(ValueError, match=r"DEPTH: .* pass revision='a'"):
        make_extra(gauge, depth=[1.5])
    assert make_extra(gauge, depth=[1.5], revision="a").depth.tolist() == [1.5]


def test_json_stands_in_for_keywords_without_a_value(gauge, tmp_path):
    product = make(gauge, "b")
    label = product.write(tmp_path)
    edit(label, b"IMAGE_NAME", b"OTHER_NAME")
    edit(label, b"MISSION", b"MESSAGE")
    set_keyword(label, "FIRST_CLOCK", '"N/A"')
    data = gauge.read(label).to_json()
    schema = output_of(gauge, "json-schema") / "b" / "product.schema.json"
    jsonschema.validate(data, json.loads(schema.read_text()))
    assert data == product.to_json()
    assert gauge.Product.from_json(data) == product


def test_json_does_not_take_a_default_for_a_fact(gauge, tmp_path):
    label = make(gauge, "b").write(tmp_path)
    edit(label, b"TARGET", b"OTHERS")
    data = gauge.read(label).to_json()
    assert data["label"]["target"] is None
    with pytest.raises(ValueError, match="TARGET: it needs a value"):
        gauge.Product.from_json(data)


def test_an_export_names_the_tables_that_it_leaves_out(gauge, tmp_path):
    folder = tmp_path / "all"
    label = make(gauge, "a").write(folder)
    make(gauge, "b").write(folder)
    note = "leaves out EXTRA_TABLE; choose a table with --table"
    for arguments, count in [
        ([label], 1),
        ([label, "-o", tmp_path / "one.nc"], 1),
        ([folder], 1),
        ([folder, "-o", tmp_path / "each"], 1),
        ([label, "--table", "TABLE"], 0),
        ([label, "--format", "json"], 0),
    ]:
        done = codec_command("export", *arguments, codec=gauge)
        assert (done.status, done.err.count(note)) == (0, count), arguments
    assert note in pdsgen("read", label, "-o", tmp_path / "read.csv").err


@pytest.mark.parametrize(("revisions", "heat"), [("a", 100), ("ab", 50)])
def test_parquet_of_a_folder_states_the_revision_of_its_values(gauge, tmp_path, revisions, heat):
    folder = tmp_path / "all"
    for revision in revisions:
        make(gauge, revision).write(folder)
    for output in (tmp_path / "all.parquet", tmp_path / "each"):
        done = codec_command("export", folder, "--format", "parquet", "-o", output, codec=gauge)
        assert done.status == 0, done.err
    combined = pd.read_parquet(tmp_path / "all.parquet").drop(columns="product")
    for frame in (combined, pd.read_parquet(tmp_path / "each" / "A.parquet")):
        table = gauge.Table.from_pandas(frame)
        assert (table.revision, table.heat[0]) == (revisions[-1], heat)


def test_a_separator_in_a_binary_table_gets_a_warning(gauge, tmp_path):
    done = pdsgen("generate", spec_of(gauge), "--out", tmp_path)
    assert done.status == 0
    assert done.err.count('"separator" has no effect in a binary table') == 1
