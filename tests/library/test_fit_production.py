"""`fit_production`, against a project, simulated truth, JAGS and JABBA."""

import re
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml

import shark_calc
from shark_calc import ModelFit, Report, SharkCalcError, fit_production, standardize

API_PAGE = Path(__file__).resolve().parents[2] / "docs" / "api.md"
YEARS = pd.RangeIndex(1990, 2015, name="year")
PRIORS = {"r": (0.2, 0.3), "k": (1500, 1)}
QUICK = {"process_error": False, "sampler": {"monte_carlo_error": 0.05}}
RNG = np.random.default_rng(1)
CATCH = pd.DataFrame({"Longline": RNG.uniform(40, 60, 25), "Net": RNG.uniform(5, 15, 25)}, YEARS)
BIOMASS = pd.Series(900.0, YEARS)
for year in YEARS[:-1]:
    now = BIOMASS[year]
    BIOMASS[year + 1] = now + 0.2 * now * (1 - now / 1000) - CATCH.loc[year].sum()
INDICES = pd.DataFrame({"Trawl": BIOMASS / 300, "Gillnet": BIOMASS[5:] / 70})
INDICES *= RNG.lognormal(0, 0.15, (25, 2))
CVS = pd.DataFrame(RNG.uniform(0.12, 0.18, (25, 2)), YEARS, INDICES.columns).mask(INDICES.isna())


def lognormal(mean, cv):
    return {"distribution": "lognormal", "mean": mean, "cv": cv}


def estimates(fit):
    return fit.estimates["estimate"]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("model", ["state_space", "production"])
