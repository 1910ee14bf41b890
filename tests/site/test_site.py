"""The site builds without a warning, all its links hold, and it loads nothing from elsewhere."""

import re
import sys
from html.parser import HTMLParser
from urllib.parse import unquote, urlsplit

import pytest
from support import KAGUYA, ROOT, SMALL_SPEC, SPECS, contents, pdsgen, python

ADDRESS_OF_ANOTHER_HOST_IN_CSS = re.compile(r"(@import|url\()\s*[\"']?(https?:)?//")


class Page(HTMLParser):
    """The anchors of an HTML page, what it links to, and what a browser loads with it."""

    def __init__(self, path):
        super().__init__()
        self.anchors = set()
        self.links = []
        self.loads = []
        self.feed(path.read_text("utf-8"))

    def handle_starttag(self, tag, attributes):
        values = dict(attributes)
        self.anchors.add(values.get("id"))
        address = values.get("href") or values.get("src")
        if not address:
            return
        if tag == "a":
            self.links.append(address)
        else:
            self.loads.append(address)


def find_target(page_path, url):
    """Find the file to which an address on a page leads."""
    if not url.path:
        return page_path
    target = (page_path.parent / unquote(url.path)).resolve()
    return target / "index.html" if target.is_dir() else target


def assert_stands_alone(site):
    # A host serves 404.html at any depth, so its links alone cannot be relative.
    pages = {path: Page(path) for path in site.rglob("*.html") if path.name != "404.html"}
    assert len(pages) >= 10
    for path, page in pages.items():
        assert page.loads
        for address in page.links + page.loads:
            url = urlsplit(address)
            target = find_target(path, url)
            assert not url.netloc and target.is_relative_to(site), f"{path}: {url}"
            assert target.is_file(), f"{path}: {url}"
            assert not url.fragment or url.fragment in pages[target].anchors, f"{path}: {url}"
    for sheet in site.rglob("*.css"):
        assert not ADDRESS_OF_ANOTHER_HOST_IN_CSS.search(sheet.read_text("utf-8"))


@pytest.mark.slow
def test_the_manual_with_the_generated_pages(tmp_path):
    python(ROOT / "docs" / "build_site.py", tmp_path)
    assert_stands_alone(tmp_path)
    assert (tmp_path / "generated/json-schema/kaguya_rs/2.2/row.schema.json").is_file()
    assert len(list(tmp_path.rglob("*.pdf"))) == len(
        list(ROOT.glob("generated/docs/*/revisions/*"))
    )


@pytest.fixture
def out(tmp_path):
    specs = KAGUYA, SPECS / "everything.yaml"
    assert pdsgen("generate", *specs, "--out", tmp_path / "out").status == 0
    return tmp_path / "out"


@pytest.mark.slow
def test_a_users_output_folder(out, tmp_path):
    for _ in range(2):  # the second build replaces the first
        python("-m", "pdsgen", "site", out, "-o", tmp_path / "site", "--title", "<b>Ours</b>")
    assert_stands_alone(tmp_path / "site")
    home = (tmp_path / "site" / "index.html").read_text("utf-8")
    assert "generated/docs/everything/index.html" in home
    assert "<b>Ours" not in home
    assert "followed the signal" in home and "What should I beware of?" in home


@pytest.mark.slow
def test_the_source_of_a_site_is_a_plain_mkdocs_project(out, tmp_path):
    assert pdsgen("site", out, "-o", tmp_path / "site", "--source", tmp_path / "source").status == 0
    python("-m", "mkdocs", "build", "--strict", cwd=tmp_path / "source")
    assert_stands_alone(tmp_path / "source" / "site")


@pytest.fixture
def small_out(tmp_path):
    (tmp_path / "small.yaml").write_text(SMALL_SPEC + "revisions: [{id: a}, {id: b}]")
    assert pdsgen("generate", tmp_path / "small.yaml", "--out", tmp_path / "out").status == 0
    return tmp_path / "out"


def test_the_site_offers_the_pdf_that_the_command_writes(small_out, tmp_path):
    assert pdsgen("site", small_out, "-o", tmp_path / "site").status == 0
    assert pdsgen("document", tmp_path / "small.yaml@a", "-o", tmp_path / "a.pdf").status == 0
    pages = tmp_path / "site/generated/docs/small"
    assert (pages / "revisions/a/small-a.pdf").read_bytes() == (tmp_path / "a.pdf").read_bytes()
    assert "revisions/a/small-a.pdf" in Page(pages / "revisions.html").links
    assert "small-a.pdf" in Page(pages / "revisions/a/index.html").links
    assert "revisions/b/small-b.pdf" in Page(pages / "index.html").links
    assert not list(small_out.rglob("*.pdf"))


def test_without_the_typesetter_the_site_has_no_pdf_and_no_link(small_out, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "typst", None)
    assert pdsgen("site", small_out, "-o", tmp_path / "site").status == 0
    assert not list((tmp_path / "site").rglob("*.pdf"))
    assert_stands_alone(tmp_path / "site")


def test_a_folder_that_holds_other_files_is_not_emptied(small_out):
    before = contents(small_out)
    result = pdsgen("site", small_out, "-o", small_out)
    assert (result.status, contents(small_out)) == (1, before)
    assert "holds other files" in result.err


def test_a_folder_with_nothing_generated(tmp_path):
    result = pdsgen("site", tmp_path, "-o", tmp_path / "site")
    assert result.status == 1
    assert "run pdsgen generate first" in result.err
