from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from matplotlib.path import Path as Outline
from scipy import stats

from chapters.dusky import fisheries_tables
from shark_calc import Report
from shark_calc.exhibits import fisheries, provenance
from shark_calc.exhibits.fisheries import coastline
from shark_calc.exhibits.table_grid import read_grid
from shark_calc.render.book import analysis_names
from shark_calc.render.source import CodeCell, split
from tests.exhibits.plotted import check_csv

ROOT = Path(__file__).resolve().parents[2]
STARTER = ROOT / "shark_calc" / "starter" / "sections"
SECTIONS = """
catch:
  base: {table: {file: catch.csv, source: test}}
  scenarios: {nets: {fleets: [net]}}
indices: {table: {file: indices.csv, source: test}}
effort: {table: {file: effort.csv, source: test}}
size: {samples: {bay: {table: {file: fish.csv, source: test}, maturity_length: 90}}}
"""


def run_section(directory, name):
    """Every exhibit of a starter section by its label, and its inline values."""
    scope, exhibits, words = {"report": Report.open(directory)}, {}, []
    section = (ROOT / "chapters/sections" if name == "size" else STARTER) / f"_{name}.qmd"
    for piece in split(ROOT, section, analysis_names(directory).__contains__).pieces:
        if not isinstance(piece, CodeCell):
            words += [str(eval(code, scope)) for code in piece.expressions]
        elif "label" in piece.options:
            exhibits[piece.options["label"]] = eval(piece.code, scope)
            if piece.options["label"].startswith("fig-"):
                check_csv(exhibits[piece.options["label"]])
        else:
            exec(piece.code, scope)
    return exhibits, " ".join(words)


@pytest.fixture
def stock(make_project):
    """A small stock across the date line, with a fitted and a stated curve."""
    age = np.repeat(np.arange(10), [10, 45, 60, 42, 28, 18, 12, 8, 5, 3])
    fish = pd.DataFrame({"year": 2000 + np.arange(len(age)) % 3, "length": 55 + 10 * age})
    fish = fish.assign(age=np.where(fish["year"] > 2000, age, np.nan), lat=-17)
    fish = fish.assign(lon=np.where(age > 2, 179, -179.5), region=np.where(age > 1, "out", "in"))
    files = {
        "catch.csv": "year,net,$rod$\n2000,3000,0.02\n2001,1000,3000\n",
        "indices.csv": "year,series,index,cv\n2000,A,2,0.2\n2002,A,1,0.3\n2001,B,7,0.2\n",
        "effort.csv": "year,fleet,effort\n2000,net,5\n2001,net,2\n",
        "fish.csv": fish.to_csv(index=False),
    }
    curves = "selectivity: {curves: {net: {sample: bay, fleets: [net]}, rod: {a50: 1, b: 1}}}"
    return make_project(SECTIONS + curves, files)


def test_starter_catch_indices_and_effort(stock):
    exhibits, words = run_section(stock, "catch")
    assert "4,000 t 2001" in words and "Net (57%) and $rod$ (43%)" in words
    assert ">0.02<" in exhibits["tbl-total-catch"].gt.as_raw_html()
    assert "Nets peaks at 3,000 t in 2000" in exhibits["fig-total-catch"].alt
    exhibits, words = run_section(stock, "indices")
    assert "B has one value" in words and "No series has enough values" in words
    assert list(exhibits["fig-indices-scaled"].data["scaled"]) == pytest.approx([4 / 3, 2 / 3, 1])
    exhibits, _ = run_section(stock, "effort")
    assert exhibits["fig-effort"].alt == "Effort peaks in 2000 for Net."


def printed_rows(table):
    return [[cell.text for cell in row] for row in read_grid(table.gt.as_raw_html()).body]


@pytest.fixture
def long_stock(make_project):
    """Thirty years of catch, and seven indices of which only the first has a real trend."""
    years = range(1990, 2020)
    wide = pd.DataFrame({f"BRA_LL{n}": [2, 3, 2, 3, 2, 3] for n in range(1, 8)}, years[:6])
    wide = wide.assign(BRA_LL1=[9, 8, 6, 5, 3, 2]).rename_axis("year")
    files = {
        "catch.csv": "year,catch\n" + "".join(f"{year},{year - 990}\n" for year in years),
        "cpue.csv": wide.to_csv(),
        "se.csv": (0 * wide + 0.2).to_csv(),
    }
    sections = (
        "catch: {base: {table: {file: catch.csv, source: logbooks}}}\n"
        "indices: {table: {file: cpue.csv, cv_file: se.csv, source: surveys}}"
    )
    return Report.open(make_project(sections, files))


def test_long_tables_fold_and_their_data_do_not(long_stock):
    catch, indices = fisheries.catch_table(long_stock), fisheries.index_table(long_stock)
    assert printed_rows(catch)[-1] == ["2004", "1,014", "2019", "1,029"]
    assert (catch.data.shape, indices.data.shape) == ((30, 2), (42, 4))
    first, second, *_ = printed_rows(indices)
    assert first[:8] == ["BRA_LL1", "1990", "9.000", "0.200", "BRA_LL3", "1992", "2.000", "0.200"]
    assert second[::4] == ["BRA_LL1", "BRA_LL3", "BRA_LL5"]
    assert indices.data["Series"].nunique() == 7


