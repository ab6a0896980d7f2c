from typing import Literal, get_args, get_origin

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from shark_calc import Report
from shark_calc.assessment.analyses.production import stock
from shark_calc.exhibits import models, theme
from shark_calc.exhibits.models import settings
from shark_calc.exhibits.models.fits import log_axis
from shark_calc.exhibits.models.setting_words import CHOICES, LABELS
from shark_calc.inputs.sections import age_structured, catch_free, production, state_space
from shark_calc.inputs.settings import Section

SCENARIOS = """\
  scenarios:
    known_k: {priors: {K: {distribution: fixed, value: 1200}}, bmsy_over_k: 0.6, series: [survey]}
    restated: {likelihood: {timing: start_of_year}}
"""


@pytest.fixture
def report(simulated_stock):
    return Report.open(simulated_stock(sections=SCENARIOS + "status: {}\n"))


def rows_of(table, run):
    return table.data[table.data["Run"] == run].set_index(table.data.columns[1])


def test_priors_are_stated_with_their_defaults_and_each_runs_changes(report):
    table = models.prior_table(report, "production")
    base = rows_of(table, "Base case")
    assert base["Prior"].to_dict() == {
        "K (t)": "Log-uniform, from 110 to 110,000",
        "r (per year)": "Lognormal, mean 0.15, CV 0.3",
        "B2000/K": "Lognormal, mean 0.9, CV 0.2, up to 1.1",
    }
    assert list(base["Origin"]) == ["Default", "Stated", "Default"]
    r = stats.lognorm(np.sqrt(np.log(1.09)), scale=0.15 / np.sqrt(1.09))
    shown = base.loc["r (per year)"].filter(like="Quantiles")
    assert list(shown) == pytest.approx(r.ppf([0.5, 0.1, 0.9]))
    assert rows_of(table, "Known k")["Prior"].to_dict() == {"K (t)": "Fixed at 1,200"}


def test_the_priors_shown_are_those_that_the_fit_used(report, monkeypatch):
    def refuse(*_):
        raise AssertionError("An exhibit set the model up again.")

    monkeypatch.setattr(stock, "_priors", refuse)
    fit = report.fit("production")
    fit.priors.loc["K", "upper"] = 5000
    assert models.prior_table(report, "production").data["Prior"][0].endswith("to 5,000")


def test_writing_a_default_out_makes_it_stated(simulated_stock):
    def origin(base):
        fit = Report.open(simulated_stock(base=base)).fit("production")
        return fit.settings.loc["bmsy_over_k", "origin"]

    assert [origin(""), origin("bmsy_over_k: 0.5")] == ["Default", "Stated"]


def test_settings_are_stated_with_their_defaults_and_each_runs_changes(report):
    table = models.settings_table(report, "production")
    base = rows_of(table, "Base case")["Value"]
    assert (base["First year"], base["Indices fitted"]) == ("2000", "survey and logbook")
    assert not {"Variance factor", "Catch series", "Their autocorrelation"} & {*base.index}
    changed = rows_of(table, "Known k")
    assert list(changed["Value"]) == ["survey", "0.6"]
    assert set(changed["Origin"]) == {"Stated"}
    assert rows_of(table, "Restated").empty


# The tables of priors and of projections give these.
ELSEWHERE = {"label", "priors", "pup_survival", "historical_catch", "fleets"}
ELSEWHERE |= settings.IN_PROJECTION_TABLE


def fields_of(section, prefix=""):
    for name, field in section.model_fields.items():
        kinds = (field.annotation, *get_args(field.annotation))
        inner = [k for k in kinds if isinstance(k, type) and issubclass(k, Section)]
        if prefix + name in ELSEWHERE:
            continue
        if inner and get_origin(field.annotation) is not dict:
            yield from fields_of(inner[0], f"{prefix}{name}.")
        else:
            yield prefix + name, get_args(kinds[0]) if get_origin(kinds[0]) is Literal else ()


@pytest.mark.parametrize(
    "section",
    [
        production.ProductionSettings,
        state_space.StateSpaceSettings,
        age_structured.AgeStructuredSettings,
        catch_free.CatchFreeSettings,
    ],
)
def test_every_setting_and_choice_has_words(section):
    fields = dict(fields_of(section))
    assert "series" in fields
    assert [key for key in fields if key not in LABELS] == []
    assert [c for key, choices in fields.items() for c in choices if c not in CHOICES[key]] == []


def test_estimates_are_medians_with_the_status_tables_intervals(report):
    table = models.estimates_table(report, "production")
    base = rows_of(table, "Base case").drop(columns="Run")
    k = base.loc["K (t)"]
    assert k["Median"] == report.number("production/base/K//median")
    assert list(base.loc["BMSY (t)"]) == pytest.approx(list(k / 2))
    assert (base["80% interval: 10%"] < base["Median"]).all()
    assert (base["80% interval: 90%"] > base["Median"]).all()
    status = "status/production.base/stock_ratio//{}".format
    expected = [report.number(status(name)) for name in ("estimate", "lower", "upper")]
    assert list(base.loc["B2021/BMSY"]) == pytest.approx(expected)
    assert list(rows_of(table, "Known k").loc["K (t)"])[1:] == [1200] * 3


def test_projections_follow_the_production_curve(report):
    table = models.projection_table(report, "production").data.set_index(["Catch", "Year"])
    state = report.fit("production").projector
    depletion = state.depletion  # at the start of 2022
    for _ in range(9):
        depletion = depletion + state.r * depletion * (1 - depletion) - 15 / state.k
    shown = table.loc["15.0 t a year", "2031"].filter(like="B/BMSY")
    assert list(shown) == pytest.approx(np.quantile(2 * depletion, [0.5, 0.1, 0.9]))


def test_each_observation_has_the_limits_of_its_fitted_error(report):
    exhibit = models.fit_figure(report)
    first, bar = exhibit.data.iloc[0], exhibit.figure.axes[0].collections[0].get_segments()[0]
    limits = stats.lognorm(first["log_sd"], scale=first["observed"]).interval(0.95)
    assert list(bar[:, 1]) == pytest.approx(limits, rel=1e-4)


def test_one_vague_value_does_not_flatten_the_fit(simulated_stock):
    vague = "2000,rare,1,0.1\n2001,rare,1,0.1\n2002,rare,1,20\n"
    folder = simulated_stock(base="likelihood: {weighting: input_cv}", more_indices=vague)
    bottom, top = models.fit_figure(Report.open(folder)).figure.axes[-1].get_ylim()
    assert top / bottom < 20


@pytest.mark.parametrize("low", [0.0031, 0.9, 310, 5.2e6])
@pytest.mark.parametrize("factor", [1, 1.02, 1.4, 2.5, 9, 80, 1e4, 1e9])
def test_a_log_axis_holds_its_values_and_has_a_few_ticks(low, factor):
    _, (axes,) = theme.new_figure()
    log_axis(axes, pd.DataFrame({"value": [low, np.nan, low * factor]}))
    bottom, top = axes.get_ylim()
    assert bottom < low <= low * factor < top
    assert 3 <= sum(bottom <= tick <= top for tick in axes.get_yticks()) <= 8
