import math

import numpy as np
import pytest

from shark_calc import Report
from shark_calc.assessment.analyses.demography.simulate import run
from shark_calc.errors import AnalysisError
from shark_calc.inputs.sections.demography import DemographySettings

LIFE = "life_history:\n  by_age: {file: life.csv, source: test}\n"


def by_age(pups, mortality=0.2):
    """Females breed once, at age 5."""
    rows = [f"{age},{mortality},{int(age == 5)},{pups * (age == 5)}" for age in range(6)]
    return {"life.csv": "\n".join(["age,natural_mortality,proportion_mature,fecundity", *rows])}


@pytest.fixture
def life_history(make_project):
    return lambda pups: Report.open(make_project(LIFE, by_age(pups))).output("life_history")


def simulate(life, seed=1, **settings):
    return run(
        life, None, DemographySettings(**{"draws": 4000, "lifespan": (5, 5)} | settings), seed, True
    )


def test_without_uncertainty_the_rates_have_a_closed_form(life_history):
    output = simulate(life_history(20), mortality_cv=0, litter_sd=0)
    daughters = 10 * math.exp(-1)
    expected = {
        "R0": daughters,
        "alpha": daughters,
        "r": math.log(daughters) / 5,
        "generation_time": 5,
        "elasticity_fertility": 20,
        "steepness": daughters / (4 + daughters),
        "inflection_point": 0.633 - 0.187 * math.log(math.log(daughters)),
    }
    assert {name: output.number(name, "mean") for name in expected} == pytest.approx(expected)


def test_the_spread_of_r_is_that_of_mortality(life_history):
    # With one litter, r = ln(10)/5 - M, and M is lognormal with median 0.2 and CV 0.2.
    output = simulate(life_history(20), litter_sd=0, draws=40_000)
    mean_mortality = 0.2 * math.sqrt(1.04)
    assert output.number("r", "mean") == pytest.approx(math.log(10) / 5 - mean_mortality, abs=1e-3)
    assert output.number("r", "sd") == pytest.approx(0.2 * mean_mortality, rel=0.02)


def test_monte_carlo_errors_match_the_scatter_between_seeds(life_history):
    life = life_history(20)
    outputs = [simulate(life, seed, draws=1000) for seed in range(20)]
    for name in ("r//mean", "R0//upper", "r_prior//cv"):
        results = [next(r for r in output.results if r.name == name) for output in outputs]
        stated = np.mean([result.mc_error for result in results])
        assert 0.6 < np.std([result.value for result in results]) / stated < 1.6


def test_the_prior_leaves_out_declining_tables_and_says_so(life_history):
    output = simulate(life_history(5.6))
    r = output.frames["draws"]["r"]
    assert output.number("r_prior", "mean") == pytest.approx(r[r > 0].mean())
    assert f"In {(r <= 0).mean():.0%} of the life tables" in output.warnings[0]


def test_a_stock_that_cannot_replace_itself_is_refused_with_four_remedies(make_project, cli):
    status, printed = cli("run", make_project(LIFE + "demography:\n", by_age(0.8)))
    alpha = 0.4 * math.exp(-1) / (1 - math.exp(-0.2))
    assert status == 1
    for words in (
        f"alpha is {alpha:.3f}",
        f"pup survival above {math.exp(-0.2) / alpha:.3f}",
        f"litter size above {0.8 / alpha:.2f}",
        "natural mortality below 0.1",
        "all females mature by age 3",
    ):
        assert words in " ".join(printed.split())


def test_too_many_tables_are_refused_before_they_are_drawn(life_history):
    with pytest.raises(AnalysisError, match="Set draws to 49,916 or fewer"):
        simulate(life_history(20), draws=500_000, lifespan=(5, 600))


@pytest.mark.parametrize(
    ("section", "message"),
    [
        ("demography: {base: {reproductive_cycles: [2, 3]}}", "Add reproductive_cycle"),
        ("steepness: {base: {reproductive_cycle: 3}}", "Add reproductive_cycle"),
        ("demography: {base: {apply_ogive: false}}", "Set its first_breeding_age"),
        ("demography: {base: {lifespan: [9, 5]}}", "Write the smaller one first"),
        ("demography: {base: {survival_range: {likeliest: [hoenig]}}}", "needed but missing"),
        ("mortality:\nsteepness: {base: {stock: mako}}", "which mortality.other_stocks lacks"),
    ],
)
def test_settings_that_cannot_work_are_named(make_project, cli, section, message):
    status, printed = cli("validate", make_project(LIFE + section, by_age(20)))
    assert status == 2
    assert message in " ".join(printed.split())


def test_every_summary_of_the_dusky_life_table_is_reproduced(dusky):
    table = dusky.ledger.query("source == 'dusky' and item == 'Table 3.2'")
    summaries = table[table["result"].str.contains(r"//(?:mean|median|lower|upper)$")]
    assert len(summaries) >= 48
    assert set(summaries["status"]) == {"reproduced"}
    assert not summaries["noisy"].any()
