"""Two real surveys, against R's glm, lme4 and emmeans."""

import numpy as np
import pandas as pd
import pytest

from shark_calc.fisheries.standardization.delta import Method, standardize
from shark_calc.fisheries.standardization.records import SetRecords

CASES = {
    "hbll_north_dogfish_2010_2023": ("sets_hbll_north", "dogfish", "depth_class", 2010),
    "hbll_north_dogfish_all_years": ("sets_hbll_north", "dogfish", "depth_class", 0),
    "texas_all_sharks": ("sets_texas_bays", "all_sharks", "season", 0),
}


@pytest.fixture(params=CASES)
def case(request, shared_data):
    """The case's records, and a reader of its rows in a reference file."""
    file, catch, third, first_year = CASES[request.param]
    sets = pd.read_csv(shared_data / f"{file}.csv").query(f"year >= {first_year}")
    factors = {name: sets[name] for name in ("area", third)}

    def reference(name):
        table = pd.read_csv(shared_data / f"ref_cpue_{name}.csv")
        return table[table["case"] == request.param]

    return SetRecords.of(sets["year"], sets[catch], sets["hooks"] / 100, factors), reference


def close(ours, theirs, tolerance=1e-6):
    np.testing.assert_allclose(ours, theirs, rtol=0, atol=tolerance)


@pytest.mark.parametrize("positive", ["lognormal", "poisson"])
def test_fixed_models_match_r(case, positive):
    records, reference = case
    method = Method(positive, rule=None, bias_correction=False, scale_dispersion=False)
    result, yearly = standardize(records, method), reference("fixed_index")
    for name, part in {"binomial": result.presence, positive: result.positive}.items():
        table = reference("fixed_deviance").query("part == @name")
        models = [part.choice.null, *(trial.model for trial in part.choice.trials)]
        assert [model.df for model in models] == table["residual_df"].tolist()
        # The reference is printed to nine digits.
        deviances = [model.deviance for model in models]
        np.testing.assert_allclose(deviances, table["residual_deviance"], rtol=1e-8)
        fit = reference("fixed_fit").set_index("part").loc[name]
        assert part.choice.fit.parameters == fit["n_coef"]
        assert (part.log_likelihood, part.aic) == pytest.approx((fit["loglik"], fit["aic"]), 1e-8)
        column = "logit" if name == "binomial" else name
        close(part.means, yearly[f"{column}_lsmean"])
        close(part.errors, yearly[f"{column}_se"], 1e-5)
    assert result.sets.tolist() == yearly["n_sets"].tolist()
    assert result.positives.tolist() == yearly["n_positive"].tolist()
    close(result.nominal, yearly["nominal_cpue"])
    close(result.proportion, yearly["p_positive"])
    close(result.index, yearly[f"index_{positive}_plain"])


def test_poisson_errors_are_scaled_by_the_pearson_dispersion(case):
    records, reference = case
    part = standardize(records, Method("poisson", rule=None)).positive
    dispersion = reference("fixed_fit").set_index("part").at["poisson", "pearson_dispersion"]
    assert part.model.dispersion == pytest.approx(dispersion, 1e-5)
    close(part.errors, reference("fixed_index")["poisson_se"] * np.sqrt(dispersion), 1e-5)


def test_mixed_models_match_lme4(case):
    records, reference = case
    result = standardize(records, Method(rule=None, interactions=[("year", "area")]))
    yearly, model = reference("mixed_lsmeans"), result.positive.model
    expected = reference("mixed_variance").set_index("part").loc["lognormal_reml"]
    close(result.positive.means, yearly["lognormal_lsmean"], 1e-5)
    close(result.positive.errors, yearly["lognormal_se"], 1e-5)
    close(model.variances["year", "area"], expected["var_year_area"], 1e-5)
    close(model.dispersion, expected["var_residual"], 1e-5)
    close(model.minus_2_res_ll, expected["minus2_loglik"], 1e-5)
    zero = "Lognormal part: The variance of year × area is estimated as zero"
    assert any(note.startswith(zero) for note in result.notes) == expected["singular"]
    # lme4 maximizes a Laplace approximation, not the restricted pseudo-likelihood.
    known = yearly["logit_lsmean"].notna().to_numpy()
    shift = (result.presence.means - yearly["logit_lsmean"]) / yearly["logit_se"]
    assert (shift[known].abs() < 1 / 3).all()
