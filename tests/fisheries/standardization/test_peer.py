"""Against statsmodels, which forms the model matrix that the package avoids."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf

from shark_calc.fisheries.standardization.diagnostics import residuals, spread_ranks

TERMS = "C(year, Sum) + C(area, Sum) * C(bait, Sum) + depth"


def peer(sets, part, terms=TERMS):
    data = sets.assign(present=1.0 * (sets["catch"] > 0))
    if part == "binomial":
        return smf.glm(f"present ~ {terms}", data, family=sm.families.Binomial()).fit(tol=1e-12)
    data = data[data["catch"] > 0]
    if part == "lognormal":
        return smf.ols(f"np.log(catch / effort) ~ {terms}", data).fit()
    model = smf.glm(f"catch ~ {terms}", data, family=sm.families.Poisson(), exposure=data["effort"])
    return model.fit(scale=model.fit(tol=1e-12).pearson_chi2 / model.df_resid, tol=1e-12)


def ours(fit, sets, part):
    positive = "poisson" if part == "poisson" else "lognormal"
    pairs = [("area", "bait")]
    result = fit(
        sets, ["area", "bait"], ["depth"], positive=positive, rule=None, interactions=pairs
    )
    return result.presence if part == "binomial" else result.positive


@pytest.mark.parametrize("part", ["binomial", "lognormal", "poisson"])
def test_means_and_type_three_tests_with_a_covariate_and_an_interaction(sets, fit, part):
    model, found = peer(sets, part), ours(fit, sets, part)
    # With sum-to-zero contrasts, the other factors average to nothing.
    years = np.vstack([np.eye(4), -np.ones(4)])
    rows = pd.DataFrame(0.0, range(5), model.params.index)
    rows[[name for name in rows if "year" in name]] = years
    rows[["Intercept", "depth"]] = 1.0, sets["depth"].mean()
    means = model.t_test(rows.to_numpy())
    assert found.means == pytest.approx(means.effect, abs=1e-6)
    assert found.errors == pytest.approx(means.sd, abs=1e-6)

    table = model.wald_test_terms(scalar=True).table.drop("Intercept")
    chi_square = table["statistic"] * (table["df_constraint"] if part == "lognormal" else 1)
    assert sorted(test.chi_square for test in found.tests) == pytest.approx(
        sorted(chi_square), rel=1e-5
    )
    assert sorted(test.df for test in found.tests) == sorted(table["df_constraint"])


def test_information_criteria(sets, fit):
    binomial, found = peer(sets, "binomial"), ours(fit, sets, "binomial")
    assert (found.aic, found.bic) == pytest.approx((binomial.aic, binomial.bic_llf))
    # statsmodels does not count the variance as a parameter.
    lognormal, found = peer(sets, "lognormal"), ours(fit, sets, "lognormal")
    expected = lognormal.aic + 2, lognormal.bic + np.log(lognormal.nobs)
    assert (found.aic, found.bic) == pytest.approx(expected)


def test_selection_tests_each_term_as_the_peer_does(sets, fit):
    lognormal = fit(sets, ["bait"]).positive.choice.trials
    bait = next(trial for trial in lognormal if trial.term == ("bait",) and not trial.parent)
    assert bait.p == pytest.approx(peer(sets, "lognormal", "bait").f_pvalue)

    poisson = fit(sets, ["bait"], positive="poisson").positive.choice.trials
    bait = next(trial for trial in poisson if trial.term == ("bait",) and not trial.parent)
    model = peer(sets, "poisson", "bait")
    drop = peer(sets, "poisson", "1").deviance - model.deviance
    assert bait.chi_square == pytest.approx(drop / model.scale, rel=1e-5)


def test_a_year_interaction_is_a_random_effect(sets, fit):
    cell = sets.groupby(["year", "area"]).ngroup()
    sets["catch"] *= np.random.default_rng(2).lognormal(0, 0.5, cell.max() + 1)[cell]
    part = fit(sets).positive
    assert ("area", "year") in part.choice.terms
    data = sets.assign(cell=cell).query("catch > 0")
    model = smf.mixedlm("np.log(catch / effort) ~ C(year) + area", data, groups="cell").fit()
    assert part.model.variances["area", "year"] == pytest.approx(model.cov_re.iloc[0, 0], rel=1e-3)
    assert part.model.minus_2_res_ll == pytest.approx(-2 * model.llf, abs=1e-4)
    assert part.means[1:] - part.means[0] == pytest.approx(model.params.iloc[1:5], abs=1e-4)


@pytest.mark.parametrize("part", ["lognormal", "poisson"])
def test_residuals_of_positive_catches(sets, fit, part):
    model, found = peer(sets, part), ours(fit, sets, part)
    raw = model.resid if part == "lognormal" else model.resid_deviance
    scaled = (raw / np.sqrt(model.scale)).to_numpy()
    assert residuals(found.fitted_sets, found.model, 1) == pytest.approx(scaled, abs=1e-5)


def test_residuals_of_presence_are_standard_normal(sets, fit):
    from scipy.stats import kstest

    part = ours(fit, sets, "binomial")
    values = residuals(part.fitted_sets, part.model, seed=3)
    assert kstest(values, "norm").pvalue > 0.01
    rows, expected = spread_ranks(values, 40)
    assert len(rows) <= 40
    assert (values[rows[0]], values[rows[-1]]) == (values.min(), values.max())
    assert np.median(np.abs(values[rows] - expected)) < 0.1
