"""What a spec can say of a conversion: `carry_over`, `unit_offset` and `recode`."""

import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pdsgen.runtime.layout import convert_array, differs_in_meaning, find_conversion
from pdsgen.spec.load import parse_spec
from pdsgen.spec.problems import SpecError
from support import codec_command, generate, output_of

SPEC = """\
language: 1
package: keys
product: {{title: A synthetic product}}
revisions: [{{id: a}}, {{id: b}}, {{id: c}}]
label: {{{label}}}
tables:
  TABLE:
    binary: true
    columns:
"""
COUNTS = "format: MSB_INTEGER*2"
CALIBRATED = f"{COUNTS}, unit: {{b: K}}, scale: {{b: 0.3}}, offset: {{b: 200}}"
FIRST_X = "FIRST_X: {equals: {first: X}}"
MERGED = (
    f"{COUNTS}, codes: {{a: {{0: idle, 1: warm, 2: hot}}, b: {{0: rest, 1: warm}}}}, "
    "recode: {0: 0, 2: 1}"
)


def spell_spec(label="", **columns):
    lines = [f"      - {{name: {name.upper()}, {keys}}}\n" for name, keys in columns.items()]
    return SPEC.format(label=label) + "".join(lines)


def load(keys):
    return parse_spec(spell_spec(x=keys).encode(), Path("s.yaml"))


def convert(keys, way, values):
    """Convert values from one revision to another, which `way` names as in "ab"."""
    spec = load(keys)
    old, new = (spec.revision(id).layout.tables[0].columns[0] for id in way)
    return convert_array(old, new, np.array(values)).tolist()


def write(codec, folder, revision, **columns):
    table = codec.Table(revision=revision, **columns)
    return codec.Product.create(table, stem=revision.upper(), revision=revision).write(folder)


@pytest.fixture(scope="module")
def decided(tmp_path_factory):
    """Counts gain a calibration in b, which c corrects. A flag's codes merge in b."""
    keys = (
        f"{COUNTS}, fill: -1, unit: {{b: K}}, scale: {{b: 0.3, c: 0.7}}, "
        "offset: {b: 200, c: -199.1}, carry_over: {b: stored_numbers, c: stored_numbers}"
    )
    label = "GAIN: {type: real, default: 2, unit: {a: DN, b: V}, unit_factor: 3, unit_offset: -1}"
    return generate(spell_spec(label, x=keys, mode=MERGED), tmp_path_factory.mktemp("decided"))


def test_one_stored_number_is_one_value_in_a_frame(decided, tmp_path):
    counts = np.arange(3000)
    modes = counts % 2
    write(decided, tmp_path / "in", "a", x=counts, mode=modes)
    write(decided, tmp_path / "in", "b", x=counts * 0.3 + 200, mode=modes)
    write(decided, tmp_path / "in", "c", x=counts * 0.7 - 199.1, mode=modes)
    expected = (counts * 0.7 - 199.1).tolist() * 3
    assert decided.Archive(tmp_path / "in").to_pandas().x.tolist() == expected

    result = codec_command("export", tmp_path / "in", "-o", tmp_path / "x.parquet", codec=decided)
    assert result.status == 0, result.err
    assert pd.read_parquet(tmp_path / "x.parquet").x.tolist() == expected


@pytest.mark.parametrize("raw", [False, True])
def test_stored_numbers_stay_in_every_direction_without_a_warning(decided, tmp_path, raw):
    path = write(decided, tmp_path, "a", x=[0, 1001, None, 32767], mode=[0] * 4)
    stored = path.with_suffix(".TAB").read_bytes()
    for revision in "bcacba":
        with warnings.catch_warnings(action="error"):
            converted = decided.read(path, raw=raw).convert(revision)
        path = converted.write(tmp_path / revision, overwrite=True)
        assert path.with_suffix(".TAB").read_bytes() == stored


def test_a_keyword_takes_the_stated_offset_both_ways(decided, tmp_path):
    new = decided.read(write(decided, tmp_path, "a", x=[1], mode=[0])).convert("b")
    assert new.label.gain == 5
    assert new.convert("a").label.gain == 2


def test_a_product_takes_merged_codes_but_does_not_give_them_back(decided, tmp_path):
    new = decided.read(write(decided, tmp_path, "a", x=[1, 2, 3], mode=[0, 1, 2])).convert("b")
    assert new.table.mode.tolist() == [0, 1, 1]
    with pytest.raises(ValueError, match=r"MODE holds 1 \(warm\), .* 1 \(warm\) or 2 \(hot\)"):
        new.convert("a")


