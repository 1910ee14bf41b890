"""One edit makes a revision 2.3 of the KAGUYA spec, and products of 2.2 keep their meaning."""

import hashlib
import json
import pickle
from dataclasses import replace

import jsonschema
import kaguya_rs
import numpy as np
import pandas as pd
import pytest
from pdsgen.runtime import odl
from products import synthetic_product
from support import (
    EXAMPLE,
    KAGUYA,
    codec_command,
    codes,
    contents,
    edit,
    generate,
    output_of,
    pdsgen,
    put,
    spec_of,
    with_revision,
)


def since(key, old, new):
    return f"{key}: {old}", f'{key}: {{"1.0": {old}, "2.3": {new}}}'


METRES = since("format", "F8.2", "F9.1"), since("unit", "km", "m")
METRES += (since("fill", "99999.99", "9999999.9"),)
MILLISECONDS = (
    ("    unit: s\n", '    unit: {"1.0": s, "2.3": ms}\n'),
    since("format", "F8.6", "F8.3"),
)
RADIANS = (
    "    format: F6.2\n    unit: degree\n    physical_range: &zenith",
    '    format: F6.2\n    unit: {"1.0": degree, "2.3": rad}\n    physical_range: &zenith',
)
NEW_COLUMN = '      - {name: QUALITY, format: I1, since: "2.3", codes: {0: good, 1: noisy}}\n'
QUALITY = "    rules:\n", f"{NEW_COLUMN}    rules:\n"
HOUSEKEEPING = (
    "\ncatalog:\n",
    """
  HK_TABLE: {since: "2.3", file: _HK.TAB, line_ending: LF, columns: [{name: T, format: F5.1}]}
catalog:
""",
)


@pytest.fixture
def revised(tmp_path):
    return lambda *edits, entry="": generate(with_revision(*edits, entry=entry), tmp_path / "codec")


@pytest.fixture(scope="module")
def metres(tmp_path_factory):
    return generate(with_revision(*METRES), tmp_path_factory.mktemp("metres"))


def rewritten(product, folder, **given):
    """The product in revision 2.3, as a read finds it on disk."""
    codec = __import__(type(product).__module__.partition(".")[0])
    path = product.convert("2.3", **given).write(folder / "new")
    new = codec.read(path)
    assert new.revision == "2.3"
    return new, path


def diff(codec):
    published = spec_of(codec).with_name("published.yaml")
    published.write_text(
        KAGUYA.read_text().replace("package: kaguya_rs", f"package: {codec.__name__}")
    )
    return pdsgen("diff", published, spec_of(codec))


def test_a_new_unit_is_converted_there_and_back(metres, tmp_path):
    old = metres.read(EXAMPLE)
    new, path = rewritten(old, tmp_path)
    assert (old.revision, old.table.altitude[200], new.table.altitude[200]) == (
        "2.2",
        228.69,
        228690,
    )
    assert odl.parse(path.read_bytes())["TABLE"].blocks[2]["UNIT"] == "m"
    back = new.convert("2.2").write(tmp_path / "back")
    assert contents(back.parent) == {
        k: v for k, v in contents(EXAMPLE.parent).items() if "RS2" in k and "/" not in k
    }
    result = diff(metres)
    assert (result.status, "unit: km → m, by a factor of 1000" in result.out) == (0, True)


def test_raw_values_are_converted_by_their_meaning(metres):
    new = metres.read(EXAMPLE, raw=True).convert("2.3")
    assert new.table == metres.read(EXAMPLE).convert("2.3").table


def test_values_never_change_revision_without_convert(metres, tmp_path):
    old = metres.read(EXAMPLE)
    new = old.convert("2.3")
    through_pandas = metres.Table.from_pandas(old.to_pandas())
    for wrong in (replace(old, revision="2.3"), replace(new, table=through_pandas)):
        with pytest.raises(
            ValueError, match=r"ALTITUDE mean something else .* use Product.convert"
        ):
            wrong.write(tmp_path)


def test_lost_digits_are_a_warning(metres):
    new = metres.read(EXAMPLE).convert("2.3")
    new.table.altitude[200] += 1.5
    with pytest.warns(metres.FormatWarning, match=r"row 201, ALTITUDE: F8.2 .* 1 row.*digits-lost"):
        assert new.convert("2.2").table.altitude[200] == 228.69


