"""The PDF says what JAXA's document says, looks like one, and keeps a spec's text as text."""

import json
import re
import sys

import pypdfium2
import pytest
from support import KAGUYA, SMALL_SPEC, SPECS, pdsgen, swapped

POINTS_IN_A_MILLIMETRE = 72 / 25.4
SIDE_MARGIN = 22 * POINTS_IN_A_MILLIMETRE
TRAILING_BLANK = 4  # points by which the blank at the end of a line may pass the margin
LOWEST_TEXT = 10 * POINTS_IN_A_MILLIMETRE

# Typed out from JAXA's description, version 2.2: name, first byte, format and unit.
JAXA_COLUMNS = [
    ("TIME", 1, "YYYY-MM-DDTHH:MM:SS.sss", ""),
    ("ELECTRON COLUMN DENSITY", 25, "E10.3", "m-2"),
    ("ALTITUDE", 36, "F8.2", "km 99999.99"),
    ("LONGITUDE", 45, "F6.2", "degree 999.99"),
    ("LATITUDE", 52, "F6.2", "degree 999.99"),
    ("SOLAR ZENITH ANGLE", 59, "F6.2", "degree 999.99"),
    ("LOCAL SOLAR TIME", 66, "F6.3", "hour 99.999"),
    ("SPACECRAFT-ANTENNA DISTANCE", 73, "I6", "km"),
    ("ANTENNA AZIMUTH ANGLE", 80, "F6.2", "degree"),
    ("ANTENNA ELEVATION ANGLE", 87, "F6.2", "degree"),
]
JAXA_KEYWORDS = """
    PDS_VERSION_ID RECORD_TYPE RECORD_BYTES FILE_RECORDS ^TABLE PRODUCT_CREATION_TIME DATA_SET_ID
    PRODUCT_ID INSTRUMENT_HOST_NAME INSTRUMENT_NAME TARGET_NAME NOTE RECORDER START_TIME STOP_TIME
    SAMPLING_INTERVAL OCCULTATION_TIME LATITUDE LONGITUDE SOLAR_ZENITH_ANGLE LOCAL_SOLAR_TIME
    RECORD_FORMAT
"""
JAXA_CATALOG_FIELDS = """
    DataFileName DataFileSize DataFileFormat InstrumentName ProcessingLevel ProductID ProductVersion
    AccessLevel StartDateTime EndDateTime
"""


class Document:
    def __init__(self, argument, path):
        self.result = pdsgen("document", argument, "-o", path)
        assert self.result.status == 0, self.result.err
        self.content = path.read_bytes()
        self.pdf = pypdfium2.PdfDocument(self.content)
        self.pages = [" ".join(page.get_textpage().get_text_range().split()) for page in self.pdf]
        self.text = " ".join(self.pages)
        self.bookmarks = {
            mark.get_title(): mark.get_dest().get_index()
            for mark in self.pdf.get_toc()
            if mark.level == 0
        }

    def assert_within_margins(self):
        for number, page in enumerate(self.pdf, start=1):
            text = page.get_textpage()
            for index in range(text.count_rects()):
                left, bottom, right, _ = text.get_rect(index)
                assert left > SIDE_MARGIN - 2, number
                assert right < page.get_width() - SIDE_MARGIN + TRAILING_BLANK, number
                assert bottom > LOWEST_TEXT, number


@pytest.fixture(scope="module")
def newest(tmp_path_factory):
    return Document(KAGUYA, tmp_path_factory.mktemp("pdf") / "newest.pdf")


@pytest.fixture(scope="module")
def older(tmp_path_factory):
    return Document(f"{KAGUYA}@2.0", tmp_path_factory.mktemp("pdf") / "older.pdf")


@pytest.fixture
def describe(tmp_path):
    def describe(text):
        (tmp_path / "spec.yaml").write_text(text, "utf-8")
        return Document(tmp_path / "spec.yaml", tmp_path / "spec.pdf")

    return describe


def test_the_title_page_has_the_revision_and_its_date_and_invents_nothing(newest):
    assert newest.pages[0] == (
        "KAGUYA RS electron column density Product format description "
        "Revision: 2.2 Date: 2009-12-22"
    )


