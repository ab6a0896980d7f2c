"""Status, rebuilding and diagnostics, on invented model outputs and on a simulated stock."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from shark_calc import Measures, ModelFit, Report
from shark_calc.assessment.analyses.diagnostics import verdicts
from shark_calc.assessment.analyses.rebuilding import advice
from shark_calc.assessment.analyses.status import classify
from shark_calc.assessment.model_spec import ModelSpec
from shark_calc.assessment.output import Output
from shark_calc.errors import AnalysisError
from shark_calc.exhibits import review
from shark_calc.inference.estimate import PRIORS, Check
from shark_calc.inputs.sections import rebuilding, status

PROJECTED = ModelSpec("Invented", can_project=True)
REVIEW = "status: {}\nrebuilding: {}\ndiagnostics: {peels: 3, restarts: 1}\n"


def model(stock_ratios, f_ratios, projector=None):
    """Draws with these last stock ratios, and the same F ratios for 2001 to 2003."""
    draws = pd.DataFrame(
        {"draw": draw, "year": year, "depletion": ratio / 2, "stock_ratio": ratio, "f_ratio": f}
        for draw, ratio in enumerate(stock_ratios)
        for year, f in enumerate(f_ratios, 2001)
    )
    path = draws.groupby("year", as_index=False).median().drop(columns="draw")
    measures = Measures(stock_size="biomass", stock_unit="t", fishing="the harvest rate")
    kinds = {"estimator": "posterior_median", "uncertainty": "mcmc", "measures": measures}
    return Output.of_model(ModelFit(trajectory=path, draws=draws, projector=projector, **kinds))


class Growing:
    """Half of Bmsy, growing by 10% a year less 10% of F/Fmsy."""

    policies = ("f",)

    def project(self, policy, level, years):
        ratio = np.tile(0.5 * (1.1 - 0.1 * level) ** np.arange(1, years + 1), (200, 1))
        return ratio, np.full_like(ratio, level)


def test_overfished_is_kept_apart_from_below_bmsy():
    output = classify.run(status.Settings(), model([0.4, 0.7, 0.9, 1.2] * 50, [1, 1, 1]), None)
    assert output.number("below_bmsy", "probability") == 0.75
    assert output.number("overfished", "probability") == 0.25


def test_the_minimum_stock_size_can_follow_natural_mortality():
    settings = status.Settings(minimum_stock_size="one_minus_m", natural_mortality=0.2)
    output = classify.run(settings, model([0.4, 0.7, 0.9, 1.2] * 50, [1, 1, 1]), None)
    assert output.number("minimum_stock_size") == pytest.approx(0.8)
    assert output.number("overfished", "probability") == 0.5


@pytest.mark.parametrize(
    ("settings", "ratio", "chance"),
    [({}, 0.6, 0), ({"f_years": 3}, 1.2, 1), ({"f_years": 3, "f_limit": 1.3}, 1.2, 0)],
)
def test_overfishing_is_judged_over_the_chosen_years(settings, ratio, chance):
    output = classify.run(status.Settings(**settings), model([1.0] * 50, [2, 1, 0.6]), None)
    assert output.number("f_ratio", "estimate") == pytest.approx(ratio)
    assert output.number("overfishing", "probability") == chance


def test_rebuilding_matches_exponential_growth():
    settings = rebuilding.Settings(generation_time=12, f_multiples=[0, 0.5, 1], horizons=[10, 20])
    output = advice.run(settings, model([0.5], [1, 1, 1], Growing()), PROJECTED, None)
    assert output.number("unfished_year") == 2003 + 8  # 1.1^7 = 1.95 and 1.1^8 = 2.14
    assert output.number("deadline") == 2003 + 20
    assert output.number("largest_f") == pytest.approx((1.1 - 2 ** (1 / 20)) / 0.1, rel=0.005)
    matrix = output.frames["matrix"].pivot(index="level", columns="year", values="both")
    assert matrix.to_numpy().tolist() == [[1, 1], [0, 1], [0, 0]]  # 1.05^10 = 1.6; 1.05^20 = 2.7


def test_a_stock_that_cannot_rebuild_in_time_gets_no_year():
    settings = rebuilding.Settings(most_years=7, horizons=[5])
    output = advice.run(settings, model([0.5], [1, 1, 1], Growing()), PROJECTED, None)
    assert {result.quantity for result in output.results}.isdisjoint({"unfished_year", "deadline"})


def test_peels_are_compared_with_the_full_fit_in_their_own_last_year():
    def fit(stock_ratios, peel=0, r_hat_passes=True):
        plain = model(np.linspace(0.1, 10, 50), [1, 1, 1]).fit
        index = {"year": [2001, 2002, 2003], "series": "A", "predicted": 1.1, "log_sd": 0.1}
        checks = [
            Check("At the top", 0.0, 0.025, True, "Narrow it.", PRIORS),
            Check("Size", 100, 400, False, "More."),
            Check("R-hat", 1.0, 1.01, r_hat_passes, "More."),
        ]
        changed = replace(
            plain,
            trajectory=plain.trajectory.assign(stock_ratio=stock_ratios),
            index_fits=pd.DataFrame({**index, "observed": 1.0, "fitted": np.arange(3) < 3 - peel}),
            predictions=pd.DataFrame({**index, "draw": 0}),
            checks=pd.DataFrame(checks),
        )
        return Output.of_model(changed)

    peels = [
        fit([9, 1.0, 9], 1, False),
        fit([1.5, 9, 9], 2),
        Output(warnings=["No draw survives."]),
    ]
    output = verdicts.run(fit([1.0, 0.8, 0.5]), peels, [])
    assert output.number("stock_ratio", "mohns_rho") == pytest.approx((0.25 + 0.5) / 2)
    table = output.frames["verdicts"].set_index("check")
    assert not table.loc["Mohn's ρ: Stock over its MSY level", "passed"]
    assert table.loc["Peel 3", ["passed", "remedy"]].tolist() == [False, "No draw survives."]
    assert table.loc["Not converged, of 2", ["value", "passed"]].tolist() == [1, False]
    assert table.loc[["Size", "R-hat"], "rule"].tolist() == ["over 400", "1.01 or less"]
    assert table["group"].iloc[:3].tolist() == ["Convergence", "Convergence", PRIORS]
    with pytest.raises(AnalysisError, match="Peel 1 fitted an index from 2003"):
        verdicts.run(fit([1.0, 0.8, 0.5]), [fit([1.0, 0.8, 0.5])], [])


def test_the_checks_single_out_an_index_that_does_not_track_the_stock(simulated_stock):
    drifting = "".join(f"{2000 + n},drifting,{1.08**n},0.1\n" for n in range(22))
    report = Report.open(simulated_stock(sections=REVIEW, more_indices=drifting))
    table = report.output("diagnostics", "production.base").frames["verdicts"].set_index("check")
    assert table.loc["MASE: drifting", "value"] > 1
    assert table.query("group == 'Runs test'").loc["P: drifting", "value"] < 0.001
    assert "runs test" in review.failed_checks(report).text
    assert "streaks" in " ".join(review.remedies_table(report).data["Meaning and remedy"])


@pytest.mark.parametrize(
    ("thresholds", "overfishing"),
    [
        ("minimum_stock_size: 0.1", "probably not occurring"),
        ("minimum_stock_size: 0.1, f_limit: 0.05", "probably occurring"),
    ],
)
def test_the_words_follow_the_results(simulated_stock, thresholds, overfishing):
    report = Report.open(simulated_stock(sections=f"status: {{{thresholds}}}\n"))
    assert review.status_sentence(report) == (
        "In 2021, the test shark stock was probably not overfished, "
        f"and overfishing was {overfishing}."
    )


def test_a_sentence_keeps_the_trail_of_its_numbers(simulated_stock):
    report = Report.open(simulated_stock(sections="status: {}\n"))
    depletion = report.number("status/production.base/depletion//estimate")
    trail = (
        'result="Stock size relative to unfished: estimate" '
        'address="status/%2A/depletion//estimate" runs="status/production.base"'
    )
    markdown = review.range_sentence(report)._repr_markdown_()
    assert f"estimated at [{depletion:.0%}]{{.computed {trail}}} of its unfished" in markdown