def test_a_folder_of_old_products_keeps_its_own_codes(tmp_path):
    codec = generate(spell_spec(mode=MERGED), tmp_path)
    write(codec, tmp_path / "in", "a", mode=[0, 1, 2])
    codec_command("export", tmp_path / "in", "-o", tmp_path / "all.csv", codec=codec)
    assert pd.read_csv(tmp_path / "all.csv")["mode"].tolist() == [0, 1, 2]


def test_an_index_converts_a_first_value_as_its_column(tmp_path):
    keys = f"{CALIBRATED}, carry_over: stored_numbers"
    codec = generate(spell_spec(FIRST_X, x=keys), tmp_path)
    write(codec, tmp_path / "in", "a", x=[1000])
    write(codec, tmp_path / "in", "b", x=[500.0])
    codec_command("index", tmp_path / "in", "-o", tmp_path / "index.csv", codec=codec)
    assert pd.read_csv(tmp_path / "index.csv").first_x.tolist() == [500, 500]
    assert len(codec.Archive(tmp_path / "in").select(first_x=500)) == 2


def test_the_docs_show_the_keys(decided):
    page = (output_of(decided, "docs") / "columns.md").read_text()
    assert "- **From revision a to b:** a value times 0.3, plus 200\n" in page
    assert "**Carried over:** the stored numbers" in page
    assert "idle became rest, hot became warm (in b)\n" in page


def test_an_undecided_calibration_is_refused_wherever_revisions_meet(tmp_path):
    codec = generate(spell_spec(FIRST_X, x=CALIBRATED, y=COUNTS), tmp_path)
    folder = tmp_path / "in"
    old = codec.read(write(codec, folder, "a", x=[1000], y=[1]))
    assert codec.Archive(folder).to_pandas().x.tolist() == [1000]

    write(codec, folder, "b", x=[500.0], y=[2])
    message = "X gains or loses a calibration in revision b, .*carry_over"
    with pytest.raises(ValueError, match=message):
        old.convert("b")
    with pytest.raises(ValueError, match=message):
        codec.Archive(folder).to_pandas()
    assert codec.Archive(folder).to_pandas(columns=["y"]).y.tolist() == [1, 2]
    for command in ("export", "index"):
        result = codec_command(command, folder, "-o", tmp_path / "all.csv", codec=codec)
        assert result.status == 1
        assert "carry_over" in result.err


@pytest.mark.parametrize(
    ("keys", "warning"),
    [
        (CALIBRATED, "X gains a calibration in revision b"),
        (f"{COUNTS}, unit: {{a: K, c: null}}, offset: {{a: 5, c: 0}}", "X loses a calibration"),
    ],
)
def test_a_spec_that_leaves_a_doubt_gets_a_warning(keys, warning):
    (given,) = load(keys).warnings
    assert given.startswith("s.yaml:10:")
    assert warning in given


@pytest.mark.parametrize(
    ("keys", "way", "old", "new"),
    [
        (f"{CALIBRATED}, carry_over: values", "ab", 500, 500),
        (f"{CALIBRATED}, carry_over: {{b: stored_numbers}}", "ca", 500.0, 1000),
        (f"{CALIBRATED}, unit_factor: 2", "ab", 500, 1000),
        (f"{COUNTS}, unit: {{b: K}}", "ab", 7, 7),
        (f"{COUNTS}, unit: K, scale: {{a: 0.5, b: 0.25}}", "ab", 7.5, 7.5),
        (
            f"{COUNTS}, unit: {{a: DN, b: K}}, scale: {{b: 4}}, carry_over: stored_numbers",
            "ab",
            2,
            8,
        ),
        (
            (
                f"{COUNTS}, unit: {{b: K, c: mK}}, scale: {{b: 2, c: 50}}, "
                "carry_over: {b: stored_numbers, c: values}"
            ),
            "ac",
            3,
            6000,
        ),
        (f"{COUNTS}, unit: {{a: P, b: Q}}, unit_offset: 10", "ba", 17, 7),
        (
            (
                f"{COUNTS}, unit: {{a: P, b: K, c: mK}}, unit_factor: {{b: 2, c: null}}, "
                "unit_offset: {b: 10, c: null}"
            ),
            "ac",
            1,
            12000,
        ),
    ],
)
def test_a_value_is_converted_as_the_spec_says(keys, way, old, new):
    assert load(keys).warnings == ()
    assert convert(keys, way, [old]) == [new]


