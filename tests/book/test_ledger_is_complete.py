"""The ledger against the papers' own text, which it was model-transcribed from."""

import re
from collections import Counter
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
NUMBER = re.compile(r"(?<![\w.])(?:\d+(?:,\d{3})+|\d*\.?\d+)(?:[eE][-+]?\d+)?")
# In prose: a decimal, a percentage or a number in thousands, unless it points to something.
RESULT = re.compile(r"\d[\d,]*\.\d+|\d+(?= ?\\?%)|\d+(?:,\d{3})+")
POINTER = re.compile(
    r"(?:table|figure|fig\.|section|equation|eq\.)s?\W*[\d.]+"
    r"(?:\W*(?:and|to|,|-|–)\W*(?:and )?[\d.]+)*"
    r"|^[\d.]+|\$\$.*?\$\$|\d+(?:\.\d+){2,}|\(4\.\d\d\)",
    re.IGNORECASE,
)
INPUTS = {
    "dusky": {
        **dict.fromkeys(["Table 2.1", "Table 2.2", "Table 2.3"], "data/inputs/catch-reports.csv"),
        "Table 2.5": "data/inputs/landings-by-region.csv",
        "Table 2.6": "data/inputs/landings-by-region.csv data/inputs/landings-by-gear.csv",
        "Table 2.7": "data/inputs/landings-by-region.csv data/inputs/landings-by-gear.csv",
        "Table 2.8": "data/inputs/landings-by-gear.csv",
        "Table 2.17": "assessment.yml",
        "Table 3.1": "data/inputs/life-history.csv assessment.yml",
        "Table 3.2": "data/inputs/life-history.csv assessment.yml",
        "Table 4.1": "data/inputs/pelagic-effort.csv",
        "Table 4.2": "assessment.yml",
        "Table 4.3": "data/inputs/indices.csv",
    },
    "mortality": {"Table 1": "data/inputs/life-history-*.csv"},
}
NOT_RESULTS = {
    ("dusky", "Table 2.2"): {492802: "gives a mean weight", 2946: "the same", 4703: "the same"},
    ("dusky", "Table 2.4"): {492802: "gives a mean weight"},
    ("dusky", "Table 3.1"): {3.2415: "an input, times a power of ten"},
    ("dusky", "Table 4.2"): dict.fromkeys([1e-6, 1e-10, 1e-12], "a prior's bound next to zero"),
    ("dusky", "Table 4.8"): {0.03: "names a run", 0.1: "names a run"},
    ("dusky", "Table 4.9"): {0.03: "names a run", 0.1: "names a run"},
    ("dusky", "prose"): {
        **dict.fromkeys([5000, 10000, 25000, 2500000], "a count of draws"),
        **dict.fromkeys([90, 95, 0.975], "a level of probability"),
        **dict.fromkeys([2.8, 8.8, 17.1], "in the ledger, times a million"),
        390000: "an input, rounded",
        6.31: "an input, as a percentage",
        0.236: "an input survival, as a mortality",
        79: "quoted from another study",
    },
    ("coastspan", "prose"): {0.64: "describes the gear", 321774: "describes the chart"},
}


def numbers(*texts):
    return [float(n.replace(",", "")) for text in texts for n in NUMBER.findall(text)]


def input_numbers(patterns):
    files = [file for pattern in patterns.split() for file in ROOT.glob(pattern)]
    return set(numbers(*(f.read_text("utf-8").replace(",", " ").replace("_", "") for f in files)))


def is_a_label(number):
    """A year, a horizon, or a small count that numbers rows and options."""
    return number in {0, 1, 2, 3, 4, 5, 10, 20, 30, 74, *range(1950, 2040)}


def tables(papers):
    for source, paper in papers.items():
        for item, lines in paper.items.items():
            if item.startswith("Table"):
                # The extraction repeats one block of Table 4.6 three times.
                rows = dict.fromkeys(lines) if item == "Table 4.6" else lines
                yield source, item, [row for row in rows if "\t" in row]


def missing_cells(papers, ledger):
    missing = {}
    for source, item, rows in tables(papers):
        entries = ledger[(ledger["source"] == source) & (ledger["item"] == item)]
        excused = {*numbers(*entries["row"], *entries["column"])}
        excused |= input_numbers(INPUTS.get(source, {}).get(item, ""))
        excused |= set(NOT_RESULTS.get((source, item), ()))
        left = Counter(numbers(*rows)) - Counter(numbers(*entries["published"]))
        if left := [n for n in left if n not in excused and not is_a_label(n)]:
            missing[source, item] = left
    return missing


def missing_from_prose(papers, ledger):
    inputs, missing = input_numbers("data/inputs/* assessment.yml"), {}
    for source, paper in papers.items():
        known = {*numbers(*ledger.loc[ledger["source"] == source, "published"]), *inputs}
        known |= set(NOT_RESULTS.get((source, "prose"), ()))
        printed = numbers(
            *(n for line in paper.prose for n in RESULT.findall(POINTER.sub("", line)))
        )
        if left := sorted(set(printed) - known):
            missing[source] = left
    return missing


def test_each_cell_of_each_table_is_in_the_ledger_or_is_an_input(papers, dusky):
    assert len(list(tables(papers))) == 43
    assert missing_cells(papers, dusky.ledger) == {}


def test_each_number_in_the_prose_is_in_the_ledger_or_is_an_input(papers, dusky):
    """By value alone, so a result that equals another printed one would go unnoticed."""
    assert missing_from_prose(papers, dusky.ledger) == {}


@pytest.mark.parametrize(
    ("find", "published"), [(missing_cells, "8818289"), (missing_from_prose, "98000")]
)
def test_a_row_that_is_taken_out_is_missed(papers, dusky, find, published):
    ledger = dusky.ledger[dusky.ledger["published"] != published]
    assert [*find(papers, ledger).values()] == [[float(published)]]


def test_each_table_value_in_the_ledger_is_printed_in_that_table(papers, dusky):
    ledger, invented = dusky.ledger, {}
    for source, item, _ in tables(papers):
        entries = ledger[(ledger["source"] == source) & (ledger["item"] == item)]
        left = set(numbers(*entries["published"])) - set(numbers(*papers[source].items[item]))
        if left := [n for n in left if not is_a_label(n)]:
            invented[source, item] = left
    assert invented == {}
