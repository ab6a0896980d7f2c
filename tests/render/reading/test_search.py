"""Search finds what a reviewer types, and each hit opens the right place."""

import json
import re
from collections import Counter
from urllib.parse import urlsplit

import lxml.html
from playwright.sync_api import expect

from tests.render.browsing import open_page, reading, settle


def places(site):
    script = (site.folder / "site/search.js").read_text(encoding="utf-8")
    return json.loads(script.removeprefix("window.searchIndex = ").removesuffix(";\n"))


def addresses(tab, hits):
    """Of every hit, those that Quarto folds away included."""
    while (more := tab.locator(".search-result-more", has_text="more match")).count():
        left = more.count()
        more.first.click()
        expect(more).to_have_count(left - 1)
    links = map(urlsplit, hits.evaluate_all("links => links.map(a => a.href)"))
    return [f"{link.path.rpartition('/')[2]}#{link.fragment}" for link in links]


def test_a_reference_finds_the_thing_itself_first(dusky_site, desktop):
    printed = {
        "Table 5.18": r"^Table\s5\.18\b",
        "table 5.1": r"^Table\s5\.1\b",
        '"Table E.1"': r"^Table\sE\.1\b",
        "Equation 5.18": r"\(5\.18\)$",
        "eq 5.1": r"\(5\.1\)$",
        "Eq. (B.2)": r"\(B\.2\)$",
        "Fig. 1.1": r"Figure\s1\.1\.",
        "Section 5.2": r"^5\.2\s",
        "§5.3.1": r"^5\.3\.1\s",
        "Appendix A": r"Appendix\sA\s",
        "chapter 4": r"^4\s+Biology",
    }
    open_page(desktop, dusky_site.url("index.html"))
    for query, words in printed.items():
        link = urlsplit(dusky_site.search(desktop, query).first.evaluate("a => a.href"))
        page = lxml.html.parse(dusky_site.folder / link.path.rpartition("/_book/")[2]).getroot()
        place = page.get_element_by_id(link.fragment)
        if place.tag in {"main", "header"}:
            place = place.find(".//h1")
        assert re.search(words, place.text_content().strip()), query


def test_enter_opens_the_first_hit_from_a_folder_and_from_a_server(dusky_site, browser):
    with dusky_site.served() as server, reading(browser, server) as tab:
        for top in (dusky_site.url(""), server):
            open_page(tab, f"{top}chapters/summary.html")
            dusky_site.search(tab, "Table 5.18")
            tab.keyboard.press("Enter")
            tab.wait_for_url(f"{top}chapters/stock-assessment.html*")
            settle(tab)
            caption = tab.locator("figcaption", has_text=re.compile(r"^\s*Table\s5\.18"))
            assert 0 <= caption.bounding_box()["y"] < 100


def test_accents_do_not_matter_and_every_hit_is_listed(dusky_site, desktop):
    open_page(desktop, dusky_site.url("index.html"))
    expected = sum("Cortés" in place["title"] + place["text"] for place in places(dusky_site))
    plain = addresses(desktop, dusky_site.search(desktop, "Cortes"))
    assert len(set(plain)) >= expected > 100
    open_page(desktop, dusky_site.url("index.html"))
    assert addresses(desktop, dusky_site.search(desktop, "CORTÉS")) == plain


def test_quotes_ask_for_a_phrase(dusky_site, desktop):
    phrase = re.compile(r"\bnatural mortality\b", re.IGNORECASE)
    expected = sum(bool(phrase.search(f"{p['title']}|{p['text']}")) for p in places(dusky_site))
    counts = []
    for query in ('"natural mortality"', "“natural mortality”", "mortality natural"):
        open_page(desktop, dusky_site.url("index.html"))
        counts.append(len(addresses(desktop, dusky_site.search(desktop, query))))
    assert expected == counts[0] == counts[1] < counts[2]


def test_no_page_repeats_an_id_and_every_place_in_the_index_exists(dusky_site):
    ids = {}
    for path in dusky_site.folder.rglob("*.html"):
        found = ids[path] = Counter(lxml.html.parse(path).xpath("//@id"))
        assert [name for name, count in found.items() if count > 1] == [], path.name
    assert [
        p for p in places(dusky_site) if p["id"] not in ids[dusky_site.folder / p["page"]]
    ] == []


def test_a_hit_shows_its_passage_wherever_that_is(awkward_site, phone):
    words = ["anchovy", "barracuda", "capelin", "dogfish", "eulachon"]
    for word in words + ["flounder", "grouper"] * (awkward_site.engine == "quarto"):
        open_page(phone, awkward_site.url("index.html"))
        hits = awkward_site.search(phone, word)
        expect(hits).to_have_count(1)
        hits.click()
        phone.wait_for_url("**/cases.html*")
        expect(phone.locator("main").get_by_text(word).first).to_be_in_viewport()
        expect(phone.locator(".sc-passage")).to_contain_text(word)


def test_text_that_looks_like_markup_is_shown_as_text(awkward_site, desktop):
    open_page(desktop, awkward_site.url("index.html"))
    awkward_site.search(desktop, "<img (herring")
    results = desktop.locator("#sc-hits, .aa-Panel")
    expect(results).to_contain_text("<img src=x> (herring")
    assert results.locator("img").count() == 0
