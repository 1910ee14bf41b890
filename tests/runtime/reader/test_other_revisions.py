"""Synthetic products that are of another revision than the codec's newest, or than any it knows."""

import pytest
from pdsgen.runtime.base import limits
from support import codes, edit, generate, pdsgen, spec_of

pytestmark = pytest.mark.filterwarnings("ignore::pdsgen.runtime.FormatWarning")

THREE_ENCODINGS = """
language: 1
package: behind
product: {title: T}
label: {}
tables:
  TABLE:
    line_ending: CRLF
    columns:
      - {name: SPEED, format: F6.1, unit: km/s}
      - {name: STEP, format: I3}
  PACKED_TABLE:
    file: .DAT
    binary: true
    columns:
      - {name: BIAS, format: MSB_UNSIGNED_INTEGER*1, part_of: WORD, bits: [1, 4], unit: V}
      - {name: DELAY, format: MSB_UNSIGNED_INTEGER*1, part_of: WORD, bits: [5, 8], unit: ms}
      - {name: HEAT, format: LSB_INTEGER*2, items: 2, unit: K}
  LOG_TABLE:
    file: .CSV
    delimiter: COMMA
    line_ending: CRLF
    columns:
      - {name: RANGE, format: I4, items: 2, unit: m}
      - {name: ANGLE, format: I4, unit: deg}
"""
FIELD_FORMATS = """
language: 1
package: fields
product: {title: T}
revisions: [{id: digits}, {id: width}, {id: time}, {id: text}, {id: last}]
label:
  REVISION: {attribute: issue, type: integer}
  EXPOSURE: {type: real, unit: {digits: s, width: ms}}
tables:
  TABLE:
    file: .CSV
    delimiter: COMMA
    line_ending: CRLF
    columns:
      - {name: LEVEL, format: {digits: F9.4, width: F9.2}}
      - {name: PAIR, format: {digits: I4, time: I6}, items: 2}
      - {name: DAY, format: {digits: YYYY-DDD, text: YYYY-MM-DD}}
      - {name: NOTE, format: {digits: A4, last: A8}}
"""
REVISIONS = ["digits", "width", "time", "text", "last"]


@pytest.fixture(scope="module")
def behind(tmp_path_factory):
    return generate(THREE_ENCODINGS, tmp_path_factory.mktemp("behind"))


@pytest.fixture
def three_tables(behind, tmp_path):
    product = behind.Product.create(
        behind.Table(speed=[1.5], step=[2]),
        packed_table=behind.PackedTable(bias=[3], delay=[4], heat=[[5, 6]]),
        log_table=behind.LogTable(range=[[7, 8]], angle=[9]),
        stem="T",
    )
    return product.write(tmp_path)


def restate(label, name, **keywords):
    """Call a column OTHER in the label, and put some keywords ahead of its own."""
    before, _, after = label.read_text().partition(f'"{name}"\n')
    own, end, rest = after.partition("END_OBJECT")
    lines = [f"{keyword} = {value}" for keyword, value in keywords.items() if value]
    lines += [line for line in own.splitlines() if line.split("=")[0].strip() not in keywords]
    label.write_text(before + "OTHER\n" + "\n".join(lines) + "\n" + end + rest, newline="\r\n")


@pytest.mark.parametrize("name", ["SPEED", "STEP", "BIAS", "DELAY", "HEAT", "RANGE", "ANGLE"])
def test_another_quantity_in_a_columns_place_is_refused(behind, three_tables, name):
    restate(three_tables, name, UNIT='"nT"')
    with pytest.raises(behind.FormatError, match='found OTHER with UNIT = "nT"') as caught:
        behind.read(three_tables, salvage=True)
    assert [(each.code, each.column) for each in caught.value.findings] == [
        ("column-replaced", name)
    ]


@pytest.mark.parametrize(
    ("name", "keywords", "errors"),
    [
        ("SPEED", {}, []),
        ("SPEED", {"UNIT": '"KILOMETERS PER SECOND"'}, []),
        ("SPEED", {"UNIT": "UNK"}, []),
        ("SPEED", {"UNIT": None}, []),
        ("SPEED", {"UNIT": '"N/A"'}, ["column-replaced"]),
        ("SPEED", {"UNIT": '"m/s"'}, ["column-replaced"]),
        ("STEP", {"UNIT": "NONE"}, []),
        ("DELAY", {}, []),
        ("ANGLE", {"UNIT": "DEGREES"}, []),
        ("HEAT", {"SCALING_FACTOR": 0.5}, ["column-scaling"]),
        ("HEAT", {"DATA_TYPE": "MSB_INTEGER"}, ["column-type"]),
    ],
)
def test_a_renamed_column_is_read_if_it_means_the_same(
    behind, three_tables, name, keywords, errors
):
    restate(three_tables, name, **keywords)
    assert codes(three_tables, behind) == [*errors, "column-differs"]