def test_a_unit_with_no_factor_is_refused_until_the_spec_states_one(revised):
    unknown = since("unit", "m-2", "TECU")
    with pytest.raises(ValueError, match="DENSITY cannot be converted from m-2 to TECU"):
        revised(unknown).read(EXAMPLE).convert("2.3")
    old = revised((unknown[0], f"{unknown[1]}\n        unit_factor: 1e-16")).read(EXAMPLE)
    density = old.table.electron_column_density
    np.testing.assert_allclose(old.convert("2.3").table.electron_column_density, density / 1e16)


def test_a_folder_gives_one_unit_in_one_column(metres, tmp_path):
    old = metres.read(EXAMPLE)
    old.write(tmp_path / "in/a")
    assert metres.Archive(tmp_path / "in").to_pandas().altitude[200] == 228.69
    old.convert("2.3").write(tmp_path / "in/b")
    frame = metres.Archive(tmp_path / "in").to_pandas()
    assert (frame.altitude[[200, 1400]].tolist(), frame.attrs["units"]["altitude"]) == (
        [228690] * 2,
        "m",
    )
    for name, read in (("all.csv", pd.read_csv), ("all.parquet", pd.read_parquet)):
        result = codec_command(
            "export", tmp_path / "in", "-o", tmp_path / name, "-j1", codec=metres
        )
        assert "units and codes of revision 2.3" in result.err
        assert read(tmp_path / name).altitude[[200, 1400]].tolist() == [228690] * 2
    codec_command("export", tmp_path / "in", "-o", tmp_path / "each", "-j1", codec=metres)
    assert [pd.read_csv(each).altitude[200] for each in tmp_path.glob("each/*/*")] == [228690] * 2


def test_the_docs_say_what_each_fact_was_and_when(metres):
    page = (output_of(metres, "docs") / "columns.md").read_text()
    assert "**Unit:** m (since 2.3); km (1.0 to 2.2)" in page
    assert "`F9.1` (since 2.3); `F8.2` (1.0 to 2.2)" in page
    assert "stop validating" not in (output_of(metres, "docs") / "revisions.md").read_text()


def test_the_cadence_tells_the_unit_of_the_interval(revised, tmp_path):
    codec = revised(*MILLISECONDS)
    old = codec.read(EXAMPLE)
    new, path = rewritten(old, tmp_path)
    assert (old.label.sampling_interval, new.label.sampling_interval) == (0.262144, 262.144)
    assert codec.read_label(path).sampling_interval == 262.144
    old.write(tmp_path / "old")
    assert len(codec.Archive(tmp_path).select(sampling_interval=262.144)) == 2
    assert codec_command("index", tmp_path, "-j1", codec=codec).out.count("262.144") == 2


def test_what_nothing_tells_apart_is_never_guessed(revised, tmp_path):
    codec = revised(RADIANS)
    assert (
        "reads SOLAR_ZENITH_ANGLE differently from 2.2"
        in pdsgen("generate", spec_of(codec), "--out", tmp_path / "o").err
    )
    assert diff(codec).status == 1
    for read in (codec.read, codec.read_label, lambda path: next(codec.read_chunks(path))):
        with pytest.raises(
            codec.FormatError, match=r"2\.3 and 2\.2, .* SOLAR_ZENITH_ANGLE; say which"
        ):
            read(EXAMPLE)
    assert codes(EXAMPLE, codec) == ["revision-ambiguous"]
    assert codec.Archive(EXAMPLE.parent, revision="2.2")[0].read().label.solar_zenith_angle == 91.91
    for command, *rest in (
        ["info"],
        ["validate"],
        ["index"],
        ["export"],
        ["plot", "-o", tmp_path / "a.png"],
        ["convert", "--revision", "2.1", "-o", tmp_path / "c"],
    ):
        assert codec_command(command, EXAMPLE, *rest, codec=codec).status == 1
        assert (
            codec_command(command, EXAMPLE, *rest, "--from-revision", "2.2", codec=codec).status
            == 0
        )


