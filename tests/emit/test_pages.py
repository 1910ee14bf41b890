"""What the generated pages show, and what they leave out."""

import re

import pytest
from support import ROOT, SMALL_SPEC, generate, output_of

KAGUYA_PAGES = ROOT / "generated" / "docs" / "kaguya_rs"
MORE_COLUMNS = """\
  WORDS:
    binary: true
    file: .DAT
    columns:
      - {name: VOLTS, format: MSB_INTEGER*2, scale: 0.25, offset: -3}
      - {name: MODE, format: MSB_UNSIGNED_INTEGER*2, part_of: STATUS, bits: [1, 3]}
      - {name: HOT, format: MSB_UNSIGNED_INTEGER*2, part_of: STATUS, bits: [12, 12]}
      - {name: SPECTRUM, format: MSB_INTEGER*2, items: 500}
      - {name: LAST, format: MSB_INTEGER*1}
"""


@pytest.fixture(scope="module")
def pages(tmp_path_factory):
    return output_of(generate(SMALL_SPEC + MORE_COLUMNS, tmp_path_factory.mktemp("pages")), "docs")


def list_texts(picture, style):
    return re.findall(rf"<text {style}x=[^>]*>([^<]+)</text>", picture.read_text("utf-8"))


def test_the_table_of_columns_gives_format_scale_and_offset(pages):
    assert "| VOLTS | 1-2 | `MSB_INTEGER*2` | 0.25 | -3 |" in (pages / "columns.md").read_text()


def test_bit_columns_get_a_diagram(pages):
    picture = pages / "words-bits-at-3.svg"
    assert f"({picture.name})" in (pages / "columns.md").read_text()
    assert list_texts(picture, "") == ["MODE", "HOT"]
    assert list_texts(picture, 'class="number" ') == ["1", "12"]


def test_a_long_array_is_one_box_and_hides_no_later_column(pages):
    captions = ["VOLTS", "STATUS", "SPECTRUM[0-499], to byte 1004", "LAST"]
    assert list_texts(pages / "words.svg", "") == captions
    assert list_texts(pages / "words.svg", 'class="number" ') == ["1", "3", "5", "1005"]


def test_a_page_or_section_with_nothing_to_say_is_left_out(pages):
    names = sorted(page.stem for page in pages.glob("*.md"))
    assert names == ["columns", "index", "label", "naming", "python", "rules"]
    assert "beware" not in (pages / "index.md").read_text()
    for page in pages.rglob("*.md"):
        for target in re.findall(r"]\(([^)#]+)", page.read_text()):
            assert (page.parent / target).exists(), f"{page}: {target}"


def test_an_older_revision_has_a_page_with_its_whole_layout():
    assert "(revisions/2.0/index.md)" in (KAGUYA_PAGES / "revisions.md").read_text("utf-8")
    page = (KAGUYA_PAGES / "revisions/2.0/index.md").read_text("utf-8")
    assert "| ALTITUDE | 36-43 | `F8.2` | km | 99999.99 |" in page
    assert "CRLF" in list_texts(KAGUYA_PAGES / "revisions/2.0/table.svg", "")


def test_an_erratum_names_its_revisions_if_it_does_not_concern_all():
    page = (KAGUYA_PAGES / "errata.md").read_text("utf-8")
    sections = {section.partition("\n")[0]: section for section in page.split("\n## ")}
    assert "**Revisions:** 2.1, 2.2" in sections["The byte that rows lost"]
    assert "**Revisions:**" not in sections["Fills"]
