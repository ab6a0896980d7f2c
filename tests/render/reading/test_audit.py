"""Every page, under either engine, is accessible, whole and offline."""

import shutil

from playwright.sync_api import expect

from shark_calc.render.book import read_book
from shark_calc.render.html.downloads import show_downloads
from tests.render.browsing import audit, open_page


def test_every_page_of_the_dusky_book(browser, dusky_site):
    for chapter in read_book(dusky_site.root).chapters:
        assert (dusky_site.folder / chapter.page).is_file()
    assert audit(browser, dusky_site.folder) == []


def test_every_page_of_the_awkward_book(browser, awkward_site):
    assert audit(browser, awkward_site.folder) == []


def test_a_page_offers_the_files_that_exist(awkward_site, desktop, tmp_path):
    page = shutil.copytree(awkward_site.folder, tmp_path / "book") / "cases.html"

    def show(present, absent):
        html = show_downloads(page.read_text(encoding="utf-8"), present, absent)
        page.write_text(html, encoding="utf-8")
        open_page(desktop, page.as_uri())

    control = desktop.locator(".sc-downloads, .quarto-navigation-tool[title=Download]")
    show([], ["report.pdf", "report.docx"])
    expect(control).to_be_hidden()
    show(["report.pdf"], ["report.docx"])
    assert control.bounding_box()["width"] > 80  # It has a word, and not only an icon.
    if awkward_site.engine == "quarto":
        control.click()
    links = desktop.locator(":is(.sc-download, .dropdown-item):visible")
    assert links.evaluate_all("e => e.map(a => a.href)") == [page.with_name("report.pdf").as_uri()]
