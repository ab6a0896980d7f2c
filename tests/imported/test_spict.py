import re

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from shark_calc.assessment.analyses.imported.normal_draws import DRAWS
from shark_calc.assessment.analyses.imported.options import ImportOptions
from shark_calc.assessment.analyses.imported.spict import build
from shark_calc.inputs.problems import InputError
from shark_calc.inputs.programs.r_objects import RValue
from shark_calc.inputs.programs.r_parser import parse
from shark_calc.inputs.programs.spict import read
from tests.imported import r_files
from tests.imported.r_files import (
    BMSY,
    CATCH,
    FMSY,
    MSY,
    STOCHASTIC,
    YEARS,
    ints,
    r_string,
    run_files,
    save,
    serialized,
    spict_fit,
    write_spict,
)

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning", "error::UserWarning")
BIOMASS = r_files.biomass()[:-1]
SDREPORT = ("value", "sd", "cov", "par.fixed", "cov.fixed", "pdHess", "par.random")
Z_80, Z_95 = 1.2815516, 1.9599640


def imported(path):
    return build(read(run_files("spict", path)), ImportOptions())


@pytest.fixture
def load(tmp_path):
    return lambda fit: imported(save(tmp_path / "fit.RData", fit))


@pytest.fixture(scope="module")
def simulated(tmp_path_factory):
    return imported(write_spict(tmp_path_factory.mktemp("spict") / "fit.rds"))


def without_sdreport(fit):
    return {name: part for name, part in fit.items() if name not in SDREPORT}


def test_mako_matches_what_spict_printed(shared_data):
    folder = shared_data / "peers" / "spict_mako"
    fit = imported(folder / "fit.rds")
    status = pd.read_csv(folder / "status.csv").set_index(["quantity", "time"])
    assert (fit.first_year, fit.last_year) == (1990, 2015)
    forecast = fit.details["forecast"].set_index("year")
    for ours, theirs in {"stock_ratio": "logBBmsy", "f_ratio": "logFFmsy"}.items():
        printed = status.loc[theirs]
        assert_allclose([*fit.trajectory[ours], *forecast[ours]], printed["est"])
        errors = [*fit.standard_errors[ours], *forecast[f"{ours}_sd"]]
        assert_allclose(errors, printed["est"] * printed["sd"])
    summary = (folder / "summary.txt").read_text()
    names = {"MSY": "MSYs", "Bmsy": "Bmsys", "Fmsy": "Fmsys", "K": "K", "r": "r", "shape": "n"}
    names |= {f"{name}_deterministic": f"{name}d" for name in STOCHASTIC}
    names |= {"final_stock_ratio": "B_2015.94/Bmsy", "final_f_ratio": "F_2015.94/Fmsy"}

    def printed_row(name):
        return [float(x) for x in re.search(rf"^ ?{name} (.*)", summary, re.M)[1].split()]

    for ours, theirs in names.items():
        estimate, upper = fit.estimates.loc[ours, ["estimate", "upper_80"]]
        expected, _, upper_95 = printed_row(theirs)[:3]
        widened = estimate * (upper / estimate) ** (Z_95 / Z_80)
        assert_allclose([estimate, widened], [expected, upper_95], rtol=1e-6)  # Seven digits.
    assert fit.estimates.loc["final_f_ratio", "label"] == "F_{2015.94}/F_{MSY}"
    objective = printed_row("Objective function at optimum:")[0]
    assert fit.estimates["estimate"]["objective"] == pytest.approx(objective)
    assert forecast["catch"][2016] == pytest.approx(printed_row("Catch_2016.00")[0])
    assert [*fit.index_fits["series"].value_counts()] == [26, 17]
    assert set(fit.priors.index) == {"sdc", "n", "sdi1", "sdi2"}
    assert fit.draws is None
    assert not fit.faults


