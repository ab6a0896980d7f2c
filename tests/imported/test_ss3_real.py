"""Real runs of Stock Synthesis, against r4ss's reading and against their own other tables."""

import re
import time
from functools import cache

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from shark_calc import read_ss3
from shark_calc.assessment.analyses.imported.fit import read_fit
from shark_calc.assessment.analyses.imported.normal_draws import DRAWS
from shark_calc.assessment.analyses.imported.options import ImportOptions
from shark_calc.inputs.problems import InputError
from shark_calc.inputs.programs.ss3.folders import find_run
from tests.imported.ss3_edits import ROUNDING, warned

MAKO, SANDBAR = "mako/fit_3.30.24.2", "sandbar/fit_3.30.24.2"
DOGFISH, AS_SHIPPED = "dogfish_bc/fit_3.30.24.2", "sandbar_as_shipped/fit_3.30.22.1"
PUBLISHED, RESTARTED = "whitetip/as_published_3.30.22.1", "whitetip/fit_3.30.24.2"
UNESTIMATED, SAMPLED = "whitetip/no_estimation_3.30.24.2", "whitetip/mcmc_3.30.22.1"
PEELS = [f"sardine/retrospectives/retro-{n}" for n in range(1, 6)]
WITH_COMPOSITIONS = [MAKO, SANDBAR, DOGFISH, PUBLISHED, "sardine", "simple_3.24", "simple_small"]
RUNS = [*WITH_COMPOSITIONS, *PEELS, AS_SHIPPED, RESTARTED, UNESTIMATED, "dogfish_us"]
FIVE_DIGITS = 1e-5
BRATIO_WORDS = {
    "B/B_0": "over the virgin level",
    "B/B_MSY": "over the level at MSY",
    "B/StartYr_Biomass": "over the first year's",
    "B/(40%*Virgin_Biomass)": "over 40% of the virgin level",
}


@pytest.fixture(scope="module")
def folder(shared_data):
    return shared_data / "ss3"


@pytest.fixture(scope="module")
def read(folder):
    """The fit, and the tables and facts behind it."""
    return cache(lambda name: read_fit(find_run(folder, name), ImportOptions()))


@pytest.fixture(scope="module")
def answers(folder):
    return pd.read_csv(folder / "reference_answers.csv", index_col="model")


def printed(folder, heading, column):
    """The table with that column under that heading, read with none of the package's code."""
    text = (folder / "Report.sso").read_text(encoding="latin-1")
    start = [*re.finditer(rf"^{heading}\b", text, re.MULTILINE)][-1].start()
    lines = [line.split() for line in re.split(r"\n\s*\n", text[start:], maxsplit=1)[0].split("\n")]
    header = next(words for words in lines if column in words)
    rows = [dict(zip(header, x, strict=False)) for x in lines if x[0].isdecimal()]
    return pd.DataFrame(rows).apply(pd.to_numeric, errors="coerce")


def test_every_reference_answer_has_its_test(answers):
    assert sorted(answers.index) == sorted(RUNS)


@pytest.mark.parametrize("name", RUNS)
def test_the_reference_answers_to_five_digits(read, answers, name):
    (fit, output), row = read(name), answers.loc[name]
    estimates, now = fit.estimates["estimate"], fit.trajectory.iloc[-1]
    errors, parameters = fit.standard_errors, fit.details["parameters"]
    numbers = {
        "endyr": fit.last_year,
        "SSB0": estimates["virgin_spawners"],
        "SSB_endyr": now["spawners"],
        "SSB_endyr_sd": 0 if errors is None else errors["spawners"].iloc[-1],
        "SSB_endyr_plus1": fit.details["forecast"].set_index("year")["spawners"][row["endyr"] + 1],
        "SSB_MSY": estimates["SSBmsy"],
        "SSB_over_SSBmsy": now["stock_ratio"],
        "F_endyr_as_printed": estimates["printed_f"],
        "Fmsy": estimates["Fmsy"],
        "F_over_Fmsy": now["f_ratio"],
        "MSY_dead_t": estimates["MSY"],
        "Bratio_endyr": estimates["printed_bratio"],
        "total_nll": estimates["objective"],
        "n_active": parameters["is_estimated"].sum() or 1,  # SS3 counts a dummy if there is none.
        "max_gradient": output.facts["gradient"],
    }
    words = {"version", "F_basis", "Bratio_basis", "r4ss_SSB_units"}
    assert {*numbers, *words} == {*answers.columns}
    known = row[[*numbers]].dropna().to_dict()
    assert {key: numbers[key] for key in known} == approx(known, rel=FIVE_DIGITS, abs=0)
    assert output.facts["version"] == row["version"].removeprefix("SS-V").removesuffix("-safe")
    assert output.facts["f_basis"] == row["F_basis"]
    bratio = fit.settings.loc["Bratio in the run's own files", "value"]
    assert bratio.endswith(BRATIO_WORDS[row["Bratio_basis"]])
    assert output.facts["spawning_output"] == row.dropna().get("r4ss_SSB_units")
    assert (fit.measures.stock_unit == "t") == (row["r4ss_SSB_units"] == "biomass")


def test_only_the_bad_runs_are_not_usable(read):
    assert {name: read(name)[0].faults for name in [*RUNS, SAMPLED] if read(name)[0].faults} == {
        AS_SHIPPED: ("the stock's size, R0, ran to its bound",),
        PEELS[1]: ("it did not converge", "it has no positive definite Hessian"),
        RESTARTED: ("it did not converge",),
        UNESTIMATED: ("nothing was estimated",),
        SAMPLED: ("its MCMC did not converge",),
    }


