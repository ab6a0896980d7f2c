"""The searchable table, in the browser. pandas gives the answers."""

import codecs
import re

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

from tests.render.browsing import PHONE, reading, violations

CHAPTER = """\
```{python}
import pandas as pd
from shark_calc.exhibits.display import show_searchable

names = ["Cortés", "=SUM(A1)", 'a "quoted", <b>name</b>']
names += ["low survival", "survival is low", "lower"]
frame = pd.DataFrame({"Name": names * 20, "Year": range(1900, 2020), "Share": 1 / 3})
show_searchable(frame.assign(See="@sec-more"), "Fish & ships")
show_searchable(frame.head(0), "Fish & ships")
```

## More {#sec-more}
"""


def expect_rows(box, count):
    expect(box.get_by_role("status")).to_have_text(re.compile(f"^{count:,} of "))


def downloaded(tab, opener):
    with tab.expect_download() as download:
        opener.click()
    return download.value.suggested_filename, download.value.path()


@pytest.mark.parametrize("way", ["embedded", "quarto"], indirect=True)
def test_any_frame_can_be_filtered_paged_and_downloaded(browser, make_book, way):
    book = make_book({"fish": CHAPTER})
    book.render_by(way)
    with reading(browser) as tab:
        tab.goto((book.root / "_book/fish.html").as_uri())
        box, empty = tab.locator(".searchable").all()
        name, whole = downloaded(tab, tab.get_by_role("link", name="Data (CSV)").first)
        same_name, same = downloaded(tab, box.get_by_role("button", name="Download"))
        assert name == same_name == "fish-ships.csv"
        assert same.read_bytes() == whole.read_bytes()
        assert whole.read_bytes().startswith(codecs.BOM_UTF8)
        assert "'=SUM(A1),1901,0.3333333333,Section" in whole.read_text(encoding="utf-8")
        for query, count in {
            "cortes": 20,
            "CORTÉS 1900": 1,
            "190": 0,
            "low survival": 40,
            '"low survival"': 20,
            "“low survival”": 20,
            "(a1": 20,
            "<b>name": 20,
            '"': 120,
        }.items():
            box.get_by_role("searchbox").fill(query)
            expect_rows(box, count)
        expect_rows(empty, 0)

        box.get_by_label("Year").fill("2019")
        assert box.locator("td").all_inner_texts()[:3] == ["lower", "2019", "0.333333"]
        box.get_by_role("button", name="Clear filters").click()
        years = box.locator("td:nth-child(2)").all_inner_texts()
        while (onward := box.get_by_role("button", name="Next rows")).is_enabled():
            onward.click()
            years += box.locator("td:nth-child(2)").all_inner_texts()
        assert years == [*map(str, range(1900, 2020))]
        tab.reload()
        expect(box.get_by_role("status")).to_contain_text("Showing 101 to 120")
        tab.set_viewport_size(PHONE)
        assert tab.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
        assert violations(tab) == []


def test_the_dusky_ledger_agrees_with_pandas(browser, dusky_book, dusky):
    root, ledger = dusky_book("embedded").root, dusky.ledger
    differs = ledger.query("source == 'dusky' and item == 'Table 4.8' and status == 'differs'")
    assert len(differs) == 115
    with reading(browser) as tab:
        tab.goto((root / "_book/chapters/reproduction.html").as_uri())
        box = tab.locator(".searchable")
        search = box.get_by_role("searchbox")
        for (source, item, status), count in ledger.value_counts(
            ["source", "item", "status"]
        ).items():
            if source in ("dusky", "coastspan") and re.fullmatch(
                r"Table (4\.1.?|\d)|Figure.*", item
            ):
                search.fill(f"{source} {item} {status}")
                expect_rows(box, count)
        for query in ('"Table 4.8" differs', "differs, table 4.8.", "dusky Table 4.8 differs"):
            search.fill(query)
            expect_rows(box, 115)

        name, path = downloaded(tab, box.get_by_role("button", name="Download"))
        assert name == "ledger.csv"
        found = pd.read_csv(path, dtype={"Published": str})
        assert list(found["Published"]) == list(differs["published"])
        assert np.allclose(found["Computed"], differs["computed"], rtol=1e-9, atol=0)

        box.get_by_role("button", name="Next rows").click()
        before, ours = box.locator("tbody").inner_text(), box.locator("tbody a").first.inner_text()
        box.locator("tbody a").first.click()
        tab.wait_for_url("**/stock-assessment.html#*")
        label = tab.url.partition("#")[2]
        assert " ".join(tab.inner_text(f"#{label} figcaption").split()).startswith(f"{ours}.")
        for come_back in (tab.go_back, tab.reload):
            come_back()
            expect(search).to_have_value("dusky Table 4.8 differs")
            assert box.locator("tbody").inner_text() == before
            expect(box).to_be_in_viewport()

        places = pd.concat(map(pd.read_csv, root.glob("data/published/map/*.csv")))
        search.fill(ours)
        expect(box.get_by_role("radio", name="In this book")).to_be_checked()
        expect_rows(box, len(ledger.merge(places[places["label"] == label])))

        search.fill("Table 3.1")  # Both the paper and this book have one.
        expect(box.get_by_role("radio", name="In the paper")).to_be_checked()
        expect_rows(box, (ledger["item"] == "Table 3.1").sum())
        box.get_by_role("radio", name="In this book").check()
        tab.reload()
        expect_rows(box, len(ledger.merge(places.query("label == 'tbl-commercial-landings'"))))

        search.fill("")
        box.get_by_role("combobox", name="Paper", exact=True).select_option("COASTSPAN")
        box.get_by_role("combobox", name="Status").select_option("erratum")
        tab.reload()
        expect_rows(box, len(ledger.query("source == 'coastspan' and status == 'erratum'")))