def test_the_revisions_on_one_side_of_an_undecided_calibration_still_convert():
    keys = f"{COUNTS}, unit: {{b: K, c: mK}}, scale: {{b: 2}}"
    assert convert(keys, "bc", [4.0]) == [4000]
    with pytest.raises(ValueError, match="calibration in revision b"):
        convert(keys, "ca", [4.0])


@pytest.mark.parametrize("way", ["ac", "bc"])
def test_a_revision_without_a_unit_is_no_bridge_between_unknown_ones(way):
    with pytest.raises(ValueError, match="to V, as no factor is known"):
        convert(f"{COUNTS}, unit: {{b: DN, c: V}}", way, [1])


TWICE = (
    f"{COUNTS}, codes: {{a: {{0: idle, 1: busy}}, b: {{0: rest, 1: busy, 2: idle}}, "
    "c: {5: sleep, 6: busy, 7: idle}}, recode: {b: {0: 0}, c: {0: 5}}"
)


def test_codes_follow_each_step_between_two_revisions():
    assert convert(TWICE, "ac", [0, 1]) == [5, 6]
    assert convert(TWICE, "ca", [5, 6]) == [0, 1]
    assert convert(TWICE, "bc", [0, 1, 2]) == [5, 6, 7]


def test_a_name_that_is_used_anew_does_not_lead_back_to_the_old_code():
    with pytest.raises(ValueError, match=r"2 \(idle\), which has no code"):
        convert(TWICE, "ba", [2])


def test_text_codes_are_recoded():
    keys = "format: CHARACTER*2, codes: {a: {N: near}, c: {CL: close}}, recode: {N: CL}"
    assert convert(keys, "ac", ["N"]) == ["CL"]


@pytest.mark.parametrize(
    ("keys", "differs"),
    [
        ("codes: {b: {0: cold}}", False),
        ("codes: {a: {0: cold}, b: {0: cool}}", True),
        ("codes: {a: {0: cold}, b: {0: cool}}, recode: {0: 0}", False),
        ("codes: {a: {0: cold, 1: icy}, b: {0: cold}}, recode: {1: 0}", False),
        ("codes: {a: {0: cold, 1: hot}, b: {0: any}}, recode: {0: 0, 1: 0}", True),
        ("codes: {0: cold, 1: hot}, recode: {b: {0: 1, 1: 0}}", True),
    ],
)
def test_a_code_that_is_only_named_or_reworded_keeps_its_meaning(keys, differs):
    old, new, _ = (each.layout.tables[0].columns[0] for each in load(f"{COUNTS}, {keys}").revisions)
    assert find_conversion(old, new) is not None
    assert differs_in_meaning(old, new) == differs_in_meaning(new, old) == differs


@pytest.mark.parametrize(
    ("keys", "at", "message"),
    [
        ("carry_over: values", "values", 'needs a number whose "scale", "offset" or "unit"'),
        ("scale: {b: 2}, carry_over: stored", "stored", 'did you mean "stored_numbers"'),
        (
            "scale: {b: 2}, carry_over: {a: values}",
            "values",
            "in revision a; name the .* change: b",
        ),
        (
            "unit: {a: P, b: Q}, unit_factor: 2, carry_over: stored_numbers",
            "stored_numbers",
            "keep one",
        ),
        ("unit: K, unit_offset: 7", "7", 'needs a "unit" that changes'),
        ("recode: {7: 8}", "{7", 'needs "codes" that change'),
        ("codes: {b: {8: x}}, recode: {b: {7: 8}}", "{7", 'needs "codes" in revision b, and in'),
        ("codes: {a: {0: x}, b: {0: y}}, recode: {7: 0}", "7", "no code 7 before revision b"),
        ("codes: {a: {0: x}, b: {0: y}}, recode: {0: why}", "why", r"there are 0 \(y\)"),
        ("codes: {a: {0: x}, b: {0: y}}, recode: {z: {0: 0}}", "z", 'unknown revision "z"'),
        (
            "codes: {a: {7: x}, b: {8: y}, c: {9: z}}, recode: {7: 8}",
            "{7: 8",
            "change in revisions b and c; say which",
        ),
    ],
)
def test_a_mistake_is_reported_where_it_stands(keys, at, message):
    line = spell_spec(x=f"{COUNTS}, {keys}").splitlines()[-1]
    with pytest.raises(SpecError, match=f"^s.yaml:10:{line.rindex(at) + 1}: .*{message}"):
        load(f"{COUNTS}, {keys}")
