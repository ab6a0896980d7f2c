"""The `age_structured` section on a simulated stock, as an analyst would run it."""

import numpy as np
import pandas as pd
import pytest

from shark_calc import Report
from shark_calc.assessment.analyses import plan_jobs
from shark_calc.assessment.jobs import Needs, call, substitute
from shark_calc.exhibits import age_structured, models
from shark_calc.inputs.sections.age_structured import AgeStructuredSettings

AGES, YEARS = np.arange(21), np.arange(1985, 2020)
MATURE = 1 / (1 + np.exp(7.0 - AGES))
SELECTED = 1 / (1 + np.exp(4.0 - AGES))
WEIGHT_KG = 2.0 + 3.0 * AGES
M, PUPS, PUP_SURVIVAL, RECRUITS = 0.15, 2.5 * MATURE * (AGES > 0), 0.6, 20_000.0
F = np.interp(YEARS, [1985, 2003, 2008, 2019], [0.02, 0.22, 0.05, 0.04])
SECTIONS = """\
catch:
  base: {table: {file: catch.csv, source: simulated}}
indices:
  table: {file: indices.csv, source: simulated}
life_history:
  by_age: {file: ages.csv, source: simulated}
"""
CURVES = """\
selectivity:
  curves: {hooks: {a50: 4, b: 1, fleets: [total], indices: [survey]}}
"""


def true_stock():
    """A one-sex stock under continuous fishing, written without the package."""
    numbers = RECRUITS * np.exp(-M * (AGES - 1)) * (AGES > 0)
    numbers[-1] /= 1 - np.exp(-M)
    virgin_pups, rows = numbers @ PUPS / 2, []
    alpha = PUP_SURVIVAL * virgin_pups / RECRUITS
    for f in F:
        pups, z = numbers @ PUPS / 2, M + f * SELECTED
        caught = numbers * f * SELECTED / z * -np.expm1(-z)
        seen = (numbers * np.exp(-z / 2) + pups * (AGES == 0)) @ SELECTED
        tonnes = caught @ np.interp(AGES + 0.5, AGES, WEIGHT_KG) / 1000
        rows.append((numbers @ WEIGHT_KG / 1000, numbers.sum(), tonnes, caught.sum(), seen))
        left = numbers * np.exp(-z)
        recruits = PUP_SURVIVAL * pups / (1 + (alpha - 1) * pups / virgin_pups)
        numbers = np.array([0, recruits, *left[1:-2], left[-2:].sum()])
    return pd.DataFrame(rows, YEARS, ["biomass", "numbers", "tonnes", "fish", "seen"])


TRUTH = true_stock()


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    """Write a project for the true stock. All of them share one cache."""
    index = TRUTH["seen"] / 1e4 * np.random.default_rng(1).lognormal(0, 0.05, len(YEARS))
    indices = pd.DataFrame({"year": YEARS, "series": "survey", "index": index, "cv": 0.05})
    life = {"age": AGES, "natural_mortality": M, "proportion_mature": MATURE, "fecundity": PUPS}
    life = pd.DataFrame(life | {"weight": WEIGHT_KG})
    life.loc[0, "natural_mortality"] = -np.log(PUP_SURVIVAL)

    def make(base="", more="", unit="t", catch=TRUTH["tonnes"], curves=CURVES, change=lambda x: x):
        folder = tmp_path_factory.mktemp("stock")
        (folder / "assessment.yml").write_text(
            f"format: 1\nstock: {{name: test shark, unit: {unit}}}\n{SECTIONS}{curves}"
            f"age_structured:\n  base: {{{base}}}\n{more}"
        )
        catch.rename("catch").rename_axis("year").to_csv(folder / "catch.csv")
        indices.to_csv(folder / "indices.csv", index=False)
        change(life).to_csv(folder / "ages.csv", index=False)
        return folder

    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SHARK_CALC_CACHE", str(tmp_path_factory.mktemp("cache")))
        patch.setenv("SHARK_CALC_WORKERS", "1")
        yield make


@pytest.fixture(scope="module")
def report(project):
    return Report.open(project(more="  scenarios: {quick: {estimate: mode}}\n"))