@pytest.mark.filterwarnings("ignore:.*digits-lost")
@pytest.mark.parametrize(
    ("marks", "given_back"),
    [
        ("{ProductVersion: '2'}", {"product_version": "1"}),
        ("{PRODUCT_CREATION_TIME: {from: 2026-02-01}}", {"product_creation_time": "2026-01-31"}),
    ],
)
def test_a_mark_tells_revisions_apart(revised, marks, given_back, tmp_path):
    codec = revised(RADIANS, entry=f"marks: {marks}")
    assert pdsgen("generate", spec_of(codec), "--out", tmp_path / "o").err == ""
    assert diff(codec).status == 0
    old = codec.read(EXAMPLE)
    new, _ = rewritten(old, tmp_path)
    assert (old.revision, new.label.solar_zenith_angle) == ("2.2", 1.6)
    assert codec.read(new.convert("2.2", **given_back).write(tmp_path / "back")).revision == "2.2"
    with pytest.raises(ValueError, match=r"but in revision 2\.3 it is"):
        old.convert("2.3", **given_back)


def test_a_fill_tells_revisions_apart_only_where_it_is_plainly_one(revised, tmp_path):
    codec = revised(since("fill", "99999.99", "-9999.99"))
    old = codec.read(EXAMPLE)
    assert (old.revision, np.isnan(old.table.altitude).sum()) == ("2.2", 115)
    assert rewritten(old, tmp_path)[0].table == old.table
    # Without a fill in it, a product reads alike in both, and so is taken for the newest.
    whole = replace(old, table=old.table[200:300]).write(tmp_path / "whole")
    assert codec.read(whole).revision == "2.3"
    put(whole.with_suffix(".TAB"), 1, 36, b"    0.00")
    zero = revised(since("fill", "99999.99", "0"), ("      - filled_together", "      # "))
    assert codes(whole, zero) == ["revision-ambiguous"]


@pytest.mark.parametrize(
    "change",
    [
        since("separator", '" "', '","'),
        since("catalog", ".CTG", "null"),
        since("catalog", ".CTG", ".CAT"),
        since("label", ".LBL", ".PDS"),
        since("table", ".TAB", ".DAT"),
        ("format: detached", 'format: {"1.0": detached, "2.3": attached}'),
        (
            '"2.2": "RS{start}{recorder}"',
            '"2.2": "RS{start}{recorder}", "2.3": "X{recorder}{start}"',
        ),
        since("format", "YYYYMMDDhhmm", "YYYYDDDhhmmss"),
        since("codes", "{A: OCCULT, B: IPVLBI}", "{A: IPVLBI, B: OCCULT}"),
        ("    separator:", '    header: {"2.3": [TIME DENSITY]}\n    separator:'),
    ],
    ids=lambda change: change[1][:40],
)
def test_files_may_change_their_form(revised, change, tmp_path):
    codec = revised(change)
    old = codec.read(EXAMPLE)
    assert (old.revision, old.catalog.access_level, str(old.name)) == ("2.2", 4, EXAMPLE.stem)
    assert str(pickle.loads(pickle.dumps(old)).name) == EXAMPLE.stem
    new, path = rewritten(old, tmp_path)
    assert (new.table, str(new.name), len(codec.Archive(path.parent))) == (old.table, path.stem, 1)
    back = new.convert("2.2").write(tmp_path / "back")
    assert contents(back.parent) == {
        name: EXAMPLE.with_name(name).read_bytes() for name in contents(back.parent)
    }
    assert len(contents(back.parent)) == 3


def test_an_old_product_keeps_a_thumbnail_that_new_ones_lack(revised, tmp_path):
    codec = revised(since("thumbnail", ".JPG", "null"))
    old = codec.read(synthetic_product(thumbnail=b"\xff\xd8").write(tmp_path / "old"))
    assert (old.thumbnail, rewritten(old, tmp_path)[0].thumbnail) == (b"\xff\xd8", None)


