"""What a `ModelFit` refuses, and what each of the four models puts in one."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from shark_calc import Measures, ModelFit, Report, SharkCalcError
from shark_calc.assessment.fit_tables import draws_frame, estimate_row, estimates_frame
from shark_calc.assessment.used_priors import prior_row
from shark_calc.exhibits import models, review
from shark_calc.inference import convergence
from shark_calc.inference.priors import Lognormal
from shark_calc.inputs.priors import LognormalPrior

YEARS = np.array([2001, 2002, 2003])
PATH = pd.DataFrame({"year": YEARS, "stock_ratio": [1.2, 1.0, 0.8], "f_ratio": [0.5, 1.0, 1.5]})
SPREAD = np.linspace(0.5, 1.5, 11)[:, None]
DRAWS = draws_frame(YEARS, {name: SPREAD * PATH[name].to_numpy() for name in PATH.columns[1:]})
INDEX = pd.DataFrame(
    {"year": YEARS, "series": "A", "observed": 1.0, "predicted": 1.0, "log_sd": 0.1, "fitted": True}
)
CATCH = pd.Series([5.0, 6.0, 7.0], YEARS)
MODELS = ("production", "state_space", "catch_free", "age_structured")


def projecting(ratios, *policies):
    return SimpleNamespace(policies=("f", *policies), project=lambda *_: (ratios, ratios))


STEADY = projecting(np.ones((11, 2)))


def fit_with(**changes):
    valid = {
        "trajectory": PATH,
        "measures": Measures(stock_size="biomass", stock_unit="t", fishing="the harvest rate"),
        "estimator": "posterior_median",
        "draws": DRAWS,
        "uncertainty": "mcmc",
        "index_fits": INDEX,
    }
    return ModelFit(**valid | changes)


def test_the_last_years_ratios_are_among_the_estimates():
    row = fit_with().estimates.loc["stock_ratio"]
    assert [*row[["estimate", "lower_80", "upper_80"]]] == pytest.approx([0.8, 0.48, 1.12])
    assert (row["label"], row["key"]) == ("B_{2003}/B_{MSY}", "2003")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"trajectory": PATH.to_dict()}, "`trajectory` is a dict"),
        ({"trajectory": PATH.drop(columns="f_ratio")}, "`trajectory` lacks f_ratio"),
        ({"trajectory": PATH.astype(float)}, "years of `trajectory` are of type float64"),
        ({"trajectory": PATH[:0]}, "`trajectory` is empty"),
        ({"trajectory": PATH[::-1]}, "goes from 2003 to 2002"),
        ({"trajectory": PATH.drop(index=1)}, "goes from 2001 to 2003"),
        ({"trajectory": PATH.assign(f_ratio=[1, np.nan, 1])}, "f_ratio in .* is nan in 2002"),
        ({"trajectory": PATH.assign(f_ratio=[1, 1, np.inf])}, "is inf in 2003"),
        ({"trajectory": PATH.assign(stock_ratio=-1.0)}, "stock_ratio in .* is -1.0 in 2001"),
        ({"trajectory": PATH.assign(stock_ratio="1")}, "Give numbers"),
        ({"trajectory": PATH.assign(depletion=0.5)}, "`draws` has not"),
        ({"draws": DRAWS[1:]}, "every draw one row for each year"),
        ({"draws": DRAWS.assign(year=DRAWS["year"] + 1)}, "every draw one row for each year"),
        ({"draws": DRAWS.assign(year=2001)}, "every draw one row for each year"),
        ({"draws": DRAWS.assign(f_ratio=np.nan)}, "f_ratio in `draws` is nan"),
        ({"parameters": pd.DataFrame({"K": [1.0, 2.0]})}, "fewer rows than there are draws"),
        ({"draws": None}, "there are none"),
        ({"uncertainty": None}, "`uncertainty` is None"),
        ({"estimator": "mean"}, "`estimator` is 'mean'"),
        ({"measures": "biomass"}, "not a Measures"),
        ({"index_fits": INDEX.assign(predicted=0.0)}, "predicted in `index_fits` is 0.0"),
        ({"index_fits": INDEX.assign(year=2001)}, "two rows for one series"),
        ({"index_fits": INDEX.assign(fitted=1)}, "not true or false"),
        ({"likelihood": pd.Series({"Priors": np.nan})}, "no value for Priors"),
        ({"projector": object()}, "cannot project"),
        ({"projector": projecting(np.ones((2, 11)))}, r"Give \[draw, year\]"),
        ({"projector": projecting(np.full((11, 2), np.nan))}, "a stock_ratio of nan"),
        ({"projector": STEADY, "draws": None, "uncertainty": None}, "or no `projector`"),
        ({"projector": projecting(np.ones((11, 2)), "catch")}, "Give `catch`"),
        ({"projector": projecting(np.ones((11, 2)), "catch"), "catch": CATCH}, "`catch_unit`"),
        ({"catch": CATCH[::-1]}, "each year once, in order"),
        ({"catch": CATCH.reset_index(drop=True)}, "not indexed by the model's years"),
        ({"catch": -CATCH}, "negative in 2001"),
        ({"warnings": "Bad fit"}, "one string"),
        ({"index_fits": INDEX.assign(year=YEARS + 100)}, "has 2101"),
        ({"trajectory": PATH.assign(f_ratio=9.0)}, "outside all of its draws"),
        ({"estimates": estimates_frame([estimate_row("K", "K", np.nan)])}, "estimate of K"),
        ({"parameters": pd.DataFrame({"chain": [1, 2] * 11})}, "mixes its chains"),
        ({"parameters": pd.DataFrame({"chain": [1] * 11 + [2]})}, "equally long"),
    ],
)
def test_a_fit_that_is_not_whole_is_refused(changes, message):
    with pytest.raises(SharkCalcError, match=message):
        fit_with(**changes)


def test_a_prior_that_a_model_has_moved_is_not_printed_as_written():
    written = LognormalPrior(distribution="lognormal", mean=0.3, cv=0.5)
    assert prior_row("r", "r", written.build(), written).terms == {"mean": 0.3, "CV": 0.5}
    moved = prior_row("r", "r", Lognormal.from_median(0.05, 0.1), written)
    assert moved.terms == pytest.approx({"median": 0.05, "CV": 0.1}, rel=0.01)


def test_a_projection_follows_the_production_curve(simulated_stock):
    fixed = "K: {distribution: fixed, value: 1200}"
    fit = Report.open(simulated_stock(priors=fixed)).fit("production/base")
    last = fit.project(400, f_ratio=0.5).query("year == 2421")
    assert last["stock_ratio"].to_numpy() == pytest.approx(1.5, abs=1e-3)  # 2 - F/Fmsy
    first = fit.project(1, catch=30)
    harvest_rate = 30 / (600 * first["stock_ratio"])
    r = fit.parameters["r"].to_numpy()[::10]
    assert first["f_ratio"].to_numpy() == pytest.approx(harvest_rate / (r / 2))
    for arguments in ({}, {"catch": 1, "f_ratio": 1}, {"catch": -1}, {"years": 0, "catch": 1}):
        with pytest.raises(SharkCalcError, match="Give"):
            fit.project(**arguments)


def test_the_production_likelihood_is_the_normal_one(simulated_stock):
    priors = "K: {distribution: fixed, value: 1200}"
    base = "likelihood: {weighting: input_cv}"
    fit = Report.open(simulated_stock(priors=priors, base=base)).fit("production")
    rows = fit.predictions.merge(fit.index_fits[["year", "series", "observed"]])
    density = stats.norm.logpdf(np.log(rows["observed"] / rows["predicted"]), scale=0.1)
    by_draw = -(density + 0.5 * np.log(2 * np.pi) + np.log(0.1))
    expected = pd.Series(by_draw).groupby(rows["series"]).mean() * 22
    for series, value in expected.items():  # From 200 of the 10,000 draws, whose SD is under 2.
        assert fit.likelihood[f"Index: {series}"] == pytest.approx(value, abs=0.45)


def test_the_components_at_a_mode_add_up_to_its_objective(dusky):
    for run in dusky.scenarios("catch_free"):
        rank = dusky.output("catch_free", run).frames["modes"].query("shown")["rank"].item()
        objective = dusky.number(f"catch_free/{run}/objective/{rank}/ranked_mode")
        assert dusky.fit(f"catch_free/{run}").likelihood.sum() == pytest.approx(objective)
    runs = {run: dusky.fit(f"age_structured/{run}") for run in dusky.scenarios("age_structured")}
    modes = {run: fit for run, fit in runs.items() if fit.estimator == "posterior_mode"}
    assert modes
    for run, fit in modes.items():
        objective = dusky.output("age_structured", run).frames["modes"]["objective"].min()
        assert fit.likelihood.sum() == pytest.approx(objective)


@pytest.mark.parametrize("model", MODELS)
def test_each_model_fills_every_part_and_shows_itself(dusky, model):
    fit = dusky.fit(f"{model}/base")
    parts = ("draws", "estimates", "parameters", "index_fits", "predictions", "likelihood")
    assert all(len(getattr(fit, part)) for part in (*parts, "priors", "settings", "checks"))
    assert fit.label == dusky.settings(f"{model}/base").label
    for table in (models.estimates_table, models.likelihood_table, models.projection_table):
        assert "Not available" not in table(dusky, model).data
    assert fit._repr_html_().count("<img") == 2
    assert all(fit.plot(kind).alt for kind in ("kobe", "residuals", "priors"))


def test_a_mode_is_not_called_a_median(dusky):
    note = review.status_table(dusky).gt.as_raw_html()
    assert "posterior medians, but posterior modes in “Catch-free”" in note
    assert "B is biomass, but spawning output in “Catch-free” and “Age-structured”." in note


@pytest.mark.parametrize("model", MODELS)
def test_a_sampled_fit_converts_to_arviz(dusky, model):
    fit = dusky.fit(model)
    tree = fit.to_arviz()
    assert {*tree.children} == {"posterior", "trajectory", "observed_data"}
    assert all(values.dims == ("chain", "draw") for values in tree["posterior"].data_vars.values())
    last = tree["trajectory"]["stock_ratio"].sel(year=2003).to_numpy().ravel()
    assert last == pytest.approx(fit.draws.query("year == 2003")["stock_ratio"].to_numpy())
    first = fit.index_fits.iloc[0]
    place = {"series": first["series"], "year": first["year"]}
    assert tree["observed_data"]["index"].sel(place) == first["observed"]


def test_arviz_gets_the_chains_in_their_order(dusky):
    draws = dusky.fit("state_space").to_arviz()["posterior"]["K"].to_numpy()
    reported = dusky.output("state_space").frames["mixing"].set_index("quantity").loc["K"]
    assert convergence.mixing(draws).bulk_ess == pytest.approx(reported["bulk_ess"])


def test_a_normal_approximation_is_not_passed_off_as_a_sample():
    fit = fit_with(parameters=pd.DataFrame({"K": np.arange(22.0)}))
    assert fit.to_arviz()["posterior"]["K"].shape == (1, 22)
    with pytest.raises(SharkCalcError, match="was not sampled"):
        replace(fit, uncertainty="curvature").to_arviz()


def test_a_wrong_address_gets_the_remedy(simulated_stock):
    report = Report.open(simulated_stock())
    for ask, remedy in (
        (lambda: report.fit("production/bse"), "production/base"),
        (lambda: report.fit("catch/base"), "The runs are: production/base"),
        (lambda: report.settings("production/bse"), "production/base"),
        (lambda: report.settings("prodution"), '"production"'),
    ):
        with pytest.raises(SharkCalcError, match=remedy):
            ask()


def test_the_report_gives_its_settings_and_results(simulated_stock):
    report = Report.open(folder := simulated_stock(sections="status: {}\n"))
    assert report.settings("production/base").priors.r.mean == 0.15
    assert report.settings("status").minimum_stock_size == 0.5
    written = pd.read_csv(folder / "_results/results.csv")
    assert [*report.results] == [*written]
    assert report.results["value"].to_numpy() == pytest.approx(written["value"].to_numpy())
    assert report.results.loc["production/base/K//median", "unit"] == "t"