def at_mode(project, base="", **changes):
    return Report.open(project(f"estimate: mode, {base}", **changes)).output("age_structured")


def test_the_defaults_recover_a_simulated_stock(report):
    output = report.output("age_structured")
    for name, key, truth in (
        ("virgin_biomass", "", TRUTH["biomass"].iloc[0]),
        ("pup_survival", "", PUP_SURVIVAL),
        ("depletion", 2019, TRUTH["biomass"].iloc[-1] / TRUTH["biomass"].iloc[0]),
    ):
        cv = output.number(name, "cv", key)
        assert cv < 0.1
        assert output.number(name, "mean", key) == pytest.approx(truth, rel=3 * cv)
    assert output.frames["trajectory"]["exploitation"].to_numpy() == pytest.approx(F, rel=0.12)
    assert output.frames["convergence"]["passed"].all()
    assert not output.warnings


def test_a_catch_in_numbers_gives_the_stock_in_numbers(project):
    output = at_mode(project, unit="fish", catch=TRUTH["fish"])
    assert output.number("virgin_biomass", "mode") == pytest.approx(
        TRUTH["numbers"][1985], rel=0.05
    )


def test_a_counted_fleet_removes_its_number_whatever_weight_converted_it(project):
    sizes = [
        at_mode(
            project,
            f"whole_kg_per_unit: 1000, fleets_in_numbers: {{total: {kg}}}",
            catch=TRUTH["fish"] * kg / 1000,
        ).number("virgin_biomass", "mode")
        for kg in (5, 50)
    ]
    assert sizes[0] == pytest.approx(sizes[1], rel=1e-4)
    assert sizes[0] == pytest.approx(1000 * TRUTH["biomass"][1985], rel=0.05)


def test_whole_kg_change_the_unit_and_nothing_else(project, report):
    in_tonnes = report.output("age_structured", "quick")
    in_kg = at_mode(project, "whole_kg_per_unit: 1000")
    assert in_kg.number("MSY", "mode") == pytest.approx(1000 * in_tonnes.number("MSY", "mode"))
    # A projected catch stays in the stock's unit.
    np.testing.assert_allclose(*(o.state.project("catch", 50, 9) for o in (in_kg, in_tonnes)), 1e-4)


@pytest.mark.parametrize(
    ("unit", "is_counted"),
    [("fish", True), ("thousands", True), ("1000 sharks", True), ("t", False), ("lb dw", False),
     ("tonnes of fish", False), ("kg shark", False)],
)  # fmt: skip
def test_the_unit_says_whether_fish_are_counted(unit, is_counted):
    assert AgeStructuredSettings().counts_catch(unit) == is_counted
    assert AgeStructuredSettings(catch_in="numbers").counts_catch(unit)


def test_a_refit_predicts_the_years_that_it_does_not_fit(report):
    job = plan_jobs(report.project)[Needs("age_structured")]
    arguments = substitute(job.arguments, None, report.assessment.output)
    peeled, restarted = (call(job.function, arguments | x) for x in ({"peel": 3}, {"restart": 1}))
    fit = peeled.fit.index_fits
    assert set(fit.loc[~fit["fitted"], "year"]) == {2017, 2018, 2019}
    assert np.log(fit["predicted"] / fit["observed"]).abs().max() < 0.2
    first = report.number("age_structured/base/stock_ratio/2019/median")
    assert restarted.number("stock_ratio", "median", 2019) != first
    assert restarted.number("stock_ratio", "median", 2019) == pytest.approx(first, rel=0.02)


def test_a_run_that_was_not_sampled_is_tabled_at_its_mode(report):
    table = models.estimates_table(report, "age_structured")
    msy = table.data.query("Quantity == 'MSY (t a year)'")["Median"]
    assert report.number("age_structured/quick/MSY//mode") in list(msy)
    assert (
        "Estimates are posterior modes, with intervals from the curvature" in table.gt.as_raw_html()
    )


