"""Every page of the HTML book is accessible, whole and offline."""

from tests.render.browsing import PHONE, audit, reading, violations


def test_the_sample_passes_the_audit_and_a_spoilt_page_does_not(browser, sample):
    assert audit(browser, sample.root / "_book") == []
    sample.edit("_book/chapters/catch.html", " alt=", " data-alt=")
    with reading(browser) as tab:
        tab.goto((sample.root / "_book/chapters/catch.html").as_uri())
        assert "image-alt" in " ".join(violations(tab))


def test_the_book_and_a_long_table_can_be_searched_on_a_phone(browser, rendered):
    with reading(browser) as tab:
        tab.set_viewport_size(PHONE)
        tab.goto((rendered.root / "_book/index.html").as_uri())
        tab.get_by_role("button", name="Contents").click()
        tab.fill("#sc-search", "carrying capacity")
        tab.click("#sc-hits a")
        tab.wait_for_url("**/chapters/catch.html*#tbl-symbols")
        tab.get_by_label("Search: Catches").fill("2003")
        assert tab.locator(".searchable td").all_inner_texts() == ["2003", "1411", rendered.name]
        assert violations(tab) == []
