"""A number's note, in the browser."""

import csv
import re

import pytest
from playwright.sync_api import expect

from tests.render.browsing import DESKTOP, PHONE, reading, violations

NOTE = ".shark-calc-note"
CATCH = "year,catch\n2000,72000000\n2001,73000000\n2002,74000000\n"
PRINTED = """\
source,item,row,column,published,result,tolerance,erratum,reason
paper,Table 1,Mean,,17060000,catch_summary/base/total//mean,arithmetic,,"<b>""Discards""</b> at 5%"
paper,Table 2,Sets,,310,,,,The logbooks are unpublished.
"""
CHAPTER = (
    """\
```{python}
from shark_calc import Report
from shark_calc.exhibits.table import build_table

report = Report.open()
mean = report.value("catch_summary/base/total//mean", "2s", per=1e6)
sets = report.printed("paper", "Table 2", "Sets")
```

The mean is `{python} mean` million t. [Onward](#tbl-wide).

::: {#tbl-wide}
```{python}
years = {f"Year {year}": 1234 for year in range(9)}
build_table([{"Row": row, "Sets": sets} | years | {"Mean": mean} for row in "ab"])
```

A caption with `{python} mean`.
:::
"""
    + "\nMore words.\n" * 40
)


@pytest.fixture
def tab(browser, make_book, way):
    files = {"catch.csv": CATCH, "data/published/paper/one.csv": PRINTED}
    sections = "catch: {base: {table: {file: catch.csv, source: port agents}}}"
    book = make_book({"catch": "\nWords.\n" * 30 + "\n" + CHAPTER}, files, sections)
    book.render_by(way)
    with reading(browser) as tab:
        tab.goto((book.root / "_book/catch.html").as_uri())
        yield tab


def is_whole_on_screen(tab):
    """Each corner of the note is in the window, with nothing over it."""
    return tab.locator(NOTE).evaluate("""note => {
      const { left, right, top, bottom } = note.getBoundingClientRect();
      return [left + 4, right - 4].every((x) =>
        [top + 4, bottom - 4].every((y) => note.contains(document.elementFromPoint(x, y))));
    }""")


@pytest.mark.parametrize("way", ["embedded", "quarto"], indirect=True)
def test_a_note_explains_stays_on_screen_closes_and_leads_to_the_inputs(tab):
    note, number = tab.locator(NOTE), tab.locator("p > .computed").first
    for opener in (number, tab.get_by_role("button", name="†").first):
        opener.press("Enter")
        expect(note).to_contain_text("Total catch: mean (million t)")
        for fact in ("17.1 million", "paper, Table 1", "Differs", '<b>"Discards"</b> at 5%.'):
            assert fact in note.inner_text()
        tab.keyboard.press("Tab")
        expect(note.get_by_role("link", name="Catch summary")).to_be_focused()
        tab.keyboard.press("Escape")
        expect(opener).to_be_focused()
        expect(note).to_have_count(0)

    number.press("Enter")
    expect(note).to_be_visible()
    for _ in range(3):
        tab.keyboard.press("Tab")
    expect(tab.get_by_role("link", name="Onward")).to_be_focused()
    expect(note).to_have_count(0)
    for closer in (number, tab.get_by_text("More words.").first):
        number.click()
        note.locator("strong").click()
        closer.click(position={"x": 2, "y": 2}) if closer is number else closer.dispatch_event(
            "click"
        )
        expect(note).to_have_count(0)

    first, second = tab.get_by_role("button", name="310").all()
    second.click()
    expect(note).to_contain_text("The logbooks are unpublished.")
    assert (first.evaluate("b => b.tabIndex"), second.evaluate("b => b.tabIndex")) == (0, -1)

    for size in (DESKTOP, PHONE, {"width": 640, "height": 300}):
        tab.set_viewport_size(size)
        for button in tab.locator("button.computed").all():
            for edge in ("start", "end"):
                tab.keyboard.press("Escape")
                where = {"block": edge, "inline": edge, "behavior": "instant"}
                button.evaluate("(b, where) => { b.scrollIntoView(where); b.click(); }", where)
                assert is_whole_on_screen(tab), (size, button.inner_text(), edge)

    tab.set_viewport_size(DESKTOP)
    number.click()
    expect(note).to_be_visible()
    assert violations(tab) == []
    note.get_by_role("link", name="catch.csv").click()
    expect(tab.get_by_role("row").nth(1)).to_have_text(re.compile(r"2\s*2000\s*72000000"))
    assert violations(tab) == []
    with tab.expect_download() as download:
        tab.get_by_role("link", name="Download the file").click()
    assert download.value.path().read_text() == CATCH
    tab.go_back()
    number.click()
    note.get_by_role("link", name="Catch summary").click()
    tab.get_by_role("link", name="Catch series").click()
    expect(tab.get_by_role("row").filter(has_text="catch.csv")).to_contain_text("Stated")
    assert violations(tab) == []


def test_a_value_made_by_hand_says_what_it_was_given(browser, rendered):
    with reading(browser) as tab:
        tab.goto((rendered.root / "_book/chapters/catch.html").as_uri())
        tab.get_by_role("button", name="1,629.5").press("Enter")
        for fact in ("catch, base", "total, sum", "data/catch.csv", "1630", "Reproduced"):
            expect(tab.locator(NOTE)).to_contain_text(fact)
        expect(tab.locator(f"{NOTE} a")).to_have_count(0)  # assessment.yml names no such table.


OPEN_EVERY_NOTE = """async () => {
  const notes = [];
  for (const button of document.querySelectorAll("button.computed")) {
    if (button.dataset.status === "transcribed" && button.tabIndex < 0) continue;
    const apart = document.body.appendChild(button.cloneNode(true));
    apart.style.position = "fixed";
    await apart.click();
    const note = document.querySelector(".shark-calc-note");
    const links = [...note.querySelectorAll("a")].map((link) => link.href);
    notes.push([{ ...button.dataset }, note.textContent, links]);
    apart.remove();
  }
  return notes;
}"""


def test_the_dusky_books_marks_have_reasons_and_its_notes_and_data_are_whole(browser, dusky_book):
    folder = dusky_book("embedded").root / "_book"
    pages, notes = {path.as_uri() for path in folder.glob("site/inputs/*")}, []
    with reading(browser) as tab:
        for page in folder.glob("chapters/*.html"):
            tab.goto(page.as_uri())
            notes += tab.evaluate(OPEN_EVERY_NOTE)
            cells = tab.locator("td:not(:has(.computed))").filter(has_text=re.compile("^[†‡]"))
            assert cells.count() == 0
    assert len(notes) > 700
    for facts, text, links in notes:
        assert {*links} <= pages
        assert bool(links) == ("address" in facts), text
        assert ("Reason" in text) == (facts.get("status", "reproduced") != "reproduced"), text
        if facts.get("address", "").startswith(("status/p", "rebuilding/p")):
            assert any("run-production-" in link for link in links)

    tables = sorted(folder.glob("exhibits/tbl-*.csv"))
    assert len(tables) > 80
    for path in tables:
        rows = csv.reader(path.read_text(encoding="utf-8-sig").splitlines())
        untidy = r"-?\d+\.0|-?\d*\.0*[1-9]\d{12}.*|nan|None|[†‡−][\d.,]+|'@.*"
        if path.stem != "tbl-errata":  # It quotes print, in a column of words.
            assert [c for row in rows for c in row if re.fullmatch(untidy, c)] == [], path.name
