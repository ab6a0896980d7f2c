"""The HTML book in real Chromium, opened from its folder as a reviewer would."""

import os
import shutil
from contextlib import contextmanager

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import sync_playwright

from shark_calc.render.book import read_book

BROWSERS = ("chromium", "google-chrome", "chromium-browser")
DESKTOP, PHONE = {"width": 1280, "height": 900}, {"width": 360, "height": 740}
# axe takes minutes over ten thousand cells. Of each table's rows that differ only in their text,
# it is shown the first.
DROP_REPEATED_ROWS = """() => {
  for (const table of document.querySelectorAll("table")) {
    const seen = new Set();
    for (const row of table.querySelectorAll("tbody tr")) {
      const markup = row.outerHTML.replace(/>[^<]+/g, ">x")
        .replace(/href="[^"]*"|<.?su[bp]>x?/g, "");
      if (seen.has(markup)) row.remove();
      seen.add(markup);
    }
  }
}"""


@pytest.fixture(scope="module")
def browser(unavailable):
    program = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, BROWSERS)), None)
    if not program:
        unavailable("Chromium is not on the PATH, and CHROMIUM does not name it")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@contextmanager
def reading(browser):
    """A tab in which a network request, a missing file or a script's error fails the test."""
    faults = []
    with browser.new_context(viewport=DESKTOP, offline=True) as context:
        tab = context.new_page()
        tab.on("request", lambda r: r.url.startswith(("file:", "data:")) or faults.append(r.url))
        tab.on("requestfailed", lambda request: faults.append(request.url))
        tab.on("pageerror", lambda error: faults.append(str(error)))
        yield tab
    assert faults == []


def violations(tab):
    # Preloading would fetch the style sheet again, which a page in a folder may not do.
    options = {"resultTypes": ["violations"], "preload": False}
    tab.evaluate(DROP_REPEATED_ROWS)
    return [
        f"{tab.url}: {found['id']} at {found['nodes'][0]['html'][:200]}"
        for found in Axe().run(tab, options=options).response["violations"]
        if found["impact"] in {"serious", "critical"}
    ]


def audit(browser, folder):
    """axe-core's findings, pages wider than a phone, and links that lead nowhere."""
    problems, places, links = [], set(), set()
    with reading(browser) as tab:
        for page in sorted(folder.rglob("*.html")):
            tab.set_viewport_size(PHONE)
            tab.goto(page.as_uri())
            if tab.evaluate("document.documentElement.scrollWidth") > PHONE["width"]:
                problems.append(f"{page.name} is wider than a phone")
            places |= {
                *tab.eval_on_selector_all(
                    "[id]", "e => e.map(x => new URL('#' + x.id, location).href)"
                )
            }
            links |= {*tab.eval_on_selector_all("a[href]", "e => e.map(x => x.href)")}
            tab.set_viewport_size(DESKTOP)
            problems += violations(tab)
    places |= {path.as_uri() for path in folder.rglob("*")}
    assert links
    return problems + sorted(link for link in links - places if link.startswith("file:"))


def test_every_page_of_the_dusky_book_is_accessible_and_offline(browser, dusky_book):
    root = dusky_book("html").root
    assert len(list(root.glob("_book/**/*.html"))) == len(read_book(root).chapters)
    assert audit(browser, root / "_book") == []


def test_the_sample_passes_the_audit_and_a_spoilt_page_does_not(browser, sample):
    assert audit(browser, sample.root / "_book") == []
    sample.edit("_book/chapters/catch.html", " alt=", " data-alt=")
    with reading(browser) as tab:
        tab.goto((sample.root / "_book/chapters/catch.html").as_uri())
        assert "image-alt" in violations(tab)[0]


def test_a_number_leads_to_its_analysis_inputs_and_published_twin(browser, rendered):
    with reading(browser) as tab:
        tab.goto((rendered.root / "_book/chapters/catch.html").as_uri())
        tab.get_by_role("button", name="1,629.5").press("Enter")
        trail = tab.inner_text("#trail")
        for fact in ("catch, scenario base", "total, sum", "data/catch.csv", "1630", "Reproduced"):
            assert fact in trail
        assert violations(tab) == []


def test_the_book_and_a_long_table_can_be_searched_on_a_phone(browser, rendered):
    with reading(browser) as tab:
        tab.set_viewport_size(PHONE)
        tab.goto((rendered.root / "_book/index.html").as_uri())
        tab.get_by_role("button", name="Contents").click()
        tab.fill("#search", "carrying capacity")
        tab.click("#results a")
        tab.wait_for_url("**/chapters/catch.html#sec-model")
        tab.get_by_label("Search: Catches").fill("2003")
        assert tab.locator(".searchable td").all_inner_texts() == ["2003", "1411", rendered.name]
        assert violations(tab) == []