def test_it_gives_a_projects_numbers_and_writes_nothing(model, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    options = {"initial_depletion": 0.9, "bmsy_over_k": 0.55, "unit": "kg", "seed": 7}
    catch, indices = CATCH.copy(), INDICES.copy()
    fit = fit_production(
        catch, indices, **PRIORS, cv=CVS, process_error=model == "state_space", **options
    )
    assert isinstance(fit, ModelFit)
    assert catch.equals(CATCH) and indices.equals(INDICES) and not any(tmp_path.iterdir())

    for name, frame in {"catch": CATCH, "indices": INDICES, "cv": CVS}.items():
        frame.to_csv(f"{name}.csv")
    priors = {"r": lognormal(*PRIORS["r"]), "K": lognormal(*PRIORS["k"])}
    priors["initial_depletion"] = {"distribution": "fixed", "value": 0.9}
    content = {
        "format": 1,
        "stock": {"name": "test shark", "unit": "kg"},
        "seed": 7,
        "catch": {"base": {"table": {"file": "catch.csv", "source": "simulated"}}},
        "indices": {"table": {"file": "indices.csv", "cv_file": "cv.csv", "source": "simulated"}},
        model: {"base": {"priors": priors, "bmsy_over_k": 0.55}},
    }
    (tmp_path / "assessment.yml").write_text(yaml.safe_dump(content))
    expected = Report.open(tmp_path).fit(f"{model}/base")
    for name in ("trajectory", "draws", "estimates", "index_fits", "priors", "settings", "checks"):
        pd.testing.assert_frame_equal(getattr(fit, name), getattr(expected, name), check_exact=True)


@pytest.mark.filterwarnings("error")
def test_the_plain_call_has_process_error_and_recovers_the_truth():
    long = pd.concat({"index": INDICES.unstack(), "cv": CVS.unstack()}, axis="columns")
    long = long.rename_axis(["series", "year"]).reset_index()
    fit = fit_production(CATCH.reset_index(), long, r=(0.2, 0.3), k=(1500, 1))
    assert "process_variance" in fit.priors.index
    last = fit.draws.query("year == 2014")["stock_ratio"]
    assert last.quantile(0.025) < BIOMASS[2014] / 500 < last.quantile(0.975)
    assert estimates(fit)["MSY"] == pytest.approx(50, rel=0.2)


def test_albacore_agrees_with_jags(shared_data):
    data = pd.read_csv(shared_data / "production_albacore.csv", index_col="year")

    def bounded(log_mean, precision, lower, upper):
        spread = {"median": np.exp(log_mean), "log_sd": precision**-0.5}
        return {"distribution": "lognormal", **spread, "lower": lower, "upper": upper}

    variances = {
        "process_variance": (3.785518, 0.010223),
        "observation_variance": (1.708603, 0.008613854),
    }
    with pytest.warns(UserWarning, match="there are no CVs"):
        fit = fit_production(
            data["catch"],
            data["index"],
            r=bounded(-1.38, 3.845, 0.01, 1.2),
            k=bounded(5.042905, 3.7603664, 10, 1000),
            initial_depletion=1,
            priors={
                name: {"distribution": "inverse_gamma", "shape": shape, "scale": scale}
                for name, (shape, scale) in variances.items()
            },
        )
    jags = pd.read_csv(shared_data / "ref_albacore_meyer_millar.csv", index_col="quantity")
    names = ["K", "r", "MSY"]
    np.testing.assert_allclose(estimates(fit)[names], jags.loc[names, "jags_median"], rtol=0.05)
    assert len(fit.warnings) == 1


@pytest.mark.filterwarnings("ignore:The catch changes over 100-fold", "ignore:The median CV of SPA")
def test_the_docs_call_for_swordfish_agrees_with_jabba(shared_data):
    folder = shared_data / "as-saved" / "jabba_swordfish"
    catch, cpue, se = (pd.read_csv(folder / f"{n}SWO_SA.csv") for n in ("Catch", "cpue", "se"))
    (call,) = re.findall(r"```py\n(.*?)```", API_PAGE.read_text("utf-8"), re.DOTALL)
    exec(call, names := {"shark_calc": shark_calc, "catch": catch, "cpue": cpue, "se": se})
    fit = names["fit"]
    jabba = pd.read_csv(folder / "Results_SWO_SA_Scenario3.csv", index_col=0)["Median"]
    names = ["K", "r", "MSY"]
    np.testing.assert_allclose(estimates(fit)[names], jabba[names], rtol=0.1)
    now = fit.trajectory.iloc[-1][["stock_ratio", "f_ratio"]].astype(float)
    np.testing.assert_allclose(now, jabba[["B_Bmsy.cur", "H_Hmsy.cur"]], rtol=0.1)
    assert fit.checks["passed"].all()


def test_without_cvs_no_assumed_cv_moves_the_fit():
    with pytest.warns(UserWarning, match="there are no CVs") as caught:
        fit = fit_production(CATCH, INDICES, **PRIORS, **QUICK)
    assert (caught[0].filename, fit.warnings) == (__file__, (str(caught[0].message),))
    other = fit_production(CATCH, INDICES, **PRIORS, cv=0.9, **QUICK)
    np.testing.assert_allclose(estimates(fit), estimates(other), rtol=1e-4)


@pytest.mark.parametrize("name", [None, "Trawl", "index", "cpue"])
def test_a_series_of_cvs_weighs_a_series(name):
    index, cvs = INDICES["Trawl"], CVS["Trawl"]
    long = pd.DataFrame({"index": index, "cv": cvs})
    expected = estimates(fit_production(CATCH, long, **PRIORS, **QUICK))
    fit = fit_production(CATCH, index.rename(name), **PRIORS, cv=cvs.rename("se"), **QUICK)
    assert estimates(fit).equals(expected)


@pytest.mark.filterwarnings("error")
def test_a_standardized_index_is_fitted_as_it_is():
    years = np.repeat(YEARS, 60)
    sharks = np.random.default_rng(1).poisson(BIOMASS[years] / 600)
    survey = standardize(pd.DataFrame({"year": years, "catch": sharks, "effort": 500}))
    for indices in (survey, survey.index):
        fit = fit_production(CATCH, indices, **PRIORS, **QUICK, label="Survey only")
        assert fit.index_fits["observed"].tolist() == survey.index["index"].tolist()
        assert fit.label == "Survey only"


def test_the_remedies_for_a_column_that_is_left_out_work():
    catch = CATCH.rename(columns={"Net": "effort"})
    indices = INDICES.rename(columns={"Gillnet": "catch", "Trawl": "Trawl CPUE"})
    with pytest.warns(UserWarning):
        doubted = fit_production(catch, indices, **PRIORS, cv=0.2, **QUICK)
    assert doubted.warnings[0].endswith('add up the fleets yourself, into one column "catch".')
    assert doubted.warnings[1].endswith("If it is an index, give it CVs of its own.")
    cvs = CVS.set_axis(indices.columns, axis="columns")
    fit = fit_production(catch.sum(axis="columns"), indices, **PRIORS, cv=cvs, **QUICK)
    assert (fit.index_fits["series"].nunique(), fit.warnings) == (2, ())
    np.testing.assert_allclose(fit.catch, CATCH.sum(axis="columns"))


def test_a_failed_check_is_a_warning_with_an_argument_as_its_remedy():
    flat = pd.Series(np.random.default_rng(1).lognormal(0, 0.2, 25), YEARS)
    with pytest.warns(UserWarning, match=r"do not limit K from above.*k=\(mean, cv\)") as caught:
        fit = fit_production(CATCH, flat, r=0.2, cv=0.2, **QUICK)
    assert fit.warnings == tuple(str(warning.message) for warning in caught)
    assert not fit.checks["passed"].all()


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"r": "0.2"}, "r: '0.2' is not a prior."),
        ({"r": True}, "r: True is not a prior."),
        ({"r": (0.2, 0.3, 0.1)}, "is not a prior."),
        ({"r": (0.2, -1)}, 'r, key "cv": -1 is not valid'),
        ({"r": (np.nan, 0.3)}, 'r, key "mean": nan is not valid'),
        ({"r": (20, 0.3)}, 'r, key "mean": the mean of r is 20, and may be at most 2.'),
        ({"r": {"distribution": "life_table"}}, "for r, its (mean, cv)"),
        ({"k": (1000, 30)}, "If it is a percentage, write 0.3."),
        ({"k": {"distribution": "uniform", "lower": 1}}, 'k, key "upper": "upper" is missing.'),
        ({"k": 100}, "The stock does not survive the catch"),
        ({"K": 100}, "Pass it as k=."),
        ({"priors": {"r": 0.2}}, "Pass it as r=."),
        ({"priors": {"process_variance": 0.01}}, '"process_variance" is not a known setting.'),
        ({"process_error": 0.05}, "process_error: 0.05 is not True or False."),
        ({"bmsy_over_k": 40}, "bmsy_over_k: 40 is not valid"),
        ({"seed": -1}, "seed: -1 is not valid"),
        ({"unit": ""}, "unit: '' is not valid"),
        ({"serie": ["Trawl"]}, 'serie: "serie" is not a known setting.\nDid you mean "series"?'),
        ({"series": ["Trowl"]}, 'Did you mean "Trawl"?'),
        ({"cv": 0}, "cv: 0 is not valid"),
        ({"k": (500, 5000)}, "A pair is (mean, cv), and not a range."),
        ({"cv": [0.2] * 25}, "cv: this is of type list."),
        ({"cv": CVS.drop(index=2000)}, 'cv, column "Trawl": Trawl has no CV for 2000.'),
        (
            {"cv": CVS[["Trawl"]], "indices": INDICES.rename(columns={"Gillnet": "Line 1"})},
            "Line 1 has no CV for 1995",
        ),
        ({"cv": -CVS}, 'cv, row 1990, column "Trawl": -0.1'),
        ({"cv": None, "indices": INDICES.assign(**{"Trawl CV": 0.2})}, "as in cv=0.3"),
        ({"cv": None, "likelihood": {"weighting": "input_cv"}}, "as in cv=0.3"),
        ({"indices": INDICES.fillna(0)}, 'indices, row 1990, column "Gillnet": 0 is not a valid'),
        ({"indices": INDICES.set_axis(YEARS - 50)}, "No index value lies in the model's years"),
        ({"catch": CATCH.drop(index=2000)}, 'catch, row 2001, column "year": there is no row'),
        ({"catch": CATCH.add_suffix(" (kg)")}, 'pass unit="kg"'),
        ({"catch": CATCH * 0}, "There is no catch"),
        ({"indices": CATCH["Net"].rename("catch")}, "If they are not, rename the column."),
        ({"indices": INDICES.reset_index()[3:].reset_index()}, "row numbers that reset_index()"),
        ({"indices": [INDICES, INDICES]}, "as with pd.concat"),
        ({"indices": INDICES.assign(se=0.2)}, "Drop it. To keep it, give it CVs of its own."),
        ({"catch": CATCH.assign(all=CATCH.sum(axis=1))}, "To keep it, add up the fleets yourself"),
    ],
)
def test_a_refusal_names_the_argument_and_no_file(changes, words):
    arguments = {"catch": CATCH, "indices": INDICES, **PRIORS, "cv": 0.2, **QUICK, **changes}
    with pytest.raises(SharkCalcError) as refusal:
        fit_production(**arguments)
    message = str(refusal.value)
    assert words in message
    assert not any(word in message for word in (", line ", ".yml", "file", "`new`", "section"))