def test_only_the_proxies_are_named_so(read):
    assert {name for name in RUNS if read(name)[0].measures.proxy} == {DOGFISH, "sardine", *PEELS}
    assert read(DOGFISH)[0].measures.proxy.startswith("40% of the unfished")
    assert not read(DOGFISH)[0].estimates["label"].str.contains("MSY").any()


def test_the_correction_of_survival_recruitment(read):
    is_warned = {name for name in RUNS if warned(read(name)[0], "Versions before 3.30.24.2")}
    assert is_warned == {PUBLISHED}
    before, after = (read(name)[0].trajectory.iloc[-1] for name in (PUBLISHED, UNESTIMATED))
    assert before["spawners"] == after["spawners"]
    assert (round(before["f_ratio"], 2), round(after["f_ratio"], 2)) == (1.31, 0.85)


def test_after_mcmc_the_draws_are_read_and_the_zeros_are_not(read, folder):
    draws = pd.read_csv(folder / SAMPLED / "derived_posteriors.sso", sep=r"\s+").query("Iter > 0")
    now = read(SAMPLED)[0].draws.query("year == 2023")
    np.testing.assert_allclose(now["stock_ratio"], draws["SSB_2023"] / draws["SSB_MSY"])
    np.testing.assert_allclose(now["f_ratio"], draws["F_2023"])
    with pytest.raises(InputError, match="all zero"):
        read_ss3(folder / SAMPLED, use_mcmc=False)


@pytest.mark.parametrize(
    ("name", "ratio"), [(MAKO, "stock_ratio"), (PUBLISHED, "depletion"), (SANDBAR, "depletion")]
)
def test_the_draws_of_a_ratio_have_the_sd_that_ss3_gives_its_bratio(read, name, ratio):
    """Bratio takes no part in the draws, which rest on the correlations of its two terms."""
    fit, output = read(name)
    years = fit.trajectory["year"][-20:]
    bratio = output.tables["quantities"].set_index("label").loc[[f"Bratio_{y}" for y in years]]
    spread = np.log(fit.draws[ratio]).groupby(fit.draws["year"]).std()[years]
    # Four standard errors of an SD, from draws that come in mirrored pairs.
    np.testing.assert_allclose(spread, bratio["sd"] / bratio["value"], rtol=4 / np.sqrt(DRAWS))


@pytest.mark.parametrize("name", RUNS)
def test_catch_and_spawners_agree_with_the_time_series(read, folder, name):
    fit, rows = read(name)[0], printed(folder / name, "TIME_SERIES", "Era")
    by_year = rows.groupby("Yr").sum().loc[fit.trajectory["year"]]
    dead = by_year.filter(like="dead(B)").sum(axis="columns")
    np.testing.assert_allclose(fit.catch.reindex(dead.index, fill_value=0), dead, rtol=ROUNDING)
    np.testing.assert_allclose(fit.trajectory["spawners"], by_year["SpawnBio"], rtol=ROUNDING)


@pytest.mark.parametrize("name", RUNS)
def test_residuals_agree_with_the_printed_deviations(read, folder, name):
    fits = read(name)[0].index_fits
    deviations = printed(folder / name, "INDEX_2", "Dev").query("Use == 1")["Dev"]
    fits = fits[fits["year"] <= read(name)[0].last_year]
    residuals = np.log(fits["observed"] / fits["predicted"])
    np.testing.assert_allclose(residuals, deviations, atol=ROUNDING, rtol=ROUNDING)


@pytest.mark.parametrize("name", RUNS)
def test_the_likelihood_adds_up(read, name):
    fit = read(name)[0]
    margin = ROUNDING * fit.likelihood.abs().sum()
    assert fit.likelihood.sum() == approx(fit.estimates.loc["objective", "estimate"], abs=margin)
    by_fleet = fit.details["likelihood"].groupby("component")["value"].sum()
    assert by_fleet.to_dict() == approx(fit.likelihood[by_fleet.index].to_dict(), abs=margin)


@pytest.mark.parametrize("name", WITH_COMPOSITIONS)
def test_each_composition_sample_adds_up_to_one(read, name):
    sums = read(name)[0].details["compositions"].groupby("sample")[["observed", "expected"]].sum()
    np.testing.assert_allclose(sums, 1, rtol=ROUNDING)


@pytest.mark.parametrize("name", ["sardine", "simple_3.24", "simple_small", "dogfish_us"])
@pytest.mark.parametrize("share", [0.1, 0.5, 0.9])
def test_a_real_report_cut_between_lines_is_refused(folder, tmp_path, name, share):
    lines = (folder / name / "Report.sso").read_bytes().splitlines(keepends=True)
    (tmp_path / "Report.sso").write_bytes(b"".join(lines[: int(share * len(lines))]))
    with pytest.raises(InputError, match=r"line \d+: the file is cut short"):
        read_ss3(tmp_path)


def test_the_largest_report_is_read_in_under_2_seconds_with_its_covariance(read, folder):
    read("simple_small")  # Loading the libraries is no part of it.
    assert (folder / DOGFISH / "Report.sso").stat().st_size > 8e6
    started = time.process_time()
    assert read_ss3(folder / DOGFISH).uncertainty == "curvature"
    assert time.process_time() - started < 2
