"""The `state_space` section on a simulated stock, as an analyst would run it."""

import numpy as np
import pytest

from shark_calc import Report
from shark_calc.assessment.analyses import plan_jobs
from shark_calc.assessment.jobs import Needs, call, substitute
from shark_calc.exhibits import state_space

BRIEF = "sampler: {chains: 2, draws: 100, extend: false}"
HUGE = "K: {distribution: lognormal, mean: 50000, cv: 0.1}"


def huge_with_fixed(**variances):
    fixed = (
        f"{name}_variance: {{distribution: fixed, value: {x}}}" for name, x in variances.items()
    )
    return ", ".join([HUGE, *fixed])


def two_indices(yearly_ratio):
    values = [yearly_ratio**t * (1 + 0.1 * (-1) ** t) for t in range(22)]
    return "".join(
        f"{year},{name},{x},0.1\n" for name in "ab" for year, x in enumerate(values, 2000)
    )


@pytest.fixture
def stock(simulated_stock, edit):
    def make(**settings):
        folder = simulated_stock(**settings)
        edit(folder / "assessment.yml", "production:", "state_space:")
        return folder

    return make


def test_a_prior_for_r_is_enough_to_recover_and_report_the_stock(stock):
    report = Report.open(stock())
    output = report.output("state_space")
    for name, truth in (("MSY", 0.15 * 1200 / 4), ("K", 1200)):
        assert output.number(name, "median") == pytest.approx(truth, rel=0.25)
    assert output.frames["convergence"]["passed"].all()
    assert not output.warnings
    assert output.frames["fit"]["log_sd"].mean() == pytest.approx(0.1, rel=0.3)
    stock_ratio, _ = output.state.project("f", 0, 200)
    assert np.median(stock_ratio[:, -1]) == pytest.approx(2, rel=0.05)
    assert "The run converged" in str(state_space.verdict(report))
    assert len(state_space.convergence_table(report).data) == 1
    assert len(state_space.process_error_figure(report).data) == 22

    job = plan_jobs(report.project)[Needs("state_space")]
    arguments = substitute(job.arguments, None, report.assessment.output)
    fit = call(job.function, arguments | {"peel": 3}).fit.index_fits
    assert set(fit.loc[~fit["fitted"], "year"]) == {2019, 2020, 2021}
    assert np.log(fit["predicted"] / fit["observed"]).abs().max() < 0.4


def test_a_run_that_does_not_converge_says_so(stock, cli):
    folder = stock(base=BRIEF)
    status, printed = cli("run", folder)
    assert (status, "did not converge" in printed) == (0, True), printed
    report = Report.open(folder)
    assert "did not converge" in str(state_space.verdict(report))
    assert "(it should be over 400)" in str(state_space.verdict(report))
    assert "did not converge" in str(state_space.summary_sentence(report))
    assert len(state_space.diagnostics_table(report).data) > 5
    assert state_space.chains_figure(report).alt


@pytest.mark.parametrize(
    ("settings", "status", "words"),
    [
        ({"priors": "K: {distribution: uniform, lower: 1, upper: 50}"}, 1, "survives the catch"),
        ({"more_indices": "2010,aerial,3,0.2\n"}, 1, '"aerial" has 1 usable point'),
        ({"base": "series: [surveys]"}, 2, 'Did you mean "survey"'),
        ({"base": "bmsy_over_k: life_table"}, 2, 'needs the "demography" section'),
        (
            {"priors": huge_with_fixed(process=0.0001), "base": BRIEF},
            0,
            "priors exclude the data: the indices fall",
        ),
        (
            {"priors": HUGE, "base": f"series: [a, b], {BRIEF}", "more_indices": two_indices(0.85)},
            0,
            "priors exclude the data: they lead to process_variance",
        ),
        (
            {
                "priors": huge_with_fixed(process=0.0025, observation=0.001),
                "base": f"series: [a, b], {BRIEF}",
                "more_indices": two_indices(0.85),
            },
            0,
            "a long run of process errors below zero",
        ),
        (
            {
                "base": "series: [a, b], sampler: {draws: 300, extend: false}",
                "more_indices": two_indices(1),
            },
            0,
            "do not limit K from above",
        ),
    ],
)
def test_trouble_is_named(stock, cli, settings, status, words):
    found, printed = cli("run", stock(**settings))
    assert (found, words in " ".join(printed.split())) == (status, True), printed


def test_a_last_year_without_catch_has_no_fishing(stock, edit):
    directory = stock(base="sampler: {draws: 200, extend: false}")
    edit(directory / "catch.csv", "2021,15.0", "2021,0")
    output = Report.open(directory).output("state_space")
    assert [output.number("f_ratio", statistic, 2021) for statistic in ("mean", "cv")] == [0, 0]