def test_two_table_files_are_one_product(revised, tmp_path):
    codec = revised(HOUSEKEEPING)
    new, path = rewritten(codec.read(EXAMPLE), tmp_path, hk_table=codec.HkTable(t=[1.5]))
    assert codec.read(path.with_name(f"{path.stem}_HK.TAB")) == new
    codec.read(EXAMPLE).write(path.parent / "old")
    archive = codec.Archive(path.parent)
    assert (len(archive.to_pandas()), len(archive.to_pandas("HK_TABLE"))) == (2400, 1)
    (tmp_path / "hk.csv").write_text("t\n2.5\n3.5\n")
    options = "--revision", "2.3", "--set", f"hk_table=@{tmp_path}/hk.csv", "-o", tmp_path / "c"
    assert codec_command("convert", EXAMPLE, *options, codec=codec).status == 0
    assert list(codec.read(tmp_path / "c" / EXAMPLE.name).hk_table.t) == [2.5, 3.5]


def test_a_new_flag_column(revised, label, tmp_path):
    codec = revised(QUALITY)
    assert codec.QUALITY_CODES == {"2.3": {0: "good", 1: "noisy"}}
    (tmp_path / "flags").write_text("quality\n" + "good\n1\n" * 10)

    def convert(*settings):
        options = "--revision", "2.3", "-o", tmp_path / "c", "--overwrite"
        return codec_command("convert", label, *options, *settings, codec=codec)

    assert "give them with --set quality=VALUE" in convert().err
    path = tmp_path / "c" / label.name
    for setting, values in (("quality=1", [1] * 20), (f"QUALITY=@{tmp_path}/flags", [0, 1] * 10)):
        assert convert("--set", setting).status == 0
        assert list(codec.read(path).table.quality) == values
    put(path.with_suffix(".TAB"), 3, 94, b"7", row_bytes=95)
    assert codes(path, codec) == ["not-allowed"]


def test_a_rename_keeps_the_attribute(revised, tmp_path):
    codec = revised(
        since("name", "ALTITUDE", "HEIGHT"),
        ("  SAMPLING_INTERVAL:\n", '  SAMPLING_INTERVAL:\n    name: {"2.3": STEP}\n'),
        ("  START_TIME: {", '  START_TIME: {name: {"2.3": BEGIN_TIME}, '),
        ("  AccessLevel: {", '  AccessLevel: {name: {"2.3": Access}, '),
    )
    old = codec.read(EXAMPLE)
    new, path = rewritten(old, tmp_path)
    assert (new.table, new.label, new.catalog) == (old.table, old.label, old.catalog)
    assert (old.table.columns[2], new.table.columns[2]) == ("ALTITUDE", "HEIGHT")
    assert old.table["HEIGHT"][200] == codec.read(path, columns=["ALTITUDE"]).table.altitude[200]
    document = odl.parse(path.read_bytes())
    assert (document["STEP"], "SAMPLING_INTERVAL" in document) == (0.262144, False)
    assert "\nAccess = 4" in path.with_suffix(".CTG").read_text()
    assert len(codec.Archive(path.parent).select("2007-11-06")) == 1
    changes = diff(codec).out
    assert changes.count("renamed to") == 4
    assert "added" not in changes.replace("revision 2.3 added", "")


def test_a_new_code_belongs_to_its_revision(revised):
    codec = revised(
        since("codes", "{A: OCCULT, B: IPVLBI}", "{A: OCCULT, B: IPVLBI, C: VSSP}"),
        since("one_of", "[OCCULT, IPVLBI]", "[OCCULT, IPVLBI, VSSP]"),
    )
    schemas = (
        output_of(codec, "json-schema") / each / "name.schema.json" for each in ("2.2", "2.3")
    )
    assert ["VSSP" in each.read_text() for each in schemas] == [False, True]
    new = codec.read(EXAMPLE).convert("2.3", recorder="VSSP")
    assert str(new.name) == "RS200711060055C"
    with pytest.raises(ValueError, match='RECORDER: found "VSSP"'):
        new.convert("2.2")


@pytest.mark.parametrize(
    ("key", "block"), [("group", "GEOMETRY"), ("object", "SITE"), ("object", "TABLE")]
)
def test_a_keyword_may_move_into_a_block(revised, key, block, tmp_path):
    codec = revised(("  LATITUDE:\n", f'  LATITUDE:\n    {key}: {{"2.3": {block}}}\n'))
    old = codec.read(EXAMPLE)
    new, path = rewritten(old, tmp_path)
    assert "LATITUDE" not in odl.parse(path.read_bytes()).statements
    edited = replace(new, label=replace(new.label, latitude=-1.0)).write(tmp_path / "edited")
    assert odl.parse(edited.read_bytes())[block].statements["LATITUDE"].value == -1
    assert new.convert("2.2").write(tmp_path / "back").read_bytes() == EXAMPLE.read_bytes()


