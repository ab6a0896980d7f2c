"""Any other program's run, from a table."""

import numpy as np
import pandas as pd
import pytest

from shark_calc import SharkCalcError
from shark_calc.exhibits import imported as exhibits
from shark_calc.exhibits import review
from tests.book.test_docs import blocks

TABLE = "table: {file: run.csv, source: simulated}"


def draws(count=100):
    """In the last year, three tenths are below a half, and the F ratio is the draw's hundredth."""
    rows = [
        (draw, year, 0.4 if year == 2001 and draw < 30 else 0.8, (draw + 1) / 50, 100 + draw)
        for draw in range(count)
        for year in (2000, 2001)
    ]
    return pd.DataFrame(rows, columns=["draw", "year", "stock_ratio", "f_ratio", "MSY"])


def test_the_manuals_trajectory_has_status_and_no_uncertainty(imported, tmp_path):
    (tmp_path / "run.csv").write_text(blocks("imported.md", "csv")[0])
    report = imported(f"{{base: {{{TABLE}, program: SAM}}}}")
    assert report.number("imported/base/f_ratio/2022/mode") == 1.25
    assert "No uncertainty is available for “SAM”" in review.status_sentence(report)
    assert "whether it converged" in exhibits.fit_sentence(report, "imported/base")


def test_draws_in_any_order_give_their_own_shares(imported, tmp_path):
    draws().sample(frac=1, random_state=1).to_csv(tmp_path / "run.csv", index=False)
    report = imported(f"{{base: {{{TABLE}}}}}")
    states = ("overfished", "overfishing", "kobe_red")
    chances = [report.number(f"status/imported.base/{name}//probability") for name in states]
    assert chances == [0.3, 0.5, 0.5]
    assert report.number("imported/base/MSY//median") == np.median(100 + np.arange(100))


def test_its_proxy_is_named(imported, tmp_path):
    draws().to_csv(tmp_path / "run.csv", index=False)
    report = imported(f"{{base: {{{TABLE}, proxy: 40% of unfished biomass}}}}")
    assert "at a proxy: 40% of unfished biomass" in review.status_sentence(report)


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (draws(5), "5 draws are too few"),
        (draws().drop(index=1), "line 2: draw 0 has no row for 2001"),
        (draws().drop(columns="draw"), "line 4.*is also on line 2"),
        (draws().assign(depletion=40), "line 2.*between 0 and 5"),
        (draws().assign(year=lambda rows: 2 * rows["year"] - 2000), "draw 0 has no row for 2001"),
    ],
)
def test_a_table_that_would_mislead_is_refused(imported, tmp_path, rows, words):
    rows.to_csv(tmp_path / "run.csv", index=False)
    with pytest.raises(SharkCalcError, match=words):
        imported(f"{{base: {{{TABLE}}}}}")
