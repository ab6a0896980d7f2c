"""A reader keeps their place in a long chapter and in a wide table."""

import re

from playwright.sync_api import expect

from tests.render.browsing import PHONE, open_page, settle

CHAPTER = "chapters/stock-assessment.html"
# Scrolls each table to its end, and lists what a reader could no longer see.
LOST_LABELS = """tables => tables.flatMap((table) => {
  const region = table.parentElement;
  if (region.scrollWidth <= region.clientWidth + 1) return [];
  const lost = region.previousElementSibling?.innerText.includes("more columns") ? [] : ["cue"];
  const view = region.getBoundingClientRect();
  const labels = [...table.querySelectorAll("tbody tr > :first-child")]
    .filter((cell) => cell.getBoundingClientRect().left < view.left + 2 && cell.innerText.trim());
  region.scrollLeft = region.scrollWidth;
  for (const cell of labels) {
    const words = document.createRange();
    words.selectNodeContents(cell);
    const { left, right } = words.getBoundingClientRect();
    const room = view.width * (cell.colSpan > 1 ? 1 : 0.45);
    if (left < view.left - 1 || right > view.left + room) lost.push(cell.innerText);
  }
  return lost;
})"""


def is_uncovered(element):
    return element.evaluate(
        """e => {
          const { left, top } = e.getBoundingClientRect();
          return top < 200 && e.contains(document.elementFromPoint(left + 5, top + 5));
        }"""
    )


def test_wide_tables_say_so_and_keep_their_labels(dusky_site, awkward_site, phone):
    for url, fewest in ((dusky_site.url(CHAPTER), 25), (awkward_site.url("cases.html"), 1)):
        open_page(phone, url)
        assert phone.get_by_text("Scroll sideways for more columns").count() >= fewest
        assert phone.locator("main table").evaluate_all(LOST_LABELS) == []
        assert phone.evaluate("document.documentElement.scrollWidth") == PHONE["width"]


def test_a_table_that_fits_has_no_cue(awkward_site, phone):
    open_page(phone, awkward_site.url("cases.html"))
    cue = phone.locator("#tbl-wide .sc-cue")
    expect(cue).to_be_visible()
    phone.set_viewport_size({"width": 1600, "height": 900})
    expect(cue).to_have_count(0)


def test_contents_and_search_are_at_hand_deep_in_a_chapter(dusky_site, phone):
    open_page(phone, dusky_site.url(f"{CHAPTER}#tbl-rebuilding"))
    assert is_uncovered(phone.locator("#tbl-rebuilding figcaption"))
    phone.mouse.wheel(0, 600)
    settle(phone)
    dusky_site.open_contents(phone)
    sections = phone.locator(".sc-sections")
    expect(sections.locator("[aria-current]")).to_have_text(re.compile("Rebuilding"))
    expect(sections.locator("[aria-current]")).to_be_in_viewport()
    expect(phone.get_by_role("link", name="Biology", exact=False).first).to_be_visible()
    sections.get_by_role("link", name="The catch-free model").tap()
    expect(sections).to_be_hidden()
    settle(phone)
    assert is_uncovered(phone.locator("main h2", has_text="The catch-free model"))
    dusky_site.search(phone, "Equation 5.6").first.tap()
    phone.wait_for_url("**#eq-*")
    settle(phone)
    assert is_uncovered(phone.locator(".equation", has_text="(5.6)"))


def test_the_sidebar_marks_the_section_and_keeps_it_in_view(dusky_site, desktop):
    desktop.set_viewport_size({"width": 1280, "height": 300})
    open_page(desktop, dusky_site.url(CHAPTER))
    mark = desktop.locator("#TOC a.active, .side .sc-sections [aria-current]")
    for title in ("5.7 Diagnostics", "5.2 State-space"):
        desktop.locator("main h2", has_text=title).evaluate("e => e.scrollIntoView()")
        expect(mark).to_contain_text(title.split()[0])
        expect(mark).to_be_in_viewport()


def test_parts_and_appendices_head_their_chapters(awkward_site, desktop):
    open_page(desktop, awkward_site.url("index.html"))
    contents = desktop.locator("#sc-drawer nav, .sidebar-menu-container").text_content()
    assert re.search(r"Summary.*Odds & ends.*Cases.*Appendices.*Extras", contents, re.DOTALL)