def test_the_simulated_stock_comes_back(simulated):
    trajectory, estimates = simulated.trajectory, simulated.estimates["estimate"]
    assert [*trajectory["year"]] == [*YEARS]
    assert_allclose(trajectory["biomass"], BIOMASS)
    assert_allclose(trajectory["depletion"], BIOMASS / r_files.K)
    assert_allclose(trajectory["stock_ratio"], BIOMASS / BMSY / STOCHASTIC["Bmsy"])
    assert_allclose(trajectory["f_ratio"], CATCH / BIOMASS / FMSY / STOCHASTIC["Fmsy"])
    assert_allclose(estimates[["MSY", "MSY_deterministic"]], [MSY * STOCHASTIC["MSY"], MSY])
    end = np.interp(0.75, [0, 1], r_files.biomass()[-2:])
    assert estimates["final_stock_ratio"] == pytest.approx(end / BMSY / STOCHASTIC["Bmsy"])
    assert_allclose(simulated.catch, CATCH)
    survey = simulated.index_fits.query("series == 'Survey'")
    assert_allclose(survey["predicted"], 0.02 * (BIOMASS + r_files.biomass()[1:])[8::2] / 2)
    assert_allclose(survey["log_sd"], 2 * r_files.INDEX_SD)
    assert simulated.priors["median"].to_dict() == pytest.approx({"r": 0.25, "sdi1": 0.2})
    assert (simulated.warnings, simulated.faults) == ((), ())


def test_draws_have_the_simulated_covariance(simulated):
    logs = np.log(simulated.draws.query("year == 2019").drop(columns=["draw", "year"]))
    state, others = r_files.STATE_SD, np.hypot(r_files.MSY_SD, r_files.CATCH_SD)
    expected = [state, state, np.hypot(state, r_files.K_SD), np.hypot(state, others)]
    four_errors = 4 / np.sqrt(DRAWS)  # Of an SD from half as many independent draws.
    columns = ["stock_ratio", "depletion", "biomass", "f_ratio"]
    assert_allclose(logs[columns].std(), expected, rtol=four_errors)
    correlation = logs["stock_ratio"].corr(logs["f_ratio"])
    assert correlation == pytest.approx(-state / expected[-1], abs=four_errors)


def test_deterministic_points_are_used_if_the_run_asks_for_them(load):
    fit = load(spict_fit("d"))
    assert_allclose(fit.trajectory["stock_ratio"], BIOMASS / BMSY)
    estimates = fit.estimates["estimate"]
    assert_allclose(estimates[["Bmsy", "Bmsy_stochastic"]], [BMSY, BMSY * STOCHASTIC["Bmsy"]])


def test_negative_stochastic_points_give_way_to_deterministic_ones(load):
    fit = load(spict_fit(stochastic=STOCHASTIC | {"Bmsy": -0.5}))
    assert_allclose(fit.trajectory["stock_ratio"], BIOMASS / BMSY)
    assert_allclose(fit.trajectory["f_ratio"], CATCH / BIOMASS / FMSY)
    assert "against the deterministic ones" in fit.warnings[0]
    assert fit.draws is None
    assert not fit.estimates.index.str.endswith("stochastic").any()


def test_status_leaves_out_the_seasonal_pattern_of_f(load, simulated):
    fit = load(spict_fit(season=[0.1, 0.9, 2, 1]))
    pd.testing.assert_frame_equal(fit.trajectory, simulated.trajectory)
    assert "seasonal" in fit.measures.fishing


def test_quarterly_catch_is_summed_and_a_partial_year_pointed_out(load):
    saved = spict_fit()
    times = r_files.SPICT_TIME[: 4 * len(YEARS) - 1]
    saved["inp"] |= {"timeC": times, "obsC": CATCH.repeat(4)[:-1] / 4, "dtc": 0 * times + 0.25}
    fit = load(saved)
    assert_allclose(fit.catch, [*CATCH[:-1], 0.75 * CATCH[-1]])
    assert "for 2019 is not that of one whole year" in fit.warnings[0]


def test_two_values_in_a_year_and_one_after_the_last_catch(load, simulated):
    saved = spict_fit()
    survey = saved["inp"]["timeI"][1]
    survey[1], survey[-1] = survey[0] + 0.25, 2020.25
    fit = load(saved)
    assert len(fit.index_fits) == len(simulated.index_fits) - 1
    assert [*fit.index_fits.query("series == 'Survey, value 2 of the year'")["year"]] == [2008]
    assert "index values for 2020" in fit.warnings[0]


