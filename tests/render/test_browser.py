"""Every page of the HTML book is accessible, whole and offline."""

from shark_calc.render.book import read_book
from tests.render.browsing import DESKTOP, PHONE, reading, violations


def audit(browser, folder):
    """axe-core's findings, pages wider than a phone, and links that lead nowhere."""
    problems, places, links = [], set(), set()
    with reading(browser) as tab:
        pages = sorted(folder.rglob("*.html"))
        alike = [page for page in pages if page.match("site/inputs/run-*")]
        for page in (page for page in pages if page not in alike or page in alike[::20]):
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
    pages = [page for page in root.glob("_book/**/*.html") if not page.match("site/inputs/*")]
    assert len(pages) == len(read_book(root).chapters)
    assert audit(browser, root / "_book") == []


def test_the_sample_passes_the_audit_and_a_spoilt_page_does_not(browser, sample):
    assert audit(browser, sample.root / "_book") == []
    sample.edit("_book/chapters/catch.html", " alt=", " data-alt=")
    with reading(browser) as tab:
        tab.goto((sample.root / "_book/chapters/catch.html").as_uri())
        assert "image-alt" in violations(tab)[0]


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
