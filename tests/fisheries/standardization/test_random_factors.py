"""A random factor, such as the trip: against statsmodels, dense algebra and simulated truth."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf
from scipy import sparse
from scipy.special import expit
from scipy.stats import sem

from shark_calc.errors import AnalysisError
from shark_calc.fisheries.standardization.absorbed import AbsorbedModel, LevelSums
from shark_calc.fisheries.standardization.diagnostics import residuals
from shark_calc.fisheries.standardization.reml import LinearMixedModel

LOGITS, LOG_RATES = np.linspace(0.5, -1.5, 5), np.linspace(2, 1, 5)
TRIP_SD, SET_SD = 0.5, 0.6
TRIP = {"factors": ["area", "trip"], "random_factors": ["trip"], "rule": None}


def survey(seed, trips=300, correlation=0.0):
    """Simulated trips of about five sets. A trip's effect on the logit has an SD of 1."""
    rng = np.random.default_rng(seed)
    trip = np.repeat(np.arange(trips), rng.integers(2, 9, trips))
    year, count = trip % 5, len(trip)
    luck, skill = rng.multivariate_normal([0, 0], [[1, correlation], [correlation, 1]], trips).T
    rate = rng.lognormal(LOG_RATES[year] + TRIP_SD * skill[trip], SET_SD)
    catch = rate * (rng.random(count) < expit(LOGITS[year] + luck[trip]))
    area = rng.choice(["east", "west"], count)
    return pd.DataFrame({"year": year, "trip": trip, "area": area, "catch": catch, "effort": 1})


def test_the_lognormal_part_agrees_with_statsmodels(fit):
    sets = survey(1)
    sets["depth"] = np.random.default_rng(1).normal(size=len(sets))
    part = fit(sets, covariates=["depth"], **TRIP).positive
    formula = "np.log(catch) ~ C(year) + area + depth"
    peer = smf.mixedlm(formula, sets.query("catch > 0"), groups="trip").fit(gtol=1e-9)
    assert part.model.variances["trip",] == pytest.approx(peer.cov_re.iloc[0, 0], rel=1e-4)
    assert part.model.dispersion == pytest.approx(peer.scale, rel=1e-4)
    assert part.model.minus_2_res_ll == pytest.approx(
        -2 * peer.llf - np.log(sets["depth"].var(ddof=0)), abs=1e-4
    )  # Our covariates are scaled.
    assert part.means[1:] - part.means[0] == pytest.approx(peer.params.iloc[1:5], abs=1e-4)
    assert residuals(part.fitted_sets, part.model, 1).std() == pytest.approx(1, abs=0.05)


def test_trips_within_vessels_agree_with_statsmodels(fit):
    sets = survey(2, trips=150).eval("vessel = trip % 12")
    sets["catch"] *= np.random.default_rng(2).lognormal(0, 0.5, 12)[sets["vessel"]]
    part = fit(sets, ["trip", "vessel"], random_factors=["trip", "vessel"]).positive
    peer = smf.mixedlm(
        "np.log(catch) ~ C(year)",
        sets.query("catch > 0"),
        groups="vessel",
        re_formula="1",
        vc_formula={"trip": "0 + C(trip)"},
    ).fit(gtol=1e-9)
    expected = {("vessel",): peer.cov_re.iloc[0, 0], ("trip",): peer.vcomp[0]}
    assert part.model.variances == pytest.approx(expected, rel=1e-3)
    assert part.means[1:] - part.means[0] == pytest.approx(peer.params.iloc[1:5], abs=1e-4)


