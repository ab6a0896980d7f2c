"""The map of published tables and figures, against the papers and the frozen book."""

import re
from pathlib import Path

import pytest

from shark_calc.exhibits.reproduction.exhibit_map import exhibit_map
from shark_calc.render.book import read_book
from shark_calc.render.freeze import Freeze

ROOT = Path(__file__).resolve().parents[2]
CITATIONS = {"dusky": "@cortes2006", "mortality": "@cortes2005", "coastspan": "@mccandless2010"}
EXHIBIT = re.compile(r'::: \{#(\S+) \.cell\}\n::: \{\.exhibit name="\w+"\}\n:::\n\n(.*)\n')
NUMBER = r"\d+(?:\.\d+)?"


def named_items(caption):
    """The tables and figures that a caption names, with ranges spelled out."""
    items = set()
    for kind, listed in re.findall(rf"(Table|Figure)s? ((?:{NUMBER}|, | and | to )+)", caption):
        for first, last in re.findall(rf"({NUMBER})(?: to ({NUMBER}))?", listed):
            chapter, dot, start = first.rpartition(".")
            end = int((last or first).rpartition(".")[2])
            items |= {f"{kind} {chapter}{dot}{n}" for n in range(int(start), end + 1)}
    return items


@pytest.fixture(scope="module")
def published(dusky):
    return list(exhibit_map(dusky).itertuples())


@pytest.fixture(scope="module")
def rendered():
    """The caption of each labelled exhibit in the executed book."""
    freeze = Freeze(read_book(ROOT))
    assert [chapter.name for chapter in freeze.stale()] == [], "Run `make report`."
    found = EXHIBIT.findall("\n".join(map(freeze.markdown, freeze.book.chapters)))
    return dict(found)


def test_a_caption_is_read_with_its_ranges():
    caption = "Rebuilds panel (c) of Figures 4.13 and 4.9 to 4.11, and Table 2 of @a."
    figures = {f"Figure 4.{n}" for n in (9, 10, 11, 13)}
    assert named_items(caption) == {*figures, "Table 2"}


def test_the_map_has_every_table_and_figure_of_the_papers(published, papers):
    printed = {(source, item) for source, paper in papers.items() for item in paper.items}
    assert {(row.source, row.item) for row in published} == printed
    assert len(printed) == 43 + 68


def test_every_table_is_rebuilt_and_a_missing_figure_names_the_records_that_it_needs(published):
    lacking = [row for row in published if not row.labels]
    assert [row.item for row in lacking if row.item.startswith("Table") or not row.needs] == []


def test_each_counterpart_is_in_the_book_and_its_caption_names_its_twin(published, rendered):
    wrong = [
        (row.source, row.item, label)
        for row in published
        for label in row.labels
        if label not in rendered
        or row.item not in named_items(rendered[label])
        or CITATIONS[row.source] not in rendered[label]
    ]
    assert wrong == []


def test_each_caption_that_rebuilds_something_is_in_the_map(published, rendered):
    mapped = {(row.source, row.item, label) for row in published for label in row.labels}
    claimed = {
        (source, item, label)
        for label, caption in rendered.items()
        for source, citation in CITATIONS.items()
        for claim in re.findall(rf"Rebuilds ([^@]*){citation}", caption)
        for item in named_items(claim)
    }
    assert len(claimed) > 90
    assert sorted(claimed - mapped) == []


def test_a_table_of_data_with_transcribed_cells_names_the_records_that_it_needs(published, dusky):
    """The models' tables are left out: theirs are inputs of a run, not records."""
    cells = dusky.ledger.query("status == 'transcribed' and not item.str.startswith('Table 4.')")
    copied = set(zip(cells["source"], cells["item"], strict=True))
    tables = [row for row in published if (row.source, row.item) in copied]
    assert len(tables) > 10
    assert [(row.source, row.item) for row in tables if not row.needs] == []
