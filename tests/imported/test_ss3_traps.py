"""The known traps of Stock Synthesis output, by number, on simulated runs."""

import numpy as np
import pytest
from pytest import approx

from tests.imported import ss3_stock as sim
from tests.imported.ss3_edits import (
    PUPS,
    ROUNDING,
    assert_same,
    assert_true,
    change_section,
    drop_sections,
    read,
    refusal,
    simulate,
    substitute,
    warned,
)
from tests.imported.ss3_files import write_run

APICAL = ";_with_F=sum(full_Fs)"


@pytest.mark.parametrize(
    ("basis", "words"),
    [
        ("_abs_F;_with_F=Exploit(bio)", "exploitation rate in biomass"),
        ("(F)/(Fmsy);_with_F=Exploit(num)", "exploitation rate in numbers"),
        ("(F)/(F60%SPR);_with_F=Z-M;_for_ages_3_8", "ages 3 to 8, weighted"),
        ("(F)/(F_at_B40%);_with_F=Z-M;_for_ages_unweighted_3_8", "mean F of ages 3 to 8"),
        (f"(F)/(F60%SPR){APICAL};log", "apical F"),
        ("_abs_F;_with_F=something_new", "“with_F=something_new”"),
    ],
)
def test_trap_1_f_is_converted_from_its_basis_and_its_unit_named(tmp_path, basis, words):
    run, fit = simulate(tmp_path, f_basis=basis)
    assert_true(fit, run)
    assert words in fit.measures.fishing
    assert fit.estimates.loc["printed_f", "estimate"] == approx(run.derived["F_2020"], ROUNDING)


def test_trap_1_a_mean_of_f_over_years_is_named(tmp_path):
    run, fit = simulate(tmp_path, f_basis=f"(F)/(Fmsy){APICAL};log;multi:3")
    mean = np.exp(np.log(run.trajectory["f_ratio"][-3:]).mean())
    assert fit.trajectory["f_ratio"].iloc[-1] == approx(mean, ROUNDING)
    assert fit.measures.fishing.endswith("geometric mean of 3 years")


@pytest.mark.parametrize("basis", ["(F)/(Flim)" + APICAL, f"_abs_F{APICAL};sqrt", ""])
def test_trap_1_an_unknown_basis_of_f_is_refused(tmp_path, basis):
    write_run(tmp_path, f_basis=basis)
    assert f'basis of its F is "{basis}"' in refusal(tmp_path).message


def test_trap_2_the_kobe_table_is_not_believed_or_needed(tmp_path):
    run, fit = simulate(tmp_path)  # Its column F/Fmsy holds raw F, and a "_".
    assert_true(fit, run)
    drop_sections(tmp_path, "Kobe_Plot")
    assert_true(fit := read(tmp_path), run)
    assert warned(fit, "does not say how MSY was found")


@pytest.mark.parametrize(
    ("basis", "words", "lent_to"),
    [
        ("100%*Virgin_Biomass", "over the virgin level", {"depletion"}),
        ("40%*Virgin_Biomass", "over 40% of the virgin level", {"depletion"}),
        ("100%*B_MSY", "over the level at MSY", {"stock_ratio"}),
        ("100%*StartYr_Biomass", "over the first year's", set()),
        ("100%*B_MSY;log", "as a logarithm", set()),
        ("100%*B_MSY;multi:3", "as a mean of 3 years", set()),
        ("100%*Something_New", "“100%*Something_New”", set()),
    ],
)
def test_trap_3_bratio_is_named_and_never_taken_for_status(tmp_path, basis, words, lent_to):
    run, fit = simulate(tmp_path, b_basis=basis)
    assert_true(fit, run)
    assert words in fit.settings.loc["Bratio in the run's own files", "value"]
    assert {"depletion", "stock_ratio"} & {*fit.standard_errors} == lent_to
    cv = run.derived_sds["Bratio_2020"] / run.derived["Bratio_2020"]
    for name in lent_to:
        assert fit.standard_errors[name].iloc[-1] == approx(cv * run.trajectory[name][2020], 1e-4)


@pytest.mark.parametrize("is_stated", [True, False])
@pytest.mark.parametrize(
    ("proxy", "words"),
    [("spr", "spawning potential ratio of 60%"), ("btgt", "40% of the unfished")],
)
def test_trap_4_a_proxy_is_never_called_msy(tmp_path, proxy, words, is_stated):
    run = write_run(tmp_path, proxy=proxy)
    if not is_stated:
        drop_sections(tmp_path, "Kobe_Plot")
    assert_true(fit := read(tmp_path), run)
    assert words in fit.measures.proxy
    assert not fit.estimates["label"].str.contains("MSY").any()


