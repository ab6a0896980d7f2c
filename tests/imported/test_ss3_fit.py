"""What is read from a simulated run of Stock Synthesis, and when that run is not trusted."""

import re

import numpy as np
import pytest
from pytest import approx

from shark_calc.assessment.analyses.imported.normal_draws import DRAWS
from shark_calc.inputs.problems import InputError
from shark_calc.inputs.programs.ss3.folders import composition_kinds, find_run, run_folders
from tests.imported import ss3_stock as sim
from tests.imported.ss3_edits import (
    ROUNDING,
    assert_same,
    assert_true,
    change_section,
    read,
    refusal,
    rewrite,
    simulate,
    substitute,
    warned,
)
from tests.imported.ss3_files import write_run
from tests.imported.ss3_run import BINS, INDEX_SD, SAMPLE_SIZE


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    return simulate(tmp_path_factory.mktemp("clean"))


def test_a_converged_run_is_read_without_complaint(clean):
    run, fit = clean
    assert_true(fit, run)
    assert (fit.warnings, fit.faults) == ((), ())
    assert fit.checks["passed"].all()
    np.testing.assert_allclose(fit.catch, run.catch.sum(axis="columns").loc[:2020], rtol=ROUNDING)


def test_the_indices_and_the_likelihood(clean):
    run, fit = clean
    found = fit.index_fits.set_index(["series", "year"])
    true = run.indices.set_index(["series", "year"])
    np.testing.assert_allclose(found[true.columns].loc[true.index], true, rtol=ROUNDING)
    assert found["fitted"].all()
    assert {*found["log_sd"]} == {INDEX_SD}
    assert fit.likelihood.sum() == approx(run.objective, ROUNDING)
    by_fleet = fit.details["likelihood"].set_index(["component", "fleet"])["value"]
    assert by_fleet["Lengths", "Gillnet"] == approx(run.likelihood["Length_comp"][1], ROUNDING)


def test_the_life_history_and_selectivity(clean):
    run, fit = clean
    females = fit.details["life_history"].query("sex == 'Female'")
    true = np.c_[sim.LENGTH, sim.weight(sim.LENGTH), sim.MATURITY, run.stock.fecundity]
    found = females[["length", "weight", "maturity", "fecundity"]]
    np.testing.assert_allclose(found, true, rtol=ROUNDING)
    curves = fit.details["selectivity"].set_index(["basis", "fleet", "sex"]).sort_index()
    for fleet, at_age in sim.SELECTIVITY.items():
        at_length = np.interp(BINS + 12.5, sim.LENGTH, at_age)
        for basis, true in (("Age", at_age), ("Length", at_length)):
            found = curves.loc[(basis, fleet, "Male"), "selectivity"]
            np.testing.assert_allclose(found, true, rtol=ROUNDING)


def test_the_compositions_recruitment_and_parameters(clean):
    run, fit = clean
    samples = fit.details["compositions"].groupby("sample")
    for (_, found), (_, fleet, year, _, seen, expected) in zip(
        samples, run.compositions, strict=True
    ):
        assert {*zip(found["fleet"], found["year"], strict=True)} == {(fleet, year)}
        true = np.c_[seen.ravel(), expected.ravel(), np.full(seen.size, SAMPLE_SIZE)]
        np.testing.assert_allclose(found[["observed", "expected", "sample_size"]], true, ROUNDING)
    deviations = fit.details["recruitment"].dropna()
    assert [*deviations["deviation"]] == approx([*sim.DEVIATIONS.values()], ROUNDING)
    assert fit.details["parameters"].set_index("parameter")["sd"].dropna().to_dict() == sim.SDS
    assert [*fit.priors.index] == [sim.STEEPNESS]


