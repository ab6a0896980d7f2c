"""Mortality, life tables and steepness: a project's numbers, the papers' and closed forms."""

import io
import math
import re
from pathlib import Path

import matplotlib as mpl
import numpy as np
import pandas as pd
import pytest

from shark_calc import Report
from shark_calc.audit.printed import parse_printed
from shark_calc.biology import (
    fit_growth,
    fit_maturity,
    natural_mortality,
    simulate_life_tables,
    steepness,
)
from shark_calc.errors import SharkCalcError

ROOT = Path(__file__).parents[2]
FISH = pd.read_csv(ROOT / "tests/life_history/specimens.csv")
PUPS = {"maximum_age": 30, "litter_size": 8, "reproductive_cycle": 2}
LIFE = PUPS | {"age_50_mature": 12, "natural_mortality": 0.12}
BY_AGE = pd.DataFrame({"age": range(31), "proportion_mature": [0] * 10 + [1] * 21})
SECTIONS = "seed: 7\nmortality: {}\ndemography: {base: {draws: 2000}}\nsteepness: {base: {}}\n"
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.fixture
def as_project(make_project, own_cache):
    def run(**frames):
        tables = "".join(f"  {key}: {{file: {key}.csv, source: a test}}\n" for key in frames)
        files = {f"{key}.csv": frame.to_csv(index=False) for key, frame in frames.items()}
        return Report.open(make_project(f"{SECTIONS}life_history:\n{tables}", files))

    return run


def assert_same_numbers(report, **life):
    tables, found = simulate_life_tables(**life, draws=2000, seed=7), steepness(**life)
    prior = tuple(report.number(f"demography/base/r_prior//{name}") for name in ("mean", "cv"))
    assert tables.r_prior == prior
    assert tables.draws.equals(report.output("demography").frames["draws"])
    for (quantity, name), value in tables.estimates.drop(columns="mc_error").stack().items():
        assert value == report.number(f"demography/base/{quantity}//{name}")
    for name, value in {"steepness": found.steepness, "alpha": found.alpha, **found.limits}.items():
        assert value == report.number(f"steepness/base/{name}//value")


def printed(file):
    return pd.read_csv(ROOT / "data/published" / file, dtype=str).dropna(subset="result")


@pytest.mark.parametrize("by", ["age", "length"])
def test_results_that_feed_one_another_give_a_projects_numbers(as_project, by):
    fish = FISH.assign(length=FISH["length"] / 1.1, age=FISH["age"].mask(FISH.index == 5))
    stated = PUPS | {"age_50_mature": 13, "weight_a": 1e-5, "weight_b": 3, "litter_size": 14}
    # A project prefers an ogive by age, so for one by length no mature animal may have an age.
    apart = pd.concat([fish.drop(columns="mature"), fish.drop(columns="age")])
    rows = pd.Series(stated, name="value").rename_axis("parameter").reset_index()
    report = as_project(parameters=rows, specimens=fish if by == "age" else apart)
    life = {"parameters": stated, "growth": fit_growth(fish), "maturity": fit_maturity(fish, by=by)}
    mortality = natural_mortality(**life)
    assert mortality.rates.reset_index().equals(report.output("mortality").frames["mortality"])
    assert_same_numbers(report, **life)
    assert_same_numbers(report, **life, mortality=mortality)


def test_a_real_table_by_age_gives_a_projects_numbers(as_project, shared_data):
    sandbar = pd.read_csv(shared_data / "sandbar_ss3_life_history.csv")
    assert_same_numbers(as_project(by_age=sandbar), by_age=sandbar)


def test_sandbar_survival_is_as_printed():
    """Cortés and Brooks (2005), Table 2."""
    rates = natural_mortality(
        pd.read_csv(ROOT / "data/inputs/life-history-sandbar.csv"),
        lengths={"growth": "total", "weight": "fork"},
        plateau_in_average=False,
        curve_last_age=40,
    ).rates
    table = printed("mortality/table-2.csv")
    cells = table["result"].str.extract(r"/survival_(\w+)/(\d*)/").assign(text=table["published"])
    cells = cells.dropna()
    assert len(cells) == 31 * 12
    for name, age, text in cells.to_numpy():
        assert f"{math.exp(-rates.loc[int(age or 0), name]):.2f}" == text


