"""Tables printed from statsmodels' fits must be rebuilt from their deviances and counts alone."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf

SETTINGS = """\
deviance_tables:
  deviances: <deviances>
  yearly: <yearly>
  final_models: <final>
"""
STEPS = [("", ""), ("", "area"), ("", "year"), ("area", "year")]


@pytest.fixture(scope="module")
def fits():
    """The simulated sets, and each part's fits by their terms."""
    rng = np.random.default_rng(1)
    year, area = rng.integers(2001, 2005, 300), rng.integers(0, 3, 300)
    present = 1.0 * (rng.random(300) < 0.2 + 0.3 * area)
    sets = pd.DataFrame({"year": year.astype(str), "area": area.astype(str), "present": present})
    sets["catch"] = present * (1 + rng.poisson(2 + 2 * area))
    caught = sets[present > 0]
    fitters = {
        "binomial": lambda terms: smf.glm(
            f"present ~ {terms}", sets, family=sm.families.Binomial()
        ),
        "lognormal": lambda terms: smf.glm(f"np.log(catch) ~ {terms}", caught),
        "poisson": lambda terms: smf.glm(f"catch ~ {terms}", caught, family=sm.families.Poisson()),
    }
    models = ("1", "area", "year", "area + year")
    return sets, {part: {m: fit(m).fit() for m in models} for part, fit in fitters.items()}


@pytest.fixture
def tables(fits):
    sets, parts = fits
    deviances = "series,part,parent,term,df,deviance,converged,log_likelihood\n" + "".join(
        f"S,{part},{parent},{term},{fit.df_resid},{fit.deviance:.6f},yes,"
        f"{fit.llf if part == 'poisson' and not term else ''}\n"
        for part, models in parts.items()
        for (parent, term), fit in zip(STEPS, models.values(), strict=True)
    )
    yearly = sets.groupby("year")["present"].agg(sets="size", positive_sets="sum").astype(int)
    others = {"series": "S", **dict.fromkeys(["fish", "proportion", "nominal", "index", "cv"])}
    return {
        "deviances": deviances,
        "yearly": yearly.assign(**others).to_csv(),
        "final": "series,part,terms,minus_2_res_ll\nS,lognormal,year,\n",
    }


def result(report, quantity, key):
    return report.number(f"deviance_tables/base/{quantity}/S {key}/value")


def test_the_derived_columns_and_the_selection(assess, fits, tables):
    report = assess(SETTINGS, **tables)
    for part, models in fits[1].items():
        null, parent, full = (models[terms] for terms in ("1", "area", "area + year"))
        ratios = [fit.deviance / fit.df_resid for fit in (null, parent, full)]
        likelihoods = [fit.llf for fit in (parent, full)]
        expected = {
            "reduction": 100 * (1 - ratios[2] / ratios[0]),
            "difference": 100 * (ratios[1] - ratios[2]) / ratios[0],
            "chi_square": 2 * (likelihoods[1] - likelihoods[0]),
        } | ({} if part == "lognormal" else {"log_likelihood": full.llf})
        found = {name: result(report, name, f"{part}: area + year") for name in expected}
        assert found == pytest.approx(expected, abs=1e-4)
        assert [result(report, "entry", f"{part}: {term}") for term in ("area", "year")] == [1, 2]


def test_the_models_of_year_alone_follow_from_the_counts(assess, fits, tables):
    report, (sets, parts) = assess(SETTINGS, **tables), fits
    for name, terms in {"null": "1", "year": "year"}.items():
        expected = parts["binomial"][terms].deviance
        assert result(report, "deviance", f"binomial: {name}") == pytest.approx(expected)
    fit = smf.ols("np.log(catch) ~ year", sets.query("catch > 0")).fit()
    information = np.linalg.slogdet(fit.model.exog.T @ fit.model.exog)[1]
    restricted = fit.df_resid * (1 + np.log(2 * np.pi * fit.scale)) + information
    assert result(report, "minus_2_res_ll", "lognormal: year") == pytest.approx(restricted)
    wald = result(report, "type_three_chi_square", "lognormal: year")
    assert wald == pytest.approx(fit.fvalue * fit.df_model, rel=1e-4)
    assert result(report, "exact_p", "lognormal: year") == pytest.approx(fit.f_pvalue, rel=1e-4)


@pytest.mark.parametrize(
    ("table", "old", "new", "message"),
    [
        ("deviances", "binomial,area,year", "binomial,aera,year", '"aera" has no deviance'),
        ("final", "lognormal,year", "binomial,year", "has no minus_2_res_ll"),
    ],
)
def test_tables_that_do_not_join_are_refused(refusal, tables, table, old, new, message):
    assert message in refusal(SETTINGS, **tables | {table: tables[table].replace(old, new)})