@pytest.mark.parametrize("basis", ["_abs_F", "(F)/(Fmsy)", "(F)/(F60%SPR);log"])
def test_the_draws_have_the_joint_uncertainty_of_the_simulation(tmp_path, basis):
    _, fit = simulate(tmp_path, f_basis=basis)
    raw = write_run(tmp_path / "raw")
    logs = raw.effects.div(raw.derived, axis="index").T
    true = np.array([logs["SSB_2020"] - logs["SSB_MSY"], logs["F_2020"] - logs["annF_MSY"]])
    drawn = np.log(fit.draws.query("year == 2020")[["stock_ratio", "f_ratio"]])
    # Four standard errors of a variance, from draws that come in mirrored pairs.
    np.testing.assert_allclose(drawn.cov(), true @ true.T, rtol=4 * np.sqrt(4 / DRAWS))


@pytest.mark.parametrize("gradient", [0.5, -0.5, float("nan")])
def test_a_run_that_did_not_converge_is_not_usable(tmp_path, gradient):
    assert simulate(tmp_path, gradient=gradient)[1].faults == ("it did not converge",)


@pytest.mark.parametrize(("label", "is_usable"), [(sim.STEEPNESS, True), (sim.R0, False)])
def test_a_parameter_on_its_bound_is_named(tmp_path, label, is_usable):
    _, fit = simulate(tmp_path, on_bound=label)
    assert warned(fit, f"{label} lies on a bound")
    assert bool(fit.faults) != is_usable


@pytest.mark.parametrize(
    ("version", "beta", "is_warned"),
    [
        ("3.24Z", 2, True),
        ("3.30.9.10", 2, True),
        ("3.30.24.1", 0.5, True),
        ("3.30.xx.yy", 2, True),
        ("", 2, True),
        ("3.30.22.1", 1, False),
        ("3.30.24.2", 2, False),
        ("3.30.25.00", 2, False),
    ],
)
def test_survival_recruitment_before_its_correction(tmp_path, version, beta, is_warned):
    _, fit = simulate(tmp_path, version=version, beta=beta, hessian=False)
    assert warned(fit, "Versions before 3.30.24.2") == is_warned


@pytest.mark.parametrize(
    ("label", "words"), [("SSB_MSY", "no reference point"), ("F_2020", "no F or no spawning")]
)
def test_a_run_that_lacks_part_of_its_status_is_refused(tmp_path, label, words):
    write_run(tmp_path)
    substitute(tmp_path / "Report.sso", rf"^{label} .*\n", "")
    assert words in refusal(tmp_path).message


def test_a_missing_f_is_zero_only_in_a_year_without_catch(tmp_path):
    write_run(tmp_path, hessian=False)
    substitute(tmp_path / "Report.sso", r"^F_2004 .*\n", "")
    assert (fit := read(tmp_path)).first_year == 2005
    assert warned(fit, "no F for 2004")
    substitute(tmp_path / "Report.sso", r"^([12] \w+ 2004 1)( \S+){5}$", r"\1 0 0 0 0 0")
    assert read(tmp_path).trajectory.set_index("year")["f_ratio"][2004] == 0


def test_the_logarithm_of_no_fishing_in_the_last_year_is_an_f_of_zero(tmp_path):
    write_run(tmp_path, hessian=False, f_basis="(F)/(Fmsy);log")
    substitute(tmp_path / "Report.sso", r"^F_2020 \S+", "F_2020 -inf")
    substitute(tmp_path / "Report.sso", r"^([12] \w+ 2020 1)( \S+){5}$", r"\1 0 0 0 0 0")
    assert read(tmp_path).trajectory["f_ratio"].iloc[-1] == 0


@pytest.mark.filterwarnings("error")
def test_a_reference_point_with_no_stock_is_not_usable(tmp_path):
    write_run(tmp_path)
    substitute(tmp_path / "Report.sso", r"^SSB_MSY \S+", "SSB_MSY 1.9e-11")
    assert "its reference point has almost no stock" in read(tmp_path).faults


def test_a_chain_that_drifts_is_not_usable(tmp_path):
    def in_order(text):
        note, header, *rows = text.splitlines(keepends=True)
        column = header.split().index("SSB_2020")
        return "".join([note, header, *sorted(rows, key=lambda row: float(row.split()[column]))])

    run, fit = simulate(tmp_path, mcmc=200)
    assert not fit.faults
    rewrite(tmp_path / "derived_posteriors.sso", in_order)
    assert read(tmp_path).faults == ("its MCMC did not converge",)
    assert_true(read(tmp_path, use_mcmc=False), run)