def test_a_checksum_is_derived_and_checked(revised, tmp_path):
    codec = revised(
        ("  ^TABLE:", '  MD5_CHECKSUM: {since: "2.3", equals: {md5: TABLE}}\n  ^TABLE:')
    )
    new, path = rewritten(codec.read(EXAMPLE), tmp_path)
    new.table.altitude[200] = 1
    table = new.write(path.parent, overwrite=True).with_suffix(".TAB")
    assert codec.read(path).label.md5_checksum == hashlib.md5(table.read_bytes()).hexdigest()
    put(table, 201, 40, b"2")
    assert codes(path, codec) == ["mismatch"]


def test_an_erratum_ends_with_the_fact_that_it_corrects(revised, tmp_path):
    codec = revised(since("format", "F8.2", "F9.3"))
    new, path = rewritten(codec.read(EXAMPLE), tmp_path)
    assert odl.parse(path.read_bytes())["TABLE"].blocks[2]["BYTES"] == 9
    edit(path, b"BYTES               = 9", b"BYTES               = 6")  # as 70b0dcf wrote it
    assert codec.read(path).table == new.table


@pytest.mark.filterwarnings("ignore::pdsgen.runtime.FormatWarning")
def test_convert_keeps_what_the_label_itself_said(metres, tmp_path):
    label = synthetic_product(revision="2.0").write(tmp_path / "old")
    edit(label, b"When the sample was taken.", b"UTC at the antenna.")
    edit(label, b"RECORDER ", b"SAMPLING_INTERVAL = 0.065536\r\nMISSION_PHASE = X\r\nRECORDER ")
    edit(label, b'= "km"', b'= "km"\r\nVALID_MAXIMUM = 1.5')
    path = metres.read(label, revision="2.0").convert("2.3").write(tmp_path / "new")
    new = odl.parse(path.read_bytes())
    assert (new["SAMPLING_INTERVAL"], new["MISSION_PHASE"], new["VALID_MAXIMUM"]) == (
        0.065536,
        "X",
        1500,
    )
    time, _, altitude, *_ = new["TABLE"].blocks
    assert time["DESCRIPTION"] == "UTC at the antenna."
    assert altitude["DESCRIPTION"].endswith("spacecraft. A missing value is written as 9999999.9.")
    edit(label, b'= "km"', b'= "mile"')
    with pytest.raises(ValueError, match='ALTITUDE: the label says UNIT = "mile"'):
        metres.read(label, revision="2.0").convert("2.3")


def test_a_conversion_is_a_copy_without_what_has_no_place():
    product = kaguya_rs.read(EXAMPLE)
    older = replace(product, label=replace(product.label, sampling_interval=0.5)).convert("2.0")
    assert older.label.sampling_interval is None
    assert not any(np.shares_memory(older.table[n], product.table[n]) for n in older.table.columns)


@pytest.mark.parametrize("fields", ["F6.2, 1X, F6.2, 1X, F6.2, 1X, F6.2", "F6.2, 1X, F6.2"])
def test_both_of_the_documents_record_formats_are_errata(label, fields, tmp_path):
    spelled = f"(23s, 1X, E10.3, 1X, F8.2, 1X, {fields}, 1X, F6.3, 1X, I6, 1X, F6.2, 1X, F6.2)"
    document = odl.parse(label.read_bytes())
    document["RECORD_FORMAT"] = spelled
    label.write_bytes(bytes(document))
    product = kaguya_rs.read(label)
    assert ("erratum", "RECORD_FORMAT") in [(each.code, each.column) for each in product.findings]
    schema = json.loads((output_of(kaguya_rs, "json-schema") / "2.2/label.schema.json").read_text())
    jsonschema.validate(product.to_json()["label"], schema)
    assert kaguya_rs.read(product.write(tmp_path / "pds3", dialect="pds3")).findings == ()
