"""The `production` section on a simulated stock, as an analyst would run it."""

import numpy as np
import pytest

from shark_calc import Report
from shark_calc.assessment.analyses import plan_jobs
from shark_calc.assessment.jobs import Needs, call, substitute
from shark_calc.exhibits import production


def test_a_prior_for_r_is_enough_to_recover_the_stock(simulated_stock):
    report = Report.open(simulated_stock())
    output = report.output("production")
    for name, truth in (("MSY", 0.15 * 1200 / 4), ("K", 1200)):
        cv = output.number(name, "cv")
        assert cv < 0.2
        assert output.number(name, "mean") == pytest.approx(truth, rel=2 * cv)
    assert output.frames["convergence"]["passed"].all()
    assert not output.warnings
    assert output.frames["fit"]["log_sd"].mean() == pytest.approx(0.1, rel=0.3)
    predictions = output.frames["predictions"].groupby(["series", "year"])["predicted"].median()
    fit = output.frames["fit"].set_index(["series", "year"])["predicted"].sort_index()
    assert predictions.to_numpy() == pytest.approx(fit.to_numpy(), rel=0.02)
    stock_ratio, _ = output.state.project("f", 0, 200)
    assert stock_ratio[:, -1] == pytest.approx(2, rel=0.01)


def test_every_exhibit_serves_a_new_stock(simulated_stock):
    report = Report.open(simulated_stock("initial_depletion: {distribution: fixed, value: 0.9}"))
    depletion = report.number("production/base/depletion/2021/median")
    assert production.status_table(report).data["Median: B/K"].item() == depletion
    assert "C0" not in set(production.posterior_table(report).data["Quantity"])
    assert len(production.decision_table(report).data) == 9
    assert "passed its checks" in str(production.checks_sentence(report))
    assert production.residual_figure(report).data["residual"].std() == pytest.approx(1, abs=0.2)
    assert f"between {depletion:.2f}"[:-1] in production.comparison_figure(report, ["base"]).alt
    assert "in 2021" in production.trajectory_figure(report).alt
    assert "for logbook" in production.fit_figure(report).alt
    assert set(production.prior_posterior_figure(report).data["parameter"]) == {"K", "r"}
    assert production.joint_posterior_figure(report).data["probability"].sum() > 0.95
    assert "in 2000" in production.biomass_and_indices_figure(report).alt


def test_a_peel_predicts_the_years_that_it_does_not_fit(simulated_stock):
    report = Report.open(simulated_stock())
    job = plan_jobs(report.project)[Needs("production")]
    arguments = substitute(job.arguments, None, report.assessment.output)
    peeled, restarted = (call(job.function, arguments | x) for x in ({"peel": 3}, {"restart": 1}))
    fit = peeled.fit.index_fits
    assert set(fit.loc[~fit["fitted"], "year"]) == {2019, 2020, 2021}
    assert np.log(fit["predicted"] / fit["observed"]).abs().max() < 0.4
    first = report.number("production/base/K//mean")
    assert restarted.number("K", "mean") != first
    assert restarted.number("K", "mean") == pytest.approx(first, rel=0.02)


@pytest.mark.parametrize(
    ("settings", "status", "words"),
    [
        ({"priors": "K: {distribution: uniform, lower: 1, upper: 50}"}, 1, "does not survive"),
        ({"more_indices": "2010,aerial,3,0.2\n"}, 1, '"aerial" has 1 usable point'),
        ({"base": "first_year: 1990"}, 1, "Give a prior for the unknown early catch"),
        ({"base": "series: [surveys]"}, 2, 'Did you mean "survey"'),
        ({"base": "bmsy_over_k: life_table"}, 2, 'needs the "demography" section'),
        ({"base": "catch: high"}, 2, '"high" of "catch", which is not defined'),
        ({"more_indices": "1995,survey,3,0.2\n"}, 0, '"survey" lie outside'),
        ({"base": "sampler: {importance_function: prior, max_draws: 10000}"}, 0, "not converge"),
    ],
)
def test_trouble_is_named(simulated_stock, cli, settings, status, words):
    found, printed = cli("run", simulated_stock(**settings))
    assert (found, words in printed) == (status, True), printed


def test_priors_that_exclude_the_data_are_named_in_the_report(simulated_stock):
    report = Report.open(simulated_stock("K: {distribution: lognormal, mean: 50000, cv: 0.1}"))
    assert any("priors exclude the data" in w and "K = " in w for w in report.assessment.warnings)
    assert "priors exclude the data" in str(production.checks_sentence(report))


def test_a_flat_index_that_cannot_limit_k_is_named(simulated_stock, cli):
    flat = "".join(f"{year},flat,{1 + 0.1 * (-1) ** year},0.1\n" for year in range(2000, 2022))
    _, printed = cli("run", simulated_stock(base="series: [flat]", more_indices=flat))
    assert "do not limit K from above" in printed
