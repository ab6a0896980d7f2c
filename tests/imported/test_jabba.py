import bz2
import gzip
import lzma

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from shark_calc.assessment.analyses.imported.jabba import build
from shark_calc.assessment.analyses.imported.options import ImportOptions
from shark_calc.inputs.problems import InputError
from shark_calc.inputs.programs import jabba_draws
from shark_calc.inputs.programs.jabba import read
from shark_calc.inputs.programs.jabba_order import r_random_words, r_shuffle
from tests.imported import r_files
from tests.imported.r_files import (
    CATCH,
    YEARS,
    jabba_fit,
    jabba_posterior,
    run_files,
    save,
    serialized,
    write_jabba,
)

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning", "error::UserWarning")
COLUMNS = {
    "stock_ratio": "BBmsy",
    "f_ratio": "FFmsy",
    "depletion": "BB0",
    "biomass": "B",
    "fishing_mortality": "F",
}


def imported(path, **options):
    return build(read(run_files("jabba", path)), ImportOptions(**options))


@pytest.fixture
def load(tmp_path):
    return lambda fit, **options: imported(save(tmp_path / "fit.rdata", fit), **options)


@pytest.fixture(scope="module")
def simulated(tmp_path_factory):
    return imported(write_jabba(tmp_path_factory.mktemp("jabba") / "fit.rdata"))


def by_draw(fit, column):
    return fit.draws.pivot(index="draw", columns="year", values=column).to_numpy()


def test_swordfish_matches_what_jabba_printed(shared_data):
    folder = shared_data / "peers" / "jabba_swordfish"
    fit = imported(folder / "SWO_SA_S3_jabba.rdata")
    trajectory, results, estimates, goodness = (
        pd.read_csv(folder / f"{name}_SWO_SA_S3.csv", index_col=0)
        for name in ("Stock_trj", "Results", "Estimates", "GoodnessFit")
    )
    assert [*fit.trajectory["year"]] == [*trajectory.index]
    for ours, theirs in COLUMNS.items():
        assert_allclose(fit.trajectory[ours], trajectory[theirs])
        assert_allclose(np.median(by_draw(fit, ours), axis=0), trajectory[theirs])
    names = {"MSY": "MSY", "Bmsy": "SBmsy", "Fmsy": "Hmsy", "K": "K", "r": "r", "shape": "m"}
    names |= {"stock_ratio": "B_Bmsy.cur", "f_ratio": "H_Hmsy.cur"}
    ours, theirs = fit.estimates["estimate"][[*names]], results["mu"][[*names.values()]]
    assert_allclose(ours, theirs, atol=5e-4, rtol=0)  # JABBA prints three decimals.
    limits = np.quantile(by_draw(fit, "stock_ratio")[:, -1], [0.025, 0.975])
    assert_allclose(limits, results.loc["B_Bmsy.cur", ["lci", "uci"]], atol=5e-4)
    assert_allclose(fit.details["parameters"]["estimate"], estimates["Median"])
    printed = goodness.set_index("Stastistic")["Value"]
    residual = np.log(fit.index_fits["observed"] / fit.index_fits["predicted"])
    standard = residual / fit.index_fits["log_sd"] + fit.index_fits["log_sd"] / 2
    assert len(residual) == printed["N"]
    assert round(100 * np.sqrt((residual**2).sum() / printed["DF"]), 1) == printed["RMSE"]
    assert round(np.sqrt((standard**2).sum() / (printed["N"] - 1)), 2) == printed["SDNR"]
    assert fit.parameters["chain"].nunique() == 2


def test_the_simulated_posterior_comes_back_in_the_order_of_its_chains(simulated):
    posterior = jabba_posterior()
    assert_allclose(simulated.parameters["K"], posterior["K"])
    for ours, theirs in COLUMNS.items():
        assert_allclose(by_draw(simulated, ours), posterior[theirs])
        assert_allclose(simulated.trajectory[ours], np.median(posterior[theirs], axis=0))
    msy = np.quantile(posterior["r"] * posterior["K"] / 4, [0.5, 0.1, 0.9])
    assert_allclose([*simulated.estimates.loc["MSY", ["estimate", "lower_80", "upper_80"]]], msy)
    assert simulated.checks["passed"].all()
    assert (simulated.warnings, simulated.faults) == ((), ())