def test_the_dusky_life_table_is_as_printed():
    """Cortés et al. (2006), Table 3.2, within the ledger's tolerance."""
    settings = {
        "lifespan": (39, 51),
        "survival_range": {
            "likeliest": ["peterson_wroblewski_wet", "lorenzen_weight"],
            "decimals": 2,
        },
        "litter_sd": 2.05,
        "litter_range": (2, 12),
        "reproductive_cycles": (2, 3),
        "first_breeding_age": 21,
        "adult_ages": (20, 21),
        "mothers_last_year": False,
    } | dict.fromkeys(["pup_survival_twice", "independent_ages", "elasticity_extra_year"], True)
    life = pd.read_csv(ROOT / "data/inputs/life-history.csv")
    means = simulate_life_tables(life, **settings).estimates["mean"]
    table = printed("dusky/table-3.2.csv").drop_duplicates("result").set_index("result")
    for quantity, mean in means.items():
        twin = parse_printed(table["published"][f"demography/base/{quantity}//mean"], "fitted")
        assert mean == pytest.approx(twin.value, abs=twin.allowance("fitted"))


def test_rates_without_uncertainty_solve_the_euler_lotka_equation():
    tables = simulate_life_tables(LIFE, mortality_cv=0, litter_sd=0, lifespan=(30, 30), draws=1000)
    (r, cv), age = tables.r_prior, np.arange(12, 31)
    assert np.sum(2 * np.exp(-(0.12 + r) * age)) == pytest.approx(1)
    assert cv == pytest.approx(0, abs=1e-12)
    assert tables.schedules["survivorship"].to_numpy() == pytest.approx(np.exp(-0.12 * np.r_[:31]))


def test_steepness_has_its_closed_form():
    alpha = 2 * math.exp(-0.12 * 12) / (1 - math.exp(-0.12))
    found = steepness(LIFE)
    assert (found.alpha, found.steepness) == pytest.approx((alpha, alpha / (4 + alpha)))
    assert found.limits["least_litter_size"] == pytest.approx(8 / alpha)
    late = steepness(LIFE, spawning_time=0.5, maturity_lag=1, plus_group=False)
    assert late.alpha == pytest.approx(np.sum(2 * np.exp(-0.12 * np.arange(13.5, 31))))


def test_one_estimator_can_be_chosen():
    life = PUPS | {"age_50_mature": 12}
    found = steepness(life, mortality=natural_mortality(life).rates["jensen_maturity"])
    assert found.alpha == pytest.approx(steepness(life | {"natural_mortality": 1.65 / 12}).alpha)
    assert found.warnings == ()
    assert "pass one as `mortality`" in steepness(life).warnings[0]


def test_mortality_needs_and_shows_no_fecundity():
    found = natural_mortality(pd.Series({"maximum_age": 30, "age_50_mature": 12}))
    assert found.rates.equals(natural_mortality(LIFE).rates)
    assert found.warnings == ()
    assert not {"litter_size", "reproductive_cycle"} & {*found.parameters["parameter"]}


def test_a_stock_that_cannot_replace_itself_is_told_so():
    life = LIFE | {"litter_size": 1}
    with pytest.warns(UserWarning, match="cannot replace itself"):
        assert steepness(life).steepness < 0.2
    with pytest.raises(SharkCalcError, match=r"litter size above 1\.91"):
        simulate_life_tables(life)


def test_fits_are_held_against_what_is_stated():
    growth = fit_growth(FISH.rename(columns={"length": "TL"}))
    stated = LIFE | {"linf": 200, "k": 0.1, "t0": -2}
    said = " ".join(natural_mortality(stated, growth=growth).warnings)
    assert 'used as fork lengths. Write `lengths={"growth": "total"}`' in said
    assert "replaces the stated 200. To keep what is stated, leave out `growth`." in said