@pytest.mark.parametrize("run", ["base", "quick"])
def test_every_exhibit_serves_a_new_stock(report, run):
    number = report.output("age_structured", run).number
    assert len(age_structured.status_table(report, ["base", run]).data) == 2
    gears = age_structured.gear_table(report, run).data
    assert set(gears.filter(like="From").squeeze()) == {4}
    assert "passed" in age_structured.cautions(report, run)
    assert "spawning stock is" in age_structured.status_sentence(report, run)
    assert "in 2003" in age_structured.history_figure(report, [run]).alt
    assert "pup survival peaks near 0." in age_structured.parameter_figure(report, [run]).alt
    curve = age_structured.yield_figure(report, [run]).data
    assert curve["catch"].max() == pytest.approx(number("MSY", "mode"))
    assert "in 2049" in age_structured.projection_figure(report, [run]).alt
    residuals = models.residual_figure(report, "age_structured", run).data["residual"]
    assert residuals.std() == pytest.approx(1, abs=0.2)


def test_msy_is_compared_in_the_stocks_unit(project, report):
    in_kg = Report.open(project("estimate: mode, whole_kg_per_unit: 1000"))
    (msy,) = age_structured.productivity_table(in_kg).data["MSY (t a year)"]
    assert msy == pytest.approx(report.number("age_structured/quick/MSY//mode"))


def test_a_stock_that_cannot_persist_is_refused_with_four_remedies(project, cli):
    barren = project(change=lambda life: life.assign(fecundity=life["fecundity"] / 4))
    status, printed = cli("run", barren)
    assert status == 1
    assert "must be above 1" in printed
    remedies = [line for line in printed.splitlines() if line.strip().startswith("- ")]
    for remedy, words in zip(remedies, ("survival", "litter", "mortality", "matur"), strict=True):
        assert words in remedy.lower()


@pytest.mark.parametrize(
    ("base", "changes", "status", "words"),
    [
        ("", {"curves": ""}, 0, "No selectivity is stated for total, survey"),
        ("", {"curves": CURVES.replace("hooks", "Assumed")}, 0, "total, survey is a stand-in"),
        ("", {"change": lambda life: life.drop(columns="weight")}, 0, "no weight at age"),
        ("", {"catch": TRUTH["tonnes"].loc[1990:]}, 0, '5 value(s) of the index "survey"'),
        ("priors: {virgin_biomass: {distribution: uniform, lower: 900, upper: 1000}}", {}, 1,
         "every parameter lies at a bound"),
        ("", {"catch": 0 * TRUTH["tonnes"]}, 1, "Every catch is 0"),
        ("first_year: 1990", {}, 1, 'Set "first_year" to 1985 or earlier'),
        ("historical_catch: {total: 5}", {}, 1, "applies to no year"),
        ("series: [surveys]", {}, 1, 'Did you mean "survey"'),
        ("msy: {year: 1900}", {}, 1, "such as 2019"),
        ("whole_kg_per_unit: 1000", {"change": lambda life: life.drop(columns="weight")}, 1,
         "needs weight at age"),
        ("historical_catch: {totl: 5}", {}, 2, 'Did you mean "total"'),
        ("fleets_in_numbers: {total: 5}", {}, 2, 'Add "whole_kg_per_unit"'),
        ("catch_in: numbers, whole_kg_per_unit: 1", {}, 2, "has no weight"),
        ("pup_selectivity: {hook: 1}", {}, 2, 'Did you mean "hooks"'),
    ],
)  # fmt: skip
def test_trouble_is_named(project, cli, base, changes, status, words):
    found, printed = cli("run", project(f"estimate: mode, {base}", **changes))
    assert (found, words in printed) == (status, True), printed


def test_a_stock_too_small_for_its_catch_is_named(project, cli):
    prior = "priors: {virgin_biomass: {distribution: uniform, lower: 900, upper: 1000}}"
    _, printed = cli("run", project(f"monte_carlo_error: 0.1, {prior}"))
    assert "cannot supply the catch" in printed


def test_a_catch_too_small_to_explain_anything_is_named(project, cli):
    prior = "priors: {virgin_biomass: {distribution: log_uniform, lower: 1.0e+6, upper: 1.0e+7}}"
    _, printed = cli("run", project(prior, catch=TRUTH["tonnes"] / 1000))
    assert "do not limit virgin biomass" in printed
