"""A label may spell one value in several ways, and a spec chooses among them by revision."""

from dataclasses import replace

import pytest
from pdsgen.runtime import odl
from support import SMALL_SPEC, contents, generate, pdsgen, set_keyword, swapped

SPEC = """\
language: 1
package: spelled
product: {title: A synthetic product, format: {old: attached, new: detached}}
revisions: [{id: old}, {id: new}]
name:
  pattern: "P_{height}_{step}"
  parts:
    height: {format: I3, decimals: 1, signs: [U, D], example: -1.5}
    step: {format: I2, signs: [P, M], example: 4}
label:
  PDS_VERSION_ID: {constant: PDS3}
  EDITION: {constant: {old: A, new: B}}
  ^TABLE: {show_unit: true}
  ^SPARE: {show_unit: true}
  CLOCK: {format: F9.2, unit: s, show_unit: true, quoted_number: {old: false, new: true}}
  TURN: {type: integer, show_sign: true, default: 1}
  SPAN: {type: list, unit: nm, show_unit: true, unit_on_each: {old: false, new: true}}
  DEPTH: {type: real, default: UNK}
  SIZE: {object: SPARE, type: integer, constant: 0}
tables:
  TABLE:
    binary: true
    columns: [{name: COUNT, format: MSB_INTEGER*2}]
"""


@pytest.fixture(scope="module")
def codec(tmp_path_factory):
    return generate(SPEC, tmp_path_factory.mktemp("spelled"))


def create(codec, **changes):
    values = {"clock": 12.5, "span": (4.5, 9), "height": -1.5, "step": 4} | changes
    return codec.Product.create(codec.Table(count=[1, 2, 3]), **values)


def spellings(path):
    return {name: each.raw for name, each in odl.parse(path.read_bytes()).statements.items()}


def test_each_revision_writes_its_own_spellings(codec, tmp_path):
    new = create(codec)
    old_label = new.convert("old").write(tmp_path / "old")
    assert spellings(old_label).items() >= {
        ("CLOCK", "12.50 <s>"),
        ("TURN", "+1"),
        ("SPAN", "(4.5, 9) <nm>"),
        ("DEPTH", '"UNK"'),
        ("^SPARE", f"{old_label.stat().st_size + 1} <BYTES>"),
    }
    old = codec.read(old_label)
    assert (old.label.clock, old.label.span, old.findings) == (12.5, (4.5, 9), ())

    new_label = old.convert("new").write(tmp_path / "new")
    assert spellings(new_label).items() >= {
        ("CLOCK", '"12.50 <s>"'),
        ("SPAN", "(4.5 <nm>, 9 <nm>)"),
        ("^TABLE", '("P_D015_P04.TAB", 1 <BYTES>)'),
        ("^SPARE", '("P_D015_P04.TAB", 7 <BYTES>)'),
    }
    assert codec.read(new_label).label == new.label
    assert contents(new_label.parent) == contents(new.write(tmp_path / "direct").parent)


@pytest.mark.parametrize(
    ("name", "text"),
    [("CLOCK", '"12.5 <km>"'), ("CLOCK", '"1.2.5 <s>"'), ("SPAN", "(4 <nm>, 9 <m>)")],
)
def test_another_unit_or_no_number_is_not_read(codec, tmp_path, name, text):
    label = create(codec).write(tmp_path)
    set_keyword(label, name, text)
    with pytest.warns(codec.FormatWarning, match=name):
        assert getattr(codec.read(label).label, name.lower()) is None


def test_words_for_no_value_may_stand_beside_a_unit(codec, tmp_path):
    label = create(codec).write(tmp_path / "new")
    set_keyword(label, "CLOCK", '"N/A <s>"')
    set_keyword(label, "SPAN", '("N/A", 9 <nm>)')
    old = codec.read(codec.read(label).convert("old").write(tmp_path / "old"))
    again = codec.read(old.convert("new").write(tmp_path / "again"))
    assert (again.label.clock, again.label.span) == (None, ("N/A", 9))


def test_rows_that_lost_a_detached_label_say_so(codec, tmp_path):
    label = create(codec).write(tmp_path)
    label.unlink()
    with pytest.raises(codec.FormatError, match=f"{label.name}: no such file"):
        codec.read(label.with_suffix(".TAB"))


def test_a_list_that_shows_a_unit_takes_only_numbers(codec):
    with pytest.raises(ValueError, match="not a list of numbers in nm"):
        create(codec, span=("blue", 9))


@pytest.mark.parametrize("revision", ["old", "new"])
def test_an_empty_object_stays_at_the_end(codec, tmp_path, revision):
    product = codec.read(create(codec).convert(revision).write(tmp_path / "whole"))
    label = replace(product, table=product.table[:1]).write(tmp_path / "part")
    size = label.with_suffix(".TAB").stat().st_size
    assert f"{size + 1} <BYTES>" in spellings(label)["^SPARE"]
    assert [block.name for block in odl.parse(label.read_bytes()).blocks] == ["TABLE", "SPARE"]


def test_none_is_written_as_the_default_word(codec, tmp_path):
    product = codec.read(create(codec, depth=2.5).write(tmp_path / "known"))
    edited = replace(product, label=replace(product.label, depth=None))
    assert spellings(edited.write(tmp_path / "unknown"))["DEPTH"] == '"UNK"'
    for unknown in (edited, create(codec)):
        assert unknown.to_json()["label"]["depth"] == "UNK"
        assert codec.Product.from_json(unknown.to_json()).label.depth is None


@pytest.mark.parametrize(
    ("height", "step", "stem"),
    [(0.26, -7, "P_U003_M07"), (-99.9, 0, "P_D999_P00"), (-0.01, 99, "P_D000_P99")],
)
def test_a_name_holds_signs_and_decimals(codec, tmp_path, height, step, stem):
    label = create(codec, height=height, step=step).write(tmp_path)
    product = codec.read(label)
    assert (label.stem, product.name.height, product.name.step) == (stem, round(height, 1), step)
    assert product.convert("old").write(tmp_path / "old").stem == stem


@pytest.mark.parametrize("values", [{"height": 99.96}, {"height": "U1"}, {"step": 1.5}])
def test_a_name_refuses_what_it_cannot_hold(codec, values):
    with pytest.raises(ValueError, match=f"name {next(iter(values))}: the value"):
        create(codec, **values)


@pytest.mark.parametrize(
    ("addition", "message"),
    [
        ("  A: {show_sign: true}", 'A is not a number, so it cannot have "show_sign"'),
        ("  A: {type: list, unit_on_each: true}", 'must be a list with "show_unit"'),
        ("name: {pattern: '{a}', parts: {a: {decimals: 1}}}", "needs a format such as I3"),
        ("name: {pattern: '{a}', parts: {a: {format: I2, signs: [N, n]}}}", "two different"),
    ],
)
def test_a_key_that_cannot_apply_is_refused(tmp_path, addition, message):
    spec = tmp_path / "spec.yaml"
    spec.write_text(swapped(SMALL_SPEC, "tables:", f"{addition}\ntables:"))
    result = pdsgen("generate", spec, "--out", tmp_path / "out")
    assert result.status != 0 and message in result.err