def test_the_change_log_has_the_dates_and_changes_of_jaxas(newest):
    log = newest.pages[1]
    assert re.findall(r"(\d\.\d) (2009-\d\d-\d\d)", log) == [
        ("1.0", "2009-11-01"),
        ("2.0", "2009-11-04"),
        ("2.1", "2009-12-11"),
        ("2.2", "2009-12-22"),
    ]
    for change in ("RECORD_BYTES: 94 → 93", "SAMPLING_INTERVAL added", "N/A → Higher level"):
        assert change in log


@pytest.mark.parametrize(("name", "first_byte", "format", "rest"), JAXA_COLUMNS)
def test_each_column_is_as_jaxa_gives_it(newest, name, first_byte, format, rest):
    assert re.search(rf"{name} {first_byte}-\d+ {re.escape(format)} {re.escape(rest)}", newest.text)


def test_the_keywords_and_catalog_fields_are_jaxas_in_their_order(newest):
    listed = re.findall(r"(\S+) (?:text|integer|real|time) [A-Z]", newest.text)
    expected = [*JAXA_KEYWORDS.split(), *JAXA_CATALOG_FIELDS.split()]
    assert [name for name in listed if name in expected] == expected


@pytest.mark.parametrize(
    "fact",
    [
        "Identifier RS_ELECTRON_COLUMN_DENSITY",
        "RS200708012345A.LBL",
        "A for OCCULT, B for IPVLBI",
        ".SL2 the data set",
        "RECORD_BYTES = 93",
        'INSTRUMENT_HOST_NAME = "SELENE"',
        "ProcessingLevel = Higher level",
        "Occultations 379",
        "RS200802251852A RS200802251854B",
        "A row of TABLE: 93 bytes",
    ],
)
def test_a_fact_of_jaxas_can_be_found(newest, fact):
    assert fact in newest.text


def test_sections_are_numbered_bookmarked_and_on_the_pages_that_the_contents_give(newest):
    sections = [
        "1 The product and its files",
        "2 File names",
        "3 Label",
        "4 Tables",
        "5 Catalog",
        "6 The archive",
        "7 Validation rules",
        "8 Errata",
    ]
    assert list(newest.bookmarks) == ["Change log", "Contents", *sections]
    contents = newest.pages[newest.bookmarks["Contents"]]
    for section in sections:
        page = newest.pages[newest.bookmarks[section]]
        printed_number = page.split()[-1]
        assert section in page
        assert re.search(rf"{section}[ .]+{printed_number} ", contents)


def test_pages_have_running_heads_and_a_table_repeats_its_head(newest):
    head = "KAGUYA RS electron column density Revision 2.2 "
    assert all(page.startswith(head) for page in newest.pages[1:])
    assert any(page.startswith(f"{head}Keyword Type Meaning") for page in newest.pages)
    assert "Table 3-1 The keywords of the label" in newest.text
    newest.assert_within_margins()


def test_it_has_no_python(newest):
    assert not re.search(r"Python|product\.\w|kaguya_rs|electron_column_density", newest.text)


def test_an_older_revision_has_its_own_layout_and_nothing_of_later_ones(older):
    for fact in ("Revision: 2.0 Date: 2009-11-04", "RECORD_BYTES = 94", "94 bytes, ending in CRLF"):
        assert fact in older.text
    later = r"SAMPLING_INTERVAL|2009-12|December 2009|(?i:(revision|version)s? (before )?2\.[12])"
    assert not re.search(rf"{later}|93 bytes|RS\d{{12}}[AB]", older.text)


def test_an_older_revision_does_not_give_away_a_later_ones_mark(tmp_path):
    spec = swapped(SMALL_SPEC, "tables:", "  VERSION: {default: FIRST}\ntables:")
    spec += "revisions: [{id: a}, {id: b, marks: {VERSION: SECOND}}]"
    (tmp_path / "spec.yaml").write_text(spec)
    assert 'VERSION is "SECOND"' in Document(tmp_path / "spec.yaml", tmp_path / "b.pdf").text
    assert "SECOND" not in Document(f"{tmp_path}/spec.yaml@a", tmp_path / "a.pdf").text


def test_the_same_spec_gives_the_same_bytes_anywhere(older, tmp_path, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "86400")
    monkeypatch.chdir(tmp_path)
    (tmp_path / KAGUYA.name).write_bytes(KAGUYA.read_bytes())
    assert Document(f"{KAGUYA.name}@2.0", tmp_path / "again.pdf").content == older.content
    assert not older.pdf.get_metadata_dict()["CreationDate"]


