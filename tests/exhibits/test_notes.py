"""What a number's note says."""

import re
from dataclasses import replace

import pytest

from chapters.dusky.catch_free_runs import across_runs
from shark_calc import Report
from shark_calc.exhibits.inline import note_facts
from shark_calc.exhibits.notes import computed_note
from shark_calc.exhibits.result_words import result_words

TWIN = {"paper": "paper", "item": "Table 1", "status": "differs", "reason": "rounded inputs"}


@pytest.mark.parametrize(
    ("printed", "unit", "spec", "per", "words", "number"),
    [
        ("17060000", "lb", "2s", 1e6, "17.1 million", 17.06),
        ("17060000", "lb", ".2f", 1e6, "17.06 million", 17.06),
        ("17000000", "lb", ".2f", 1e6, "17 million", 17),
        ("161609", "lb", "3s", 1e3, "162 thousand", 161.609),
        ("8818289", "lb", "3s", 1, "8,818,289", 8818289),
        ("0.074", "", ".0%", 1, "7.4%", 0.074),
        ("0.5", "", ".0%", 1, "50%", 0.5),
        ("94%", "", ".0%", 1, "94%", 0.94),
        ("94%", "", ".2f", 1, "0.94", 0.94),
        ("58%", "%", ".0f", 1, "58%", 58),
        ("59%", "", ".0%", -1, "−59%", -0.59),
        ("0.10", "", "3s", 1, "0.10", 0.1),
        ("1991", "year", ".0f", 1, "1991", 1991),
        ("5.23E-5", "", "3s", 1, "5.23 × 10⁻⁵", 5.23e-5),
        ("0", "lb", "3s", 1e3, "0 thousand", 0),
        ("<.0001", "", "p", 1, "<0.0001", None),
        ("decreasing", "", "3s", 1, "decreasing", None),
    ],
)
def test_the_published_value_is_in_the_style_of_the_number(printed, unit, spec, per, words, number):
    note = computed_note("catch/base/total//mean", unit, TWIN | {"published": printed}, spec, per)
    assert (note.published, note.published_number) == (words, pytest.approx(number))
    assert (note.place, note.reason) == ("paper, Table 1", "Rounded inputs.")


def test_every_result_of_the_dusky_book_has_words(dusky):
    units = dusky.assessment.results["unit"]
    assert [a for a, unit in units.items() if re.search("_|^$", result_words(a, unit))] == []


def test_a_quoted_value_names_its_twin_and_is_not_marked(dusky):
    address = "production/base/K//mean"
    row = dusky.ledger.query("result == @address and item == 'Table 4.4'").iloc[0]
    quoted = dusky.published(address)
    for value in (quoted, dusky.printed(*row[["source", "item", "row", "column"]])):
        facts = note_facts(value)
        assert value.status is None
        assert (facts["address"], facts["status"]) == (address, "differs")
        assert facts["computed"] == f"{dusky.number(address):,.0f}"
        assert facts["reason"].startswith(row["reason"][:30])
    assert replace(quoted, text="nine million").note == quoted.note
    assert note_facts(dusky.published("production/as_written/K//mean")) == {}


def test_a_range_names_each_of_its_runs(dusky):
    facts = note_facts(across_runs(dusky, "depletion/2003/mode", ".0%"))
    assert facts["result"] == "Stock size relative to unfished in 2003: mode"
    assert facts["runs"].split(";")[:2] == ["catch_free/base", "catch_free/s1"]


def test_a_paper_goes_by_its_name_in_the_list_of_sources(catch_project):
    def place():
        return Report.open(catch_project).value("catch_summary/base/total//mean").note.place

    assert place() == "paper, Table 1"
    (catch_project / "data/published/sources.csv").write_text("source,name\npaper,Last report\n")
    assert place() == "Last report, Table 1"


def test_a_released_example_keeps_its_papers_names(catch_project):
    table = catch_project / "data/published/paper/tables.csv"
    table.write_text(table.read_text().replace("paper,", "dusky,"))
    value = Report.open(catch_project).value("catch_summary/base/total//mean")
    assert value.note.place == "Dusky assessment, Table 1"