@pytest.mark.parametrize("basis", ["set_Fmsy=F0.1", "set_Fmsy_using_input_Fmult", "a_new_rule"])
def test_trap_4_nor_is_any_other_rule(tmp_path, basis):
    write_run(tmp_path)
    substitute(tmp_path / "Report.sso", "^MSY_basis:.*", f"MSY_basis:_{basis}")
    assert not read(tmp_path).estimates["label"].str.contains("MSY").any()


def test_trap_4_dead_and_retained_msy_are_told_apart(tmp_path):
    run, fit = simulate(tmp_path)
    assert not fit.measures.proxy
    for name, label, word in (("MSY", "Dead", "dead"), ("retained_MSY", "Ret", "retained")):
        row = fit.estimates.loc[name]
        assert row["estimate"] == approx(run.derived[f"{label}_Catch_MSY"], ROUNDING)
        assert word in row["label"]


def test_trap_5_pups_are_never_labelled_tonnes(tmp_path):
    write_run(tmp_path)
    fit = read(tmp_path, spawning_unit=None)
    assert (fit.measures.stock_size, fit.measures.stock_unit) == (
        "spawning output",
        "unit not stated",
    )
    assert "t" not in {*fit.estimates.loc[["virgin_spawners", "SSBmsy", "spawners"], "unit"]}
    assert warned(fit, "spawning_unit")
    assert read(tmp_path).estimates.loc["SSBmsy", "unit"] == PUPS
    assert warned(read(tmp_path, spawning_unit="tonnes"), "is not body weight")


def test_trap_5_only_a_fecundity_known_to_be_weight_is_in_tonnes(tmp_path):
    write_run(tmp_path, fecundity="weight")
    fit = read(tmp_path, spawning_unit=None)
    assert (fit.measures.stock_unit, fit.warnings) == ("t", ())
    drop_sections(tmp_path, "BIOLOGY")
    assert read(tmp_path, spawning_unit=None).measures.stock_unit == "unit not stated"


@pytest.mark.parametrize("line", ["Maturity: 4", "Empirical_wt_at_age(0,1): 1"])
def test_trap_5_fecundity_given_at_age_overrules_that_at_length(tmp_path, line):
    write_run(tmp_path, fecundity="weight")
    substitute(tmp_path / "Report.sso", "^Empirical_wt.*", line)
    fit = read(tmp_path, spawning_unit=None)
    assert fit.measures.stock_unit == "unit not stated"
    assert fit.details["life_history"]["maturity"].isna().all()


@pytest.mark.parametrize(("sexes", "whose"), [(2, "females"), (-1, "females"), (1, "both sexes")])
def test_trap_6_one_sex_counts_both_unless_given_as_minus_one(tmp_path, sexes, whose):
    run = write_run(tmp_path, sexes=sexes, fecundity="weight")
    fit = read(tmp_path, spawning_unit=None)
    assert_true(fit, run)
    assert (fit.measures.stock_size, fit.warnings) == (f"spawning biomass of {whose}", ())


def test_trap_6_where_the_report_cannot_show_which_that_is_said(tmp_path):
    _, fit = simulate(tmp_path, sexes=1, seasons=2)
    assert warned(fit, "number of sexes as -1")


def test_trap_7_the_forecast_is_kept_apart_and_so_are_three_unfished_stocks(tmp_path):
    run, fit = simulate(tmp_path)
    assert (fit.last_year, fit.catch.index[-1], fit.draws["year"].max()) == (2020, 2020, 2020)
    forecast = fit.details["forecast"].set_index("year")
    assert [*forecast.index] == [2021, 2022, 2023]
    for column, label in (("spawners", "SSB"), ("catch", "ForeCatch")):
        assert forecast[column][2021] == approx(run.derived[f"{label}_2021"], ROUNDING)
    for label in ("Virgin", "Initial", "unfished"):
        estimate = fit.estimates.loc[f"{label.lower()}_spawners", "estimate"]
        assert estimate == approx(run.derived[f"SSB_{label}"], ROUNDING)


@pytest.mark.parametrize("basis", ["_abs_F" + APICAL, "(F)/(F60%SPR)" + APICAL])
def test_trap_8_the_labels_of_3_24_give_the_same_fit(tmp_path, basis):
    _, new = simulate(tmp_path / "new", f_basis=basis)
    _, old = simulate(tmp_path / "old", f_basis=basis, version="3.24Z")
    assert " SPB_2020 " in (tmp_path / "old" / "Report.sso").read_text(encoding="utf-8")
    assert_same(old, new)


def test_trap_9_the_list_of_headings_and_labels_like_years_mislead_nothing(tmp_path):
    _, fit = simulate(tmp_path)
    extra = "SSB_for_SRR_bench 1 1\nSSB_2019_smoothed 1 1\nF_2020.5 1 1\n\nSPRratio_2001 1 1\n"
    substitute(tmp_path / "Report.sso", "^SSB_2019 ", extra + "SSB_2019 ")
    assert_same(read(tmp_path), fit)