def _set_survey(folder, observed, predicted, deviation):
    values = rf"\1 {observed} {predicted} 0.2 {deviation} "
    substitute(folder / "Report.sso", r"^(3 Survey \d{4} 1 \S+)( \S+){4} ", values)


def test_an_index_with_normal_errors_is_left_out_by_name(tmp_path):
    write_run(tmp_path)
    _set_survey(tmp_path, 1.1, 1, 0.1)
    assert warned(fit := read(tmp_path), "not lognormal for Survey")
    assert {*fit.index_fits["series"]} == {"Longline"}


def test_an_index_that_is_fitted_exactly_is_still_lognormal(tmp_path):
    write_run(tmp_path)
    _set_survey(tmp_path, 0.400001, 0.4, 1e-7)  # The two straddle a rounding of the last digit.
    assert "Survey" in {*read(tmp_path).index_fits["series"]}


def test_an_index_seen_twice_a_year_gives_two_series(tmp_path):
    write_run(tmp_path)
    substitute(tmp_path / "Report.sso", r"^(3 Survey \d{4} 1 \d{4})\.5(.*\n)", r"\1\2\g<0>")
    names = {"Longline", "Survey, month 1", "Survey, month 7"}
    assert {*read(tmp_path).index_fits["series"]} == names


def test_data_with_no_weight_are_not_shown_as_fitted(tmp_path):
    write_run(tmp_path)
    substitute(tmp_path / "Report.sso", r"^((Surv|Length)_lambda: _ +)1", r"\g<1>0")
    fit = read(tmp_path)
    assert fit.index_fits["fitted"].equals(fit.index_fits["series"] == "Survey")
    assert {*fit.details["compositions"].query("kind == 'Length'")["fleet"]} == {"Gillnet"}


def test_a_likelihood_component_may_carry_a_comment(tmp_path):
    write_run(tmp_path)
    substitute(tmp_path / "Report.sso", "^Crash_Pen", "F_Ballpark 0.5 1 ##:est&obs: 1 2\nCrash_Pen")
    assert read(tmp_path).likelihood["F Ballpark"] == 0.5


def test_maturity_given_at_age_is_kept_though_males_have_a_placeholder(tmp_path, clean):
    write_run(tmp_path)
    substitute(tmp_path / "Report.sso", r"^(1 2 2( \S+){4}) 1 0 0$", r"\1 -1 0 0")
    assert_same(read(tmp_path), clean[1])


def test_an_older_report_shows_given_fecundity_by_printing_it_as_maturity(tmp_path):
    write_run(tmp_path, version="3.24Z", fecundity="weight")
    substitute(tmp_path / "Report.sso", r"^(1 1 1( \S+){4}) 1 (\S+) (\S+)$", r"\1 \3 \3 \4")
    fit = read(tmp_path, spawning_unit=None)
    assert fit.measures.stock_unit == "unit not stated"
    assert fit.details["life_history"]["maturity"].isna().all()


def test_the_males_of_an_older_length_sample_belong_to_it(tmp_path, clean):
    write_run(tmp_path)
    substitute(tmp_path / "CompReport.sso", " LEN 0 0 2 1 1 ", " LEN 0 0 2 1 8 ")
    assert_same(read(tmp_path), clean[1])


@pytest.mark.parametrize(("code", "sex"), [(0, "Both sexes"), (1, "Female"), (2, "Male")])
def test_a_sample_of_one_sex_that_is_printed_twice_counts_once(tmp_path, code, sex):
    write_run(tmp_path, sexes=1)
    substitute(tmp_path / "Report.sso", "N_sexes: 1", "N_sexes: 2")
    twice = rf"\1 {code} \2 1 \3\1 {code} \2 2 \3"
    substitute(tmp_path / "CompReport.sso", r"^(.*) 0 (LEN 0 0|AGE 0 1) 1 (.*\n)", twice)
    found = read(tmp_path).details["compositions"]
    assert {*found["sex"]} == {sex}
    np.testing.assert_allclose(found.groupby("sample")["expected"].sum(), 1, rtol=ROUNDING)