def test_a_run_with_effort_and_no_index(load):
    saved = spict_fit()
    saved["inp"] |= {"timeI": [], "obsI": [], "timeE": YEARS[5:]}
    fit = load(saved)
    assert fit.index_fits.empty
    assert [*fit.details["data"].query("kind == 'Effort'")["year"]] == [*YEARS[5:]]


def test_without_covariances_there_are_standard_errors(load):
    fit = load(spict_fit() | {"cov": np.nan})
    assert fit.draws is None
    errors = fit.standard_errors["stock_ratio"]
    assert_allclose(errors, fit.trajectory["stock_ratio"] * r_files.STATE_SD)
    assert "getReportCovariance" in fit.warnings[0]


def test_without_an_sdreport_the_estimates_are_the_same_and_the_run_does_not_pass(load, simulated):
    fit = load(without_sdreport(spict_fit()))
    pd.testing.assert_frame_equal(fit.trajectory, simulated.trajectory)
    assert_allclose(fit.estimates["estimate"], simulated.estimates["estimate"])
    assert (fit.draws, fit.standard_errors) == (None, None)
    assert "no Hessian" in fit.warnings[0]
    assert not fit.checks["passed"].all()


def test_a_seasonal_run_without_an_sdreport_is_refused(load):
    with pytest.raises(InputError, match="holds no fishing mortality"):
        load(without_sdreport(spict_fit(season=[0.1, 0.9, 2, 1])))


def test_an_unconverged_run_is_not_usable(load):
    saved = spict_fit()
    saved["opt"] |= {"convergence": 1, "message": "false convergence (8)", "gr": np.array([-3.0])}
    fit = load(saved)
    assert fit.faults == ("the optimizer did not converge",)
    assert "false convergence" in fit.warnings[0]
    assert "gradient is 3" in fit.warnings[1]


@pytest.mark.parametrize(
    "spoil", [lambda fit: fit | {"pdHess": False}, lambda fit: without_sdreport(fit) | {"sderr": 1}]
)
def test_a_failed_hessian_gives_no_uncertainty(load, spoil):
    fit = load(spoil(spict_fit()))
    assert "Hessian" in fit.faults[0]
    assert (fit.draws, fit.standard_errors) == (None, None)
    assert fit.estimates["upper_80"].isna().all()


def test_management_scenarios_join_the_forecast(load):
    failed = spict_fit()
    failed["opt"]["convergence"] = 1
    fit = load(spict_fit() | {"man": {"Fmsy": spict_fit("d"), "failed": failed}})
    forecast = fit.details["forecast"].query("year == 2020").set_index("scenario")
    assert [*forecast.index] == ["F stays as it is", "Fmsy"]
    assert forecast["stock_ratio"]["Fmsy"] == pytest.approx(r_files.biomass()[-1] / BMSY)
    assert_allclose(forecast["catch_sd"], CATCH[-1] * r_files.CATCH_SD)


def test_an_input_list_is_refused(load):
    with pytest.raises(InputError, match="input of a SPiCT model, which has not been fitted"):
        load(spict_fit()["inp"])


def test_what_is_passed_over_still_counts_among_the_references():
    """A weak reference and a package come first, so the symbol `names` is the third reference."""
    header, null = serialized(None)[:-4], ints(254)
    passed_over = ints(23) + ints(248, 0, 1) + r_string("package:stats") + ints(250)
    first = ints(0x20D, 1, 7, 0x402, 1) + r_string("names") + ints(16, 1) + r_string("a") + null
    second = ints(0x20D, 1, 8, 0x402, 3 << 8 | 255, 16, 1) + r_string("b") + null
    parsed, _ = parse(header + ints(19, 5) + passed_over + first + second)
    assert [item.names for item in RValue(parsed, "fit.rds").items[3:]] == [["a"], ["b"]]


def test_runs_of_one_string_are_counted_exactly():
    words = ["fit"] * 37 + ["prj"] * 5 + ["", "São", "fit"]
    parsed, _ = parse(serialized([np.array(words), np.array(words[-1:])]))
    assert [item.texts() for item in RValue(parsed, "fit.rds").items] == [words, ["fit"]]