def test_the_other_parts_agree_with_estimating_equations(fit):
    """GEE is another estimator of the same means over all trips."""
    sets = survey(3, trips=1500).eval("catch = ceil(catch)").eval("caught = 1 * (catch > 0)")
    result = fit(sets, ["trip"], random_factors=["trip"], positive="poisson")
    parts = [
        (result.presence, "caught", sets, sm.families.Binomial()),
        (result.positive, "catch", sets.query("catch > 0"), sm.families.Poisson()),
    ]
    for part, column, rows, family in parts:
        alike = sm.cov_struct.Exchangeable()
        peer = smf.gee(
            f"{column} ~ 0 + C(year)", "trip", rows, family=family, cov_struct=alike
        ).fit()
        assert (np.abs(part.means - peer.params) < peer.bse / 3).all()


def test_absorbing_a_term_changes_nothing():
    rng = np.random.default_rng(1)
    fixed, z, w = rng.normal(size=(200, 3)), rng.normal(size=200), rng.uniform(0.5, 2, 200)
    x = np.hstack([fixed, np.eye(6)[rng.integers(0, 6, 200)], np.eye(40)[np.arange(200) % 40]])
    gram, right, squares = x.T @ (x * w[:, None]), x.T @ (w * z), w @ z**2
    dense = LinearMixedModel(gram, right, squares, [6, 40], 200, True)
    levels = LevelSums(np.diag(gram)[9:], sparse.csr_array(gram[9:, :9]), right[9:])
    absorbed = AbsorbedModel(gram[:9, :9], right[:9], squares, [6], 200, True, levels)
    ratios = np.array([0.3, 0.8])
    for ours, theirs in zip(absorbed.criterion(ratios), dense.criterion(ratios), strict=True):
        assert ours == pytest.approx(theirs)
    assert absorbed.solve(ratios)[0] == pytest.approx(dense.solve(ratios)[0][:9])
    ours, theirs = (model.response(ratios, model.solve(ratios)[1]) for model in (absorbed, dense))
    assert ours.scores == pytest.approx(theirs.scores)
    assert ours.loadings == pytest.approx(theirs.loadings)


@pytest.mark.parametrize("positive", ["lognormal", "poisson"])
def test_limits_cover_the_mean_over_all_trips_only_with_the_random_factor(fit, positive):
    nodes, weights = np.polynomial.hermite_e.hermegauss(40)
    proportion = expit(LOGITS[:, None] + nodes) @ weights / weights.sum()
    truth = proportion * np.exp(LOG_RATES + (TRIP_SD**2 + SET_SD**2) / 2)
    ratios, covered, covered_without = [], [], []
    for seed in range(100):
        sets = survey(seed)
        result = fit(sets, ["trip"], random_factors=["trip"], positive=positive)
        plain = fit(sets, [], positive=positive)
        ratios.append(result.index / truth)
        covered.append(np.mean((result.lower < truth) & (truth < result.upper)))
        covered_without.append(np.mean((plain.lower < truth) & (truth < plain.upper)))
    assert (np.abs(np.mean(ratios, axis=0) - 1) < 3 * sem(ratios)).all()
    assert abs(np.mean(covered) - 0.95) < 3 * sem(covered)
    assert np.mean(covered_without) < 0.95 - 3 * sem(covered_without)


def test_luck_that_both_parts_share_widens_the_limits(fit):
    def added_variance(correlation):
        result = fit(survey(1, 2000, correlation), bias_correction=False, **TRIP)
        presence = (1 - result.proportion) * result.presence.errors
        return np.mean(1 - (presence**2 + np.expm1(result.positive.errors**2)) / result.cv**2)

    assert added_variance(0.9) > 3 * abs(added_variance(0.0))


def test_a_factor_that_the_fixed_terms_determine_has_no_effect(sets, fit):
    result = fit(sets.eval("cruise = year"), ["area", "cruise"], random_factors=["cruise"])
    assert result.cv == pytest.approx(fit(sets).cv)


@pytest.mark.parametrize("name", ["year", "depth", "absent"])
def test_only_a_factor_can_be_random(sets, fit, name):
    with pytest.raises(AnalysisError, match=f"{name} cannot be random"):
        fit(sets, covariates=["depth"], random_factors=[name])