def test_discards_and_ages_at_length_are_kept_apart(tmp_path):
    write_run(tmp_path)
    substitute(tmp_path / "CompReport.sso", r"^(2012 \S+ 2 1 3 LEN) 0", r"\1 1")
    substitute(tmp_path / "CompReport.sso", r"^(2012 .* AGE 0 1 \d) 60 235", r"\1 85 85")
    fleets = {*read(tmp_path).details["compositions"].query("year == 2012")["fleet"]}
    assert fleets == {"Longline", "Gillnet, discarded", "Longline, at length"}


def test_an_older_report_has_its_catch_only_in_the_time_series(tmp_path):
    def with_catch(text):
        heading, header, *rows = text.strip().split("\n")
        rows = [f"{row} {row.split()[1]} 7" for row in rows]
        return "\n".join(["", heading, f"{header} dead(B):_2 dead(N):_2", *rows, ""])

    write_run(tmp_path, version="3.24Z")
    change_section(tmp_path, "TIME_SERIES", with_catch)
    change_section(tmp_path, "CATCH", lambda _: "")
    catch = read(tmp_path).details["catch"]
    assert [*catch["catch"]] == [*range(2001, 2021)]
    assert {*catch["fleet"]} == {"Gillnet"}


def test_runs_are_found_in_natural_order_and_keep_to_their_own_files(tmp_path):
    for name in ("Report.sso", "Report0.sso", "Report10.sso", "Report2.sso"):
        write_run(tmp_path / "runs", report_name=name)
    write_run(tmp_path / "runs" / "retro-1", report_name="REPORT.SSO")
    names = [name.removeprefix("runs/") for name in run_folders(tmp_path, "runs")]
    assert names == ["Report2.sso", "Report10.sso", "retro-1"]
    assert composition_kinds(find_run(tmp_path, "runs")) == ["lengths", "ages"]
    assert read(tmp_path / "runs" / "Report2.sso").draws is None
    assert "Did you mean" in refusal(tmp_path).remedy


@pytest.mark.parametrize(
    ("fecundity", "stated", "unit", "words"),
    [("weight", "thousand pups", "t", "is body weight"), ("pups", "pups", "pups", "in thousands")],
)
def test_a_spawning_unit_that_cannot_be_right_is_a_warning(
    tmp_path, fecundity, stated, unit, words
):
    write_run(tmp_path, fecundity=fecundity)
    fit = read(tmp_path, spawning_unit=stated)
    assert (fit.measures.stock_unit, warned(fit, words)) == (unit, True)


def test_a_posterior_gives_the_parameters_too(tmp_path):
    drawn = write_run(tmp_path, mcmc=200).draws[0]["SR_LN(R0)"]
    row = read(tmp_path).details["parameters"].set_index("parameter").loc["SR_LN(R0)"]
    assert [row["estimate"], row["sd"]] == pytest.approx([drawn.median(), drawn.std()], rel=1e-4)


def test_zeros_after_mcmc_name_the_setting_that_hides_the_draws(tmp_path):
    write_run(tmp_path, mcmc=200, zeroed=True)
    with pytest.raises(InputError, match='"use_mcmc" is false'):
        read(tmp_path, use_mcmc=False)


def test_a_target_that_leaves_no_stock_is_no_reference_point(tmp_path):
    write_run(tmp_path)
    report = tmp_path / "Report.sso"
    report.write_text(re.sub(r"(?m)^SSB_SPR \S+", "SSB_SPR 1e-06", report.read_text()))
    fit = read(tmp_path)
    targets = fit.estimates.index[fit.estimates.index.str.startswith("yield_at")]
    assert ([*targets], warned(fit, "SPR target")) == (["yield_at_biomass_target"], True)
