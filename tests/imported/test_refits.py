"""Folders of peels, jitters and profiles."""

import pytest

from shark_calc import SharkCalcError
from shark_calc.exhibits import imported as exhibits
from tests.imported.ss3_files import write_run

RHO = "diagnostics/imported.base/spawners//"


def failed(report):
    verdicts = report.output("diagnostics", "imported.base").frames["verdicts"]
    return verdicts[verdicts["passed"].eq(False)].set_index("check")["remedy"]


def test_peels_are_known_by_their_own_last_year(imported, tmp_path):
    write_run(tmp_path / "run")
    # Each is the stock at another scale, so its bias is that scale less one.
    for name, (peel, scale) in {"a": (3, 1.3), "b": (1, 1.1), "retro0": (0, 1)}.items():
        write_run(tmp_path / "peels" / name, peel=peel, scale=scale, hessian=False)
    report = imported("{base: {ss3: run, retrospectives: peels}}")
    assert report.number(f"{RHO}mohns_rho") == pytest.approx(0.2, abs=1e-5)
    frames = report.output("diagnostics", "imported.base").frames
    ends = frames["retrospective"].groupby("peel")["year"].max().to_dict()
    assert ends == {0: 2020, 1: 2019, 3: 2017}
    assert {*frames["hindcast"]["year"]} == {2018, 2020}
    assert not [warning for warning in report.warnings if warning.startswith("diagnostics")]


def test_a_peel_that_did_not_converge_is_left_out_and_its_effect_is_given(imported, tmp_path):
    write_run(tmp_path / "run")
    write_run(tmp_path / "peels/1", peel=1, scale=0.9)
    write_run(tmp_path / "peels/2", peel=2, scale=5.1, gradient=300)
    report = imported("{base: {ss3: run, retrospectives: peels}}")
    rhos = [report.number(RHO + name) for name in ("mohns_rho", "mohns_rho_of_all")]
    assert rhos == pytest.approx([-0.1, 2.0], abs=1e-4)
    assert "would be +2.00, and not −0.10" in failed(report)["Peel 2"]
    assert "Peel 2" in exhibits.cautions(report)


def test_sardines_second_peel(imported, shared_data):
    run = (shared_data / "ss3" / "sardine").as_posix()
    report = imported(f"{{base: {{ss3: '{run}', retrospectives: '{run}/retrospectives'}}}}")
    rhos = [round(report.number(RHO + name), 2) for name in ("mohns_rho", "mohns_rho_of_all")]
    assert (rhos, "did not converge" in failed(report)["Peel 2"]) == ([-0.19, 1.28], True)


def test_a_refit_that_is_damaged_or_misplaced_is_named_and_stops_nothing(imported, tmp_path):
    write_run(tmp_path / "run")
    for name, options in {"1": {"peel": 1}, "2": {"peel": 2}, "other": {"objective": 9}}.items():
        write_run(tmp_path / "refits" / name, **options)
    damaged = tmp_path / "refits/2/Report.sso"
    damaged.write_bytes(damaged.read_bytes()[:9000])
    warnings = " ".join(imported("{base: {ss3: run, retrospectives: refits}}").warnings)
    assert "refits/2/Report.sso, line" in warnings
    assert "“other” ends in 2020, so it is not a further peel" in warnings


@pytest.mark.parametrize(
    ("objectives", "failures"),
    [
        ([250.01, 280], []),
        ([250, 246.5], ["Better optima, of 2"]),
        ([251, 280], ["The same optimum, of 2"]),
    ],
)
def test_jitters_are_judged_by_their_objective(imported, tmp_path, objectives, failures):
    write_run(tmp_path / "run", objective=250)
    for n, objective in enumerate([250, *objectives]):  # The first is r4ss's copy of the run.
        write_run(tmp_path / "jitter", report_name=f"Report{n}.sso", objective=objective)
    report = imported("{base: {ss3: run, jitters: jitter}}")
    assert [check for check in failed(report).index if "optim" in check] == failures
    if 246.5 in objectives:
        assert "“Report2.sso” has an objective 3.50 lower" in exhibits.cautions(report)


def test_runs_of_another_model_are_no_jitters(imported, tmp_path):
    r0 = write_run(tmp_path / "run").parameters["SR_LN(R0)"]
    write_profile(tmp_path / "profile", {r0: 250, r0 + 0.1: 249})
    report = imported("{base: {ss3: run, jitters: profile}}")
    assert "“Report1.sso” fixes SR_LN(R0) at" in " ".join(report.warnings)
    assert [check for check in failed(report).index if "optim" in check] == [
        "The same optimum, of 2"
    ]


def test_another_stocks_peel_or_a_folder_without_one_gives_no_rho(imported, tmp_path):
    write_run(tmp_path / "run"), write_run(tmp_path / "peels/0")
    runs = "{base: {ss3: run, retrospectives: peels}}"
    assert "Every run in the folder of peels ends in 2020" in " ".join(imported(runs).warnings)
    write_run(tmp_path / "peels/1", peel=1)
    other = tmp_path / "peels/1/Report.sso"
    other.write_text(other.read_text().replace("Longline", "Trawl"))
    report = imported(runs)
    assert "“1” has the index Trawl" in " ".join(report.warnings)
    assert not report.results.index.str.contains("mohns_rho").any()


def write_profile(folder, objectives):
    for n, (value, objective) in enumerate(objectives.items(), start=1):
        options = {"fixed": ("SR_LN(R0)", value), "objective": objective}
        write_run(folder, report_name=f"Report{n}.sso", **options)


def test_a_profile_finds_its_parameter_and_its_least_value(imported, tmp_path):
    r0 = write_run(tmp_path / "run").parameters["SR_LN(R0)"]
    write_profile(tmp_path / "profile", {r0 + 0.2: 253, r0 - 0.2: 255, r0: 250})
    report = imported("{base: {ss3: run, profiles: [profile]}}")
    drawn = exhibits.profile_figure(report).data
    assert (drawn["parameter"][0], [*drawn["Total"]]) == ("SR_LN(R0)", [5, 0, 3])
    assert not [warning for warning in report.warnings if warning.startswith("imported_profile")]


def test_a_profile_that_beats_the_run_is_a_warning(imported, tmp_path):
    r0 = write_run(tmp_path / "run").parameters["SR_LN(R0)"]
    write_profile(tmp_path / "profile", {r0: 250, r0 + 0.2: 244})
    warnings = imported("{base: {ss3: run, profiles: [profile]}}").warnings
    assert "finds an objective 6.00 below" in " ".join(warnings)


def test_runs_that_fix_nothing_are_no_profile(imported, tmp_path):
    write_run(tmp_path / "run")
    for name in "ab":
        write_run(tmp_path / "profile" / name)
    with pytest.raises(SharkCalcError, match="No parameter is fixed at different values"):
        imported("{base: {ss3: run, profiles: [profile]}}")