@pytest.fixture(scope="module")
def fields(tmp_path_factory):
    return generate(FIELD_FORMATS, tmp_path_factory.mktemp("fields"))


def write_fields(codec, revision, folder, **options):
    table = codec.Table(
        level=[1.25, 2.5], pair=[[1, 2], [3, 4]], day=["2031-02-03"] * 2, note=["ab", "cd"]
    )
    product = codec.Product.create(table, stem=revision, revision=revision, issue=7, exposure=2)
    return product.write(folder, **options)


@pytest.fixture(scope="module")
def archive(fields, tmp_path_factory):
    folder = tmp_path_factory.mktemp("archive")
    for revision in REVISIONS:
        write_fields(fields, revision, folder)
    return fields.Archive(folder)


@pytest.mark.parametrize("dialect", ["native", "pds3"])
@pytest.mark.parametrize("revision", REVISIONS)
def test_the_formats_of_fields_tell_the_revision(fields, tmp_path, revision, dialect):
    product = fields.read(write_fields(fields, revision, tmp_path, dialect=dialect))
    assert (product.revision, product.findings) == (revision, ())


def test_a_converted_product_is_recognised_as_its_new_revision(fields, tmp_path):
    product = fields.read(write_fields(fields, "last", tmp_path / "old"))
    assert fields.read(product.convert("digits").write(tmp_path / "new")).revision == "digits"


def test_a_format_of_no_revision_is_no_fault(fields, tmp_path):
    label = write_fields(fields, "last", tmp_path)
    edit(label, b'"I6"', b'"I2"')
    assert codes(label, fields) == []


def test_a_mark_is_asked_for_only_if_no_format_tells_the_revision(fields, tmp_path):
    assert "marks" not in pdsgen("generate", spec_of(fields), "--out", tmp_path / "told").err
    spec = tmp_path / "untold.yaml"
    spec.write_text(FIELD_FORMATS.replace("F9.4", "F9.2"))
    assert "marks" in pdsgen("generate", spec, "--out", tmp_path / "untold").err


@pytest.mark.parametrize(
    ("wanted", "expected"),
    [
        ("time", ["time"]),
        (["last", "digits"], ["digits", "last"]),
        ({"width"}, ["width"]),
        (lambda revision: revision.startswith("t"), ["text", "time"]),
        ([], []),
    ],
)
def test_an_archive_selects_by_revision(archive, wanted, expected):
    assert sorted(entry.revision for entry in archive.select(revision=wanted, issue=7)) == expected


def test_an_unknown_revision_is_not_an_empty_selection(archive):
    with pytest.raises(ValueError, match=r"no revision 7; there are 'digits'.*use issue="):
        archive.select(revision=7)


def test_an_archive_selects_by_a_revision_that_only_the_rows_tell(tmp_path):
    spec = """
language: 1
package: parted
product: {title: T}
revisions: [{id: blank}, {id: comma}]
label: {}
tables:
  TABLE:
    line_ending: CRLF
    separator: {blank: " ", comma: ","}
    columns: [{name: A, format: I2}, {name: B, format: I2}]
"""
    codec = generate(spec, tmp_path)
    for revision in ("blank", "comma"):
        product = codec.Product.create(codec.Table(a=[1], b=[2]), stem=revision, revision=revision)
        product.write(tmp_path / "made")
    assert [entry.name for entry in codec.Archive(tmp_path / "made").select(revision="blank")] == [
        "blank"
    ]


def test_salvage_leaves_a_field_past_its_limit_missing(fields, tmp_path):
    label = write_fields(fields, "last", tmp_path / "old")
    edit(label.with_suffix(".CSV"), b"1.25", b"1" * (limits.FIELD_BYTES + 1))
    with pytest.raises(fields.FormatError, match="limit"):
        fields.read(label)
    product = fields.read(label, salvage=True)
    assert str(product.table.level.tolist()) == "[nan, 2.5]"
    assert "left missing" in product.findings[0].message
    assert [len(chunk) for chunk in fields.read_chunks(label, rows=1, salvage=True)] == [1, 1]

    product.table.level[0] = 4
    assert fields.read(product.write(tmp_path / "new")).table.level.tolist() == [4, 2.5]


def test_salvage_does_not_get_past_a_line_over_its_limit(fields, tmp_path):
    label = write_fields(fields, "last", tmp_path)
    edit(label.with_suffix(".CSV"), b"1.25", b"1" * 2 * limits.ROW_BYTES)
    with pytest.raises(fields.FormatError, match="limit"):
        fields.read(label, salvage=True)