def test_data_and_priors(simulated):
    assert_allclose(simulated.catch, CATCH)
    assert set(simulated.details["catch"]["fleet"]) == {"Longline", "Gillnet"}
    survey = simulated.index_fits.query("series == 'Survey'")
    assert_allclose(survey["observed"], r_files.observed_index("Survey"))
    assert_allclose(survey["log_sd"], 2 * r_files.INDEX_SD)
    assert simulated.priors.loc["r", "q90"] == pytest.approx(0.25 * np.exp(1.281552 * 0.3))
    assert [*simulated.priors["family"]] == ["Lognormal", "Lognormal", "Beta", "Inverse gamma"]


def test_projections_are_a_forecast_and_not_part_of_the_history(simulated):
    assert simulated.last_year == YEARS[-1]
    forecast = simulated.details["forecast"].set_index(["scenario", "year"])
    path, now = r_files.biomass([*CATCH, 900, 900]), simulated.trajectory["stock_ratio"].iloc[-1]
    assert_allclose(forecast.loc["Catch of 900", "stock_ratio"], now * path[-3:] / path[-4])
    assert [*forecast.loc["Catch of 600", "catch"].items()] == [(y, 600) for y in range(2020, 2023)]


def test_the_shuffle_is_that_of_r():
    """R printed these for set.seed(123); sample(10), and for runif(5) and then sample(40000)."""
    words = r_random_words(123, 200_000)
    assert [x + 1 for x in r_shuffle(10, words)] == [3, 10, 2, 8, 6, 9, 1, 7, 5, 4]
    assert [x + 1 for x in r_shuffle(40_000, words[5:])[:4]] == [34610, 36139, 6746, 16128]


def test_chains_that_disagree_are_found_although_they_were_shuffled(load):
    fit = load(jabba_fit(jabba_posterior(400, chain_gap=0.5)))
    assert fit.faults[0].startswith("the MCMC has not converged")


def test_draws_of_unknown_order_never_pass(load):
    fit = load(jabba_fit(jabba_posterior(400, chain_gap=0.5), seed=7))
    assert not fit.checks["passed"].any()
    assert "Convergence could not be checked" in fit.warnings[0]
    assert "chain" not in fit.parameters


def test_a_handful_of_draws_never_passes(load):
    assert "only 20 draws" in load(jabba_fit(jabba_posterior(20))).warnings[0]


def test_thinning_keeps_the_medians_of_all_draws(load, simulated, monkeypatch):
    monkeypatch.setattr(jabba_draws, "MOST_YEARLY_DRAWS", 100)
    fit = load(jabba_fit())
    assert_allclose(by_draw(fit, "biomass"), jabba_posterior()["B"][::16])
    assert_allclose(fit.estimates["estimate"], simulated.estimates["estimate"])


def test_an_old_fit_with_draws_of_the_last_year_only(load, simulated):
    saved = jabba_fit(catch_options=())
    del saved["kbtrj"], saved["refpts_posterior"], saved["settings"]["mcmc"]
    fit, posterior = load(saved), jabba_posterior()
    assert fit.draws is None
    assert_allclose(fit.estimates["estimate"], simulated.estimates["estimate"])
    lower, upper = np.quantile(posterior["BBmsy"], [0.025, 0.975], axis=0)
    log_sd = fit.standard_errors["stock_ratio"] / fit.trajectory["stock_ratio"]
    assert_allclose(2 * 1.959964 * log_sd, np.log(upper / lower))
    assert f"{np.mean(posterior['BBmsy'][:, -1] < 1):.0%} of them have biomass" in fit.warnings[-1]