def fitted(function, **columns):
    return lambda: function(FISH.assign(**columns).rename(columns={"length": "fl"}))


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"parameters": None}, "Pass `parameters` or `by_age`"),
        ({"parameters": 30}, "Pass a dict"),
        ({"parameters": LIFE | {"max_age": 3}}, 'Did you mean "maximum_age"?'),
        ({"parameters": LIFE | {"k": np.nan}}, "parameters, row k"),
        ({"parameters": LIFE | {"linf": 2630}}, "if this one is in mm, write 263"),
        ({"parameters": PUPS}, "or a proportion_mature column to `by_age`"),
        ({"by_age": BY_AGE.drop(3)}, "by_age"),
        ({"mortality": 0.1}, "natural_mortality in `parameters`"),
        ({"mortality": pd.Series([0.3, np.nan, 0.1])}, "mortality, row 1"),
        ({"mortality": pd.Series([0.3] * 31), "by_age": BY_AGE}, "together with `by_age`"),
        (
            {"mortality": pd.Series([0.1] * 31), "survival_range": {}},
            "`survival_range` would replace it",
        ),
        ({"litter_size": 3}, "Put it in `parameters`"),
        ({"draws": 5}, "draws: 5 is not valid"),
        ({"seed": -1}, "seed: -1 is not valid"),
        ({"lifespn": 3}, 'lifespn: "lifespn" is not a known setting'),
        ({"apply_ogive": False}, "without the ogive, this lets"),
        ({"lengths": {"growth": "disc"}}, 'lengths, key "growth"'),
        ({"growth": fitted(fit_maturity)}, "growth: this is not a result of fit_growth"),
        ({"growth": fitted(fit_growth, sex="M")}, "males alone"),
        ({"growth": fitted(fit_growth, age=FISH["age"] + 5)}, "it gives a pup a length of -"),
        ({"growth": fitted(fit_growth, age=FISH["age"] * 12)}, 'of growth, column "age"'),
        ({"maturity": fitted(fit_maturity)}, "no growth curve turns its lengths into ages"),
        (
            {"maturity": fitted(fit_maturity), "growth": fitted(fit_growth), "by_age": BY_AGE},
            "column of `by_age` would replace it",
        ),
        (
            {
                "maturity": fitted(fit_maturity),
                "growth": lambda: fit_growth(FISH.rename(columns={"length": "TL"})),
            },
            "fitted to fork lengths, and `growth` to total lengths",
        ),
    ],
)
def test_a_bad_life_history_is_refused_in_the_callers_terms(arguments, words):
    made = {name: value() if callable(value) else value for name, value in arguments.items()}
    with pytest.raises(SharkCalcError) as caught:
        simulate_life_tables(**{"parameters": LIFE} | made)
    assert words in str(caught.value)
    assert not re.search(r"\blines? \d|this table|\.yml|life_history|use_fits", str(caught.value))


@pytest.mark.parametrize(
    ("make", "number"),
    [
        (lambda: fit_growth(FISH), "248.7"),
        (lambda: fit_maturity(FISH, by="age"), "11.15"),
        (lambda: natural_mortality(LIFE), "0.139"),
        (lambda: simulate_life_tables(LIFE, draws=1000), "r_prior"),
        (lambda: steepness(LIFE), "4.19"),
    ],
)
def test_each_result_shows_itself_and_leaves_the_callers_style(make, number):
    with mpl.rc_context({"font.size": 21}):
        result = make()
        assert number in repr(result) and number in result._repr_html_()
        assert '<img src="data:image/svg+xml;base64,' in result._repr_html_()
        assert result.plot().figure.axes[0].has_data()
        assert mpl.rcParams["font.size"] == 21


def test_a_plot_keeps_its_fonts_outside_the_house_style():
    figure = steepness(LIFE).plot().figure
    with mpl.rc_context():
        mpl.rcdefaults()
        figure.savefig(svg := io.StringIO(), format="svg", bbox_inches="tight")
    assert "DejaVu" not in svg.getvalue()


def test_the_manuals_examples_run(capsys):
    page = (ROOT / "docs/biology-library.md").read_text("utf-8")
    exec("".join(re.findall(r"```python\n(.*?)```", page, re.DOTALL)), {})
    assert capsys.readouterr().out == "".join(re.findall(r"```text\n(.*?)```", page, re.DOTALL))