def test_a_section_with_nothing_to_say_is_left_out(describe):
    sections = ["1 The product and its files", "2 Label", "3 Tables", "4 Validation rules"]
    assert list(describe(SMALL_SPEC).bookmarks) == ["Contents", *sections]


def test_the_title_page_has_the_number_authors_and_organisation_of_the_spec(describe):
    document = describe(
        SMALL_SPEC
        + "revisions: [{id: a}, {id: b}]\n"
        + "document: {number: {a: D-1, b: D-2}, authors: [One team, Another], organisation: A lab}"
    )
    facts = "Document number: D-2 Revision: b Authors: One team; Another Organisation: A lab"
    assert document.pages[0].endswith(facts)
    assert document.pages[1].startswith("A synthetic product D-2, Revision b")


MARKUP = [
    '#panic("x") #read("/etc/hostname")',
    "$x^2$ *bold* _slanted_ `code` @label <tag> [link](x) ![picture](x.svg)",
    "\\ // /* ~ -- --- ... 'a' \"b\" | &amp; = 1. + ]",
    "<!-- Contents --> <br> <code> Ångström µm ±",
]


def test_text_from_a_spec_stays_text(describe):
    spec = SMALL_SPEC + f"document: {{organisation: {json.dumps(MARKUP[0])}}}\n"
    product = {"title": MARKUP[0], "description": MARKUP[1], "notes": {MARKUP[3]: MARKUP[2]}}
    spec = swapped(spec, "{title: A synthetic product}", json.dumps(product))
    spec = swapped(spec, "format: I4", f"format: I4, description: {json.dumps(MARKUP[1])}")
    document = describe(spec)
    for text in MARKUP:
        assert text in document.text
    assert f"COUNT {MARKUP[1]}" in document.text
    assert document.result.err == ""


def test_long_words_and_wide_rows_stay_within_the_margins(describe):
    word = "W" * 150
    wide = f"format: F20.3, unit: {'u' * 30}, scale: 0.123456789, offset: 123456.789, fill: -9e14"
    descriptions = ["word " * 900, *[word] * 39]
    columns = [
        f"      - {{name: {'N' * 70}{number}, {wide}, description: {description}}}"
        for number, description in enumerate(descriptions)
    ]
    spec = swapped(SMALL_SPEC, "A synthetic product", f"{'Long title ' * 12}, description: {word}")
    document = describe(spec + "\n".join(columns))
    document.assert_within_margins()
    assert document.text.count("word") >= 900
    assert "bytes, continued" in document.text


def test_scales_offsets_and_bits_are_shown(tmp_path):
    document = Document(SPECS / "encodings.yaml", tmp_path / "encodings.pdf")
    assert "Column Bytes Format Unit Scale Offset Missing value" in document.text
    assert "VOLTS 16-17 MSB_INTEGER*2 V 0.5 0" in document.text
    assert "The bits of STATUS, from the most significant" in document.text
    assert "LAMPS[2]" in document.text
    document.assert_within_margins()


def test_a_character_that_no_font_has_gets_a_warning(describe):
    unprintable = "\U00012399"  # a cuneiform sign
    document = describe(SMALL_SPEC + f"document: {{organisation: {unprintable} é}}")
    if document.result.err:
        assert f"no font has the characters {unprintable}," in document.result.err
    else:  # this machine has a font for it
        assert unprintable in document.text


def test_mistakes_get_a_message_and_lose_nothing(tmp_path, monkeypatch):
    output = tmp_path / "out.pdf"
    unknown = pdsgen("document", f"{KAGUYA}@9", "-o", output)
    assert unknown.status == 2
    assert "has no revision '9'; it has 1.0, 2.0, 2.1, 2.2" in unknown.err
    assert pdsgen("document", KAGUYA, "-o", tmp_path / "out.docx").status == 2

    spec = tmp_path / "small.yaml"
    spec.write_text(SMALL_SPEC)
    output.write_text("signed")
    assert pdsgen("document", spec, "-o", output).status == 1
    assert output.read_text() == "signed"

    monkeypatch.setitem(sys.modules, "typst", None)
    lacking = pdsgen("document", spec, "-o", output, "--overwrite")
    assert lacking.status == 1
    assert 'pip install "pdsgen[pdf]"' in lacking.err