def test_yearly_draws_are_taken_from_the_full_posterior_if_that_was_saved(load, simulated):
    saved = jabba_fit(catch_options=())
    table = saved.pop("kbtrj")
    stock, harvest = (table[x].reshape(len(YEARS), -1).T for x in ("stock", "harvest"))
    saved["posteriors"] = {"BtoBmsy": np.hstack([stock, stock[:, :1]]), "HtoHmsy": harvest}
    pd.testing.assert_frame_equal(load(saved).draws, simulated.draws)


def test_a_catch_only_run_says_so(load):
    saved = jabba_fit() | {"diags": "Not Available for Catch-Only option"}
    saved["settings"]["CatchOnly"] = True
    fit = load(saved)
    assert fit.index_fits.empty
    assert "fitted to no index" in fit.warnings[0]
    assert not fit.details["parameters"]["parameter"].str.startswith("q").any()


def test_a_peel_says_so(load):
    fit = load(jabba_fit(peels=3))
    assert set(fit.index_fits.query("not fitted")["year"]) == {2017, 2018, 2019}
    assert "after 2016" in fit.warnings[0]


def test_auxiliary_effort_is_not_shown_as_an_index(load):
    saved = jabba_fit()
    del saved["inputseries"]["cpue"]["Survey"]
    saved["settings"]["auxiliary.type"] = "effort"
    fit = load(saved)
    assert set(fit.index_fits["series"]) == {"Longline"}
    assert set(fit.details["data"].query("kind == 'Effort'")["fleet"]) == {"Survey"}


def test_another_unit_of_catch_is_pointed_out(load):
    saved = jabba_fit()
    saved["settings"]["catch.metric"] = "(000 t)"
    assert "“000 t”" in load(saved).warnings[0]
    assert not load(saved, unit="000 t").warnings


@pytest.fixture(scope="module")
def small():
    return jabba_fit(jabba_posterior(60), catch_options=())


@pytest.mark.parametrize(
    "write",
    [
        lambda fit: bz2.compress(serialized(fit)),
        lambda fit: lzma.compress(serialized({"a": 1, "fit": fit}, "rda")),
        lambda fit: serialized({"fit": fit}, "rda", "ascii"),
    ],
    ids=["bzip2", "xz workspace", "text"],
)
def test_a_file_is_known_by_its_content(tmp_path, small, write):
    (path := tmp_path / "fit.csv").write_bytes(write(small))
    assert_allclose(imported(path).catch, CATCH)


def without(fit, part):
    return {name: value for name, value in fit.items() if name != part}


REFUSALS = {
    "it is empty": lambda fit: b"",
    "not a file that R saved": lambda fit: b"year,catch\n2000,1\n",
    "zstd": lambda fit: b"\x28\xb5\x2f\xfd....",
    "cut short": lambda fit: gzip.compress(serialized(fit))[:-200],
    "cut short or damaged": lambda fit: serialized(fit)[:-5000],
    "no JABBA fit, only `catch`": lambda fit: serialized({"catch": CATCH}, "rda"),
    r"2 JABBA fits \(`a`, `b`\)": lambda fit: serialized({"a": fit, "b": fit}, "rda"),
    "has not been fitted": lambda fit: serialized({"jagsdata": {"N": 1}, "settings": {"a": 1}}),
    "such as a hindcast": lambda fit: serialized({"2019": fit, "2018": fit}),
    "a SPiCT fit, not a JABBA fit": lambda fit: serialized(r_files.spict_fit()),
    "has no `kobe`": lambda fit: serialized(without(fit, "kobe")),
    "not laid out": lambda fit: serialized(fit | {"yr": YEARS[1:]}),
    "`yr` does not hold numbers": lambda fit: serialized(fit | {"yr": "2000"}),
    "not a valid value of “observed”": lambda fit: serialized(
        fit | {"diags": fit["diags"] | {"obs": -fit["diags"]["obs"]}}
    ),
}


@pytest.mark.parametrize("message", REFUSALS)
def test_a_wrong_file_is_refused_by_name(tmp_path, small, message):
    (path := tmp_path / "fit.rdata").write_bytes(REFUSALS[message](small))
    with pytest.raises(InputError, match=rf"^fit\.rdata: .*{message}"):
        imported(path)
