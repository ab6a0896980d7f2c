"""A figure's CSV holds all that the figure shows. `plotted` lists what is exempt, and why."""

import ast
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from shark_calc.exhibits import imported, review
from shark_calc.exhibits.display import show_figure
from shark_calc.render.book import analysis_names
from shark_calc.render.source import CodeCell, split
from tests.exhibits.plotted import check_csv, missing_from_csv

ROOT = Path(__file__).resolve().parents[2]
CHAPTERS = [ROOT / "index.qmd", *sorted(ROOT.glob("chapters/*.qmd"))]
# The dusky book has no measured fish. `test_fisheries` checks these on a stock that has.
OF_OTHER_STOCKS = {"mean_size_figure", "length_figure", "age_figure", "position_figure"}


def figure_cells(chapter):
    pieces = split(ROOT, chapter, analysis_names(ROOT).__contains__).pieces
    cells = [piece.code for piece in pieces if isinstance(piece, CodeCell)]
    return cells if any("_figure(" in code for code in cells) else []


def figures_of(chapter):
    """Run a chapter's set-up and its figures, and give each with the code that makes it."""
    scope = {}
    for code in figure_cells(chapter):
        *first, last = ast.parse(code).body
        is_shown = isinstance(last, ast.Expr)
        exec(ast.unparse(first if is_shown else [*first, last]), scope)
        if is_shown and "_figure(" in (call := ast.unparse(last)):
            yield call, eval(call, scope)


def as_drawn(agreement):
    """Its logarithmic axes drop the signs, and ratios beyond tenfold are drawn at the edge."""
    data = agreement.data
    drawn = {
        "published": data["published_as_number"].abs(),
        "computed": data["computed"].abs(),
        "computed_over_published": data["computed_over_published"].clip(0.1, 10),
    }
    return replace(agreement, data=pd.DataFrame(drawn))


@pytest.mark.usefixtures("dusky")
@pytest.mark.parametrize("chapter", list(filter(figure_cells, CHAPTERS)), ids=lambda c: c.stem)
def test_each_figure_of_the_dusky_book_offers_all_that_it_shows(chapter, monkeypatch, subtests):
    monkeypatch.chdir(ROOT)
    figures = dict(figures_of(chapter))
    assert figures
    for call, exhibit in figures.items():
        with subtests.test(call):
            check_csv(as_drawn(exhibit) if "agreement_figure" in call else exhibit)


def test_no_figure_function_escapes_the_check():
    modules = [*ROOT.glob("shark_calc/exhibits/*/*.py"), *ROOT.glob("chapters/dusky/*.py")]
    written = {f for m in modules for f in re.findall(r"def (\w+_figure)\(", m.read_text("utf-8"))}
    shown = re.findall(r"(\w+_figure)\(", "".join(c for f in CHAPTERS for c in figure_cells(f)))
    # `tests/imported/test_report.py` checks each of those of imported runs.
    assert written <= {*shown, *OF_OTHER_STOCKS, *imported.__all__}


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: data.drop(columns="f_ratio_upper_80"),
        lambda data: data.iloc[1:],
        lambda data: data.assign(year=data["year"] + 1),
        lambda data: data.assign(stock_ratio=data["stock_ratio"] * 1.001),
    ],
)
def test_the_check_finds_a_missing_or_wrong_value(dusky, damage):
    exhibit = review.status_figure(dusky, ["production/base"])
    assert not missing_from_csv(exhibit)
    assert missing_from_csv(replace(exhibit, data=damage(exhibit.data)))


def test_the_status_figures_limits_are_those_of_the_draws(dusky):
    draws = dusky.output("production").frames["status"].query("year == 2003")["f_ratio"]
    row = review.status_figure(dusky, ["production/base"]).data.set_index("year").loc[2003]
    limits = row[["f_ratio_lower_80", "f_ratio_upper_80"]]
    assert list(limits) == pytest.approx(np.quantile(draws, [0.1, 0.9]))


def test_the_kobe_plot_offers_each_quadrants_share(dusky):
    data = review.kobe_figure(dusky, ["production/base"]).download
    shares = data.dropna(subset="quadrant").set_index("quadrant")["share_of_all_draws"]
    red = dusky.number("status/production.base/kobe_red//probability")
    assert (shares["below Bmsy and above Fmsy"], shares.sum()) == pytest.approx((red, 1))


def test_the_books_csv_is_what_is_drawn(dusky, tmp_path, monkeypatch):
    monkeypatch.setenv("SHARK_CALC_BOOK", str(tmp_path))
    show_figure(review.kobe_figure(dusky, ["production/base"]))
    (csv,) = tmp_path.rglob("*.csv")
    assert {"path of the estimate", "draw"} <= set(pd.read_csv(csv)["part"])
