"""The site that `make docs` built, served on loopback under a sub-path, in Chromium."""

import shutil
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect, sync_playwright
from support import ROOT


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    folder = tmp_path_factory.mktemp("host")
    shutil.copytree(ROOT / "site", folder / "some" / "path")
    handler = partial(SimpleHTTPRequestHandler, directory=folder)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/some/path/"
        server.shutdown()


@pytest.fixture
def page(address):
    """A page on which nothing may fail, or be asked of another place."""
    faults = []

    def admit(route):
        if route.request.url.startswith(address):
            route.continue_()
        else:
            faults.append(route.request.url)
            route.abort()

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page()
        page.context.route("**/*", admit)
        page.on("response", lambda response: response.status < 400 or faults.append(response.url))
        page.on("pageerror", lambda error: faults.append(error))
        yield page
        browser.close()
    assert faults == []


def test_search_finds_altitude(page, address):
    page.goto(address)
    page.get_by_role("button", name="Search").click()
    page.get_by_role("combobox").press_sequentially("ALTITUDE", delay=50)
    page.locator("a[href*='kaguya_rs/columns.html']").filter(has_text="ALTITUDE").first.click()
    expect(page.locator("article h1")).to_contain_text("Columns")
    expect(page.get_by_role("row").filter(has_text="99999.99")).to_contain_text("ALTITUDE")


OVERFLOWING = """
[...document.querySelectorAll("article :is(table, pre, code, img, p, li, h1, h2, h3)")]
  .filter(e => e.clientWidth)
  .filter(e => !e.closest(".md-typeset__scrollwrap:has(th:nth-child(5))"))  // these may scroll
  .filter(e => e.getBoundingClientRect().right > 400.5 || e.scrollWidth > e.clientWidth + 8)
  .map(each => each.tagName + " " + each.textContent.slice(0, 40))
"""


def test_every_page_fits_a_phone_and_shows_its_pictures(page, address):
    page.set_viewport_size({"width": 400, "height": 844})
    paths = [path for path in (ROOT / "site").rglob("*.html") if path.name != "404.html"]
    assert len(paths) > 10
    for path in paths:
        page.goto(address + path.relative_to(ROOT / "site").as_posix())
        assert page.evaluate("document.documentElement.scrollWidth") <= 400, path
        assert page.evaluate(OVERFLOWING) == [], path
        assert page.evaluate("[...document.images].every(image => image.naturalWidth)"), path
