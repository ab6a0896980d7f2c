"""The pages of the input tables and of the runs' settings."""

import io
import re
from html import unescape

import pandas as pd
import pytest

from shark_calc.render.book import read_book
from shark_calc.render.errors import SourceError
from shark_calc.render.html.inputs.writing import write_input_pages

CATCH = "# Landings\nYear;<b>Net</b>\n2000;10,5\n2001;20,5\n2002;30,5\n"
SETS = "year,catch,effort,vessel\n2000,1,10,Secret Lady\n2001,0,10,Secret Lady\n"
SURVEY = """\
standardization:
  surveys: {bay: {catch: catch, sets: {file: logs/sets.csv, source: logbooks}}}
"""
RUNS = """\
indices: {table: {file: indices.csv, source: invented}}
production:
  base:
    first_year: 2000
    priors: {r: {distribution: lognormal, mean: 0.15, cv: 0.3}}
  scenarios:
    peaked: {bmsy_over_k: 0.6}
    slow: {extends: peaked, label: Slow growth, priors: {r: {mean: 0.05}}}
status: {runs: [production/slow]}
"""


def catch_from(file, more=""):
    return f"catch: {{base: {{table: {{file: '{file}', source: <i>Port</i> agents{more}}}}}}}\n"


def write(book):
    write_input_pages(read_book(book.root), book.root / "_book")
    return {
        name.removeprefix("_book/site/inputs/"): text for name, text in book.files("_book").items()
    }


def rows(page):
    lines = re.findall(r"<tr>(.*?)</tr>", page.decode().replace("<wbr>", ""))
    cells = (re.findall(r"<t[dh][^>]*>(.*?)</t[dh]>", line) for line in lines)
    return [[unescape(re.sub("<.*?>", "", cell)) for cell in line] for line in cells]


def test_a_table_is_shown_as_written_with_its_lines_source_and_file(make_book):
    files = write(make_book({}, {"catch.csv": CATCH}, catch_from("catch.csv")))
    page = files["table-catch.html"]
    assert rows(page)[:2] == [["Line", "Year", "<b>Net</b>"], ["3", "2000", "10,5"]]
    assert b"Source: &lt;i&gt;Port&lt;/i&gt; agents" in page
    assert files["files/catch.csv"] == CATCH.encode()


def test_a_run_shows_where_each_setting_comes_from_and_no_analysis_runs(make_book):
    tables = {"catch.csv": CATCH, "indices.csv": "year,A\n2000,3\n2001,2\n2002,1\n"}
    book = make_book({}, tables, catch_from("catch.csv") + RUNS)
    files = write(book)
    settings = {
        name: (value, origin) for name, value, origin, _ in rows(files["run-production-slow.html"])
    }
    assert settings["priors.r.mean"] == ("0.05", "This run")
    assert settings["priors.r.cv"] == ("0.3", "From base")
    assert settings["first_year"] == ("2000", "From base")
    assert settings["bmsy_over_k"] == ("0.6", "From peaked")
    assert settings["catch"] == ("base", "Default")
    status = files["run-status-production-slow.html"].decode()
    assert '"run-production-slow.html">Surplus production model: Slow growth<' in status
    assert 'href="table-indices.html"' in status
    assert not (book.root / "_results/cache").exists()


def test_a_long_table_is_cut_short_and_its_file_is_not(make_book):
    text = SETS + "2001,2,10,Other\n" * 4998
    book = make_book({}, {"logs/sets.csv": text}, SURVEY)
    book.append("_quarto.yml", "input-pages: {publish: [logs/*.csv]}")
    files = write(book)
    assert b"5,000 rows. The first 2,000 are shown" in files["table-sets.html"]
    assert len(rows(files["table-sets.html"])) == 2001
    assert files["files/sets.csv"] == text.encode()


@pytest.mark.parametrize(
    ("choice", "words"),
    [
        ("{}", "a record for each set"),
        ("{withhold: logs, publish: ['*']}", "authors have withheld"),
    ],
)
def test_set_records_stay_out_unless_they_are_asked_for(make_book, choice, words):
    book = make_book({}, {"logs/sets.csv": SETS}, SURVEY)
    book.append("_quarto.yml", "input-pages: {publish: ['*']}")
    assert b"Secret Lady" in write(book)["table-sets.html"]
    book.edit("_quarto.yml", "{publish: ['*']}", choice)
    files = write(book)
    assert not any(b"Secret Lady" in content for content in files.values())
    assert words in files["table-sets.html"].decode()


@pytest.mark.parametrize(
    ("choice", "words"),
    [("{withhold: [cach.csv]}", '"cach.csv" is no input.*catch.csv'), ("{hide: []}", "takes only")],
)
def test_a_typo_in_the_list_is_refused(make_book, choice, words):
    book = make_book({}, {"catch.csv": CATCH}, catch_from("catch.csv"))
    book.append("_quarto.yml", f"input-pages: {choice}")
    with pytest.raises(SourceError, match=words):
        write(book)
    assert not (book.root / "_book").exists()


def test_a_misspelt_key_is_refused(make_book):
    book = make_book({}, {"catch.csv": CATCH}, catch_from("catch.csv"))
    book.append("_quarto.yml", "input_pages: {withhold: [catch.csv]}")
    with pytest.raises(SourceError, match="write `input-pages` for `input_pages`"):
        write(book)


def test_a_workbook_gives_away_no_other_sheet(make_book):
    book = make_book({}, {}, catch_from("catch.xlsx", ", sheet: Catch"))
    catch = pd.DataFrame({"year": [2000, 2001], "catch": [10, 20]})
    catch.to_excel(book.root / "catch.xlsx", sheet_name="Catch", index=False)
    assert write(book)["files/catch.xlsx"] == (book.root / "catch.xlsx").read_bytes()
    with pd.ExcelWriter(book.root / "catch.xlsx", mode="a") as workbook:
        pd.read_csv(io.StringIO(SETS)).to_excel(workbook, sheet_name="Vessels")
    files = write(book)
    assert [name for name in files if name.startswith("files/")] == ["files/catch.1.csv"]
    assert pd.read_csv(io.BytesIO(files["files/catch.1.csv"])).equals(catch)
    assert rows(files["table-catch.html"])[1] == ["2", "2000", "10"]


def test_files_outside_the_project_keep_apart_and_their_folders_unsaid(make_book, tmp_path):
    far = tmp_path / "work/drive/catch.csv"
    sections = catch_from("../near/catch.csv").replace(
        "}}}", f"}}}}, scenarios: {{far: {{table: {{file: '{far}'}}}}}}}}"
    )
    other = CATCH.replace("10,5", "99,5")
    book = make_book({}, {"../near/catch.csv": CATCH, "../drive/catch.csv": other}, sections)
    before = {*tmp_path.rglob("*")}
    files = write(book)
    assert (files["files/catch.csv"], files["files/catch-2.csv"]) == (
        CATCH.encode(),
        other.encode(),
    )
    assert not any(re.search(rb"near/|drive", content) for content in files.values())
    assert all(p.is_relative_to(book.root / "_book") for p in {*tmp_path.rglob("*")} - before)


def test_the_pages_are_written_again_only_after_a_change(make_book):
    book = make_book({}, {"catch.csv": CATCH}, catch_from("catch.csv"))
    write(book)
    book.write("_book/site/inputs/table-catch.html", "untouched")
    book.append("index.qmd", "More prose.")
    assert write(book)["table-catch.html"] == b"untouched"
    book.edit("catch.csv", "10,5", "11,5")
    assert b"11,5" in write(book)["table-catch.html"]