def test_trap_10_without_a_hessian_there_is_no_uncertainty(tmp_path):
    run, fit = simulate(tmp_path, hessian=False)
    assert_true(fit, run)
    assert (fit.draws, fit.standard_errors, fit.uncertainty) == (None, None, None)
    assert fit.estimates[["lower_80", "upper_80"]].isna().all(axis=None)
    assert fit.details["parameters"]["sd"].isna().all()
    assert warned(fit, "no Hessian")
    assert not fit.checks["passed"].all()


@pytest.mark.parametrize("has_errors", [True, False])
def test_trap_10_a_hessian_that_is_flagged_is_a_fault_unless_it_was_inverted(tmp_path, has_errors):
    write_run(tmp_path, hessian=has_errors)
    flag = "Hessian: -2 is ln(determinant). Hessian is not positive definite, so don't trust it."
    substitute(tmp_path / "Report.sso", "^Hessian:.*", flag)
    assert warned(fit := read(tmp_path), "not positive definite")
    assert fit.faults == (() if has_errors else ("it has no positive definite Hessian",))


def test_trap_11_a_run_without_estimation_is_not_usable(tmp_path):
    _, fit = simulate(tmp_path, estimation=False)
    assert fit.faults == ("nothing was estimated",)
    assert "Largest gradient" not in {*fit.checks["check"]}
    assert warned(fit, "leaves out their priors")


def test_trap_12_after_mcmc_the_draws_stand_in_for_the_zeros(tmp_path):
    run, fit = simulate(tmp_path, mcmc=200, zeroed=True)
    parameters, derived = run.draws
    assert (fit.estimator, fit.uncertainty) == ("posterior_median", "mcmc")
    now = fit.draws[fit.draws["year"] == 2020]
    for name, over in (("stock_ratio", "SSB_MSY"), ("f_ratio", "annF_MSY")):
        ratio = derived["SSB_2020" if name == "stock_ratio" else "F_2020"] / derived[over]
        np.testing.assert_allclose(now[name], ratio, rtol=ROUNDING)
        assert fit.trajectory[name].iloc[-1] == approx(ratio.median(), ROUNDING)
    np.testing.assert_allclose(fit.parameters[[*parameters]], parameters, rtol=ROUNDING)


@pytest.mark.parametrize("draws", [0, 5])
def test_trap_12_too_few_draws_are_no_posterior(tmp_path, draws):
    run = write_run(tmp_path, mcmc=5)
    for file in tmp_path.glob("*posteriors.sso") if not draws else ():
        substitute(file, r"^\d.*\n", "")
    assert_true(fit := read(tmp_path), run)
    assert fit.uncertainty == "curvature"
    assert warned(fit, "only 5 MCMC draws") == bool(draws)
    write_run(tmp_path, zeroed=True)
    assert "all zero" in refusal(tmp_path).message


@pytest.mark.parametrize("version", ["3.30.24.2", "3.24Z"])
def test_trap_13_a_peel_ends_with_its_data(tmp_path, version):
    run, fit = simulate(tmp_path, peel=3, version=version)
    assert_true(fit, run)
    assert fit.last_year == fit.catch.index[-1] == fit.details["data"]["year"].max() == 2017
    assert fit.index_fits["fitted"].equals(fit.index_fits["year"] <= 2017)
    assert fit.index_fits["year"].max() == 2020
    assert fit.details["compositions"]["year"].max() == 2016


def test_trap_13_a_starter_file_edited_since_makes_no_peel(tmp_path):
    write_run(tmp_path, version="3.24Z")
    substitute(tmp_path / "starter.ss", "^0 ", "-3 ")
    assert read(tmp_path).last_year == 2020


def test_trap_14_seasons_areas_and_platoons_change_no_total(tmp_path):
    _, plain = simulate(tmp_path / "plain")
    run, fit = simulate(tmp_path / "split", seasons=4, areas=3, platoons=3)
    assert_true(fit, run)
    catch = fit.details["catch"].pivot(index="year", columns="fleet", values="catch")
    np.testing.assert_allclose(catch[[*sim.SHARES]], run.catch.loc[:2020], rtol=ROUNDING)
    for name in ("life_history", "selectivity"):
        assert fit.details[name].equals(plain.details[name])
    assert [*fit.settings.loc[["Seasons", "Areas", "Platoons"], "value"]] == [4, 3, 3]


def test_trap_14_a_missing_area_is_not_left_out_of_a_sum(tmp_path):
    write_run(tmp_path, areas=2)
    change_section(tmp_path, "TIME_SERIES", lambda text: text[: text.index("\n2 1999 VIRG") + 1])
    assert "biomass" not in (fit := read(tmp_path)).trajectory
    assert warned(fit, "each area and season")