@pytest.mark.parametrize("options", [QUICK, {"priors": {"process_variance": 1e-4}}])
def test_a_draw_is_the_same_stock_in_every_table(options):
    fit = fit_production(CATCH, INDICES, **PRIORS, cv=CVS, **options)
    now = fit.draws.query("year == 2014").set_index("draw")
    then = fit.project(1, catch=0).set_index("draw")
    tree = fit.to_arviz()
    paths = tree["trajectory"].to_dataset()
    r, k = (tree["posterior"][name].sel(chain=paths.chain, draw=paths.draw) for name in "rK")
    assert (now["biomass"] / now["depletion"]).to_numpy() == pytest.approx(k.to_numpy())
    share = now["depletion"].to_numpy()
    expected = share + r * share * (1 - share) - CATCH.loc[2014].sum() / k
    # Five SDs of the process error, against a posterior CV of about 10%.
    assert then["stock_ratio"].to_numpy() == pytest.approx(2 * expected.to_numpy(), rel=0.05)


def test_a_measure_of_the_environment_is_not_fitted_without_a_word():
    indices = INDICES.assign(SST=np.linspace(18, 20, 25))
    with pytest.warns(UserWarning, match="SST.* a measure of the environment"):
        fit_production(CATCH, indices, **PRIORS, cv=0.15, **QUICK)


def test_a_summary_prints_as_a_short_table():
    fit = fit_production(CATCH, INDICES, **PRIORS, cv=CVS, **QUICK)
    assert len(str(fit.summary()).splitlines()) == 1 + len(fit.estimates)
    assert "80% intervals" in fit.plot().figure.get_supxlabel()
    with pytest.raises(SharkCalcError, match="number of years after 2014"):
        fit.project(2030, catch=10)


def test_a_series_without_years_gets_its_remedy():
    with pytest.raises(SharkCalcError, match="set_index"):
        fit_production(CATCH["Net"].reset_index(drop=True), INDICES, **PRIORS)