def test_a_slope_that_is_not_significant_is_no_clear_trend(long_stock):
    trends = fisheries.trend_table(long_stock).data.set_index("Series")
    assert list(trends["Trend"][:2]) == ["decreasing ***", "no clear trend"]
    assert trends.loc["BRA_LL2", "Slope a year"] > 0
    assert "fall in BRA_LL1; no clear trend in BRA_LL2, " in fisheries.trend_sentence(long_stock)


def test_a_file_of_cvs_says_what_it_is(long_stock):
    sources = provenance.files_table(long_stock).data.set_index("File")["Source"]
    assert sources["cpue.csv"] == "surveys"
    assert sources["se.csv"] == "The CVs that came with cpue.csv"


def test_starter_size_and_selectivity(stock):
    exhibits, _ = run_section(stock, "size")
    assert exhibits["tbl-size-samples"].data["Below length at maturity"][0] == 157 / 231
    assert "70–80 cm" in exhibits["fig-length-frequency"].alt
    assert "commonest age is 2" in exhibits["fig-age-frequency"].alt
    assert "from 179°E to 179.5°W" in exhibits["fig-positions"].alt
    exhibits, words = run_section(stock, "selectivity")
    assert "fitted to ages for Net;" in words
    assert list(exhibits["tbl-selectivity"].data["Source"]) == ["fitted", "stated"]


def test_the_size_section_shows_only_what_the_records_give(make_project):
    sections = "size: {samples: {s: {table: {file: fish.csv, source: test}}}}"
    exhibits, _ = run_section(make_project(sections, {"fish.csv": "year,weight\n2000,4\n"}), "size")
    assert list(exhibits) == ["tbl-size-samples", "fig-mean-size", "tbl-size-trends"]


@pytest.mark.parametrize(
    ("longitude", "latitude", "is_land"),
    [(-81.5, 28.5, True), (-84, 27, False), (-80.8, 26.95, False), (178, -17.8, True)],
    ids=["Florida", "Gulf of Mexico", "Lake Okeechobee", "Viti Levu"],
)
def test_the_coastline_knows_land_from_water(longitude, latitude, is_land):
    shores = coastline.shores(longitude - 2, longitude + 2, latitude - 2, latitude + 2)
    if shores is None:
        pytest.skip("the maps extra is not installed")
    layers = [s.is_land for s in shores if Outline(s.outline).contains_point((longitude, latitude))]
    assert [False, *layers][-1] == is_land


def test_a_map_without_the_extra_says_so(stock, monkeypatch):
    monkeypatch.setattr(coastline, "find_spec", lambda name: None)
    (axes,) = fisheries.position_figure(Report.open(stock)).figure.axes
    assert "shark_calc[maps]" in axes.get_xlabel()


def test_dusky_tables_hold_the_printed_values(dusky):
    surveys = fisheries.reports_table(dusky, ["recreational"], "recreational").data
    printed = [27_885, 378_301, 392, 4_034, 0, 0, 28_277, 382_335]
    row = surveys.set_index("Year").loc["1992"].map(lambda cell: float(str(cell).replace(",", "")))
    assert list(row) == pytest.approx(printed, abs=1)
    totals = fisheries.catch_table(dusky).data.set_index("Year")
    assert list(totals.loc["1994"]) == pytest.approx([122_516, 127_917, 395_550, 645_983], abs=1)
    assert fisheries_tables.weight_declines(dusky) == ["BLLOP", "MRFSS", "VIMS", "LPS"]


def test_the_errata_of_table_2_9_are_the_cells_that_no_sample_size_explains(dusky):
    """Every other R² gives its P for some number of years; these do so only once squared."""
    rows = dusky.ledger.query("source == 'dusky' and item == 'Table 2.9'")
    cells = rows.set_index(["row", "column"])["published"]

    def explained(place, measure, power):
        first, last = map(int, place[-9:].split("-")) if place[-5] == "-" else (1982, 2001)
        # MRFSS has ten years in 1983-1992 and at least three later.
        whole_mrfss = place.startswith("MRFSS") and last - first > 15
        n = np.arange(13 if whole_mrfss else 3, last - first + 2)
        r2 = (float(cells[place, f"{measure} R²"]) + np.array([[0.005], [-0.005]])) ** power
        least, most = stats.f.sf((n - 2) * r2 / (1 - r2), 1, n - 2)
        p = cells[place, f"{measure} P"]
        half = 0.5 * 10.0 ** -len(p.split(".")[1])
        return ((least <= float(p) + half) & (float(p) - half <= most)).any()

    places = [(row, column.split()[0]) for row, column in cells.index if column.endswith("R²")]
    odd = [place for place in places if not explained(*place, power=1)]
    errata = rows[rows["status"] == "erratum"]
    assert odd == list(zip(errata["row"], errata["column"].str.removesuffix(" R²"), strict=True))
    assert len(odd) == 4 and all(explained(*place, power=2) for place in odd)
