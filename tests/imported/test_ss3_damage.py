"""Stock Synthesis output that is cut short, changed by a newer version, or left by another run."""

import shutil
import time

import pytest

from shark_calc.inputs.problems import InputError
from shark_calc.inputs.programs.ss3.report import Ss3Report
from shark_calc.inputs.programs.ss3.text import SsoFile
from tests.imported.ss3_edits import (
    assert_same,
    assert_true,
    change_section,
    drop_sections,
    line_of,
    read,
    refusal,
    rewrite,
    sections_of,
    simulate,
    substitute,
    warned,
)
from tests.imported.ss3_files import write_run
from tests.imported.ss3_report import SECTIONS

VERSIONS = ["3.30.24.2", "3.24Z"]


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    return simulate(tmp_path_factory.mktemp("clean"))[1]


@pytest.fixture
def report(tmp_path):
    write_run(tmp_path)
    return tmp_path / "Report.sso"


def last_line(content):
    return content.rstrip().count(b"\n") + 1


@pytest.mark.parametrize("version", VERSIONS)
def test_a_report_cut_at_any_line_is_refused_by_line(tmp_path, version):
    write_run(tmp_path, version=version)
    whole = (tmp_path / "Report.sso").read_bytes()
    ends = [n + 1 for n, byte in enumerate(whole[:-1]) if byte == ord("\n")]
    for size in {*ends, *range(0, len(whole), 101), *range(len(whole) - 80, len(whole))}:
        with pytest.raises(InputError) as refused:
            Ss3Report(SsoFile.of("Report.sso", whole[:size]))
        problem = refused.value.problems[0]
        if b"StartTime:" in whole[:size]:
            assert "cut short" in problem.message
            assert problem.line == last_line(whole[:size])


def test_a_brief_report_is_read_and_is_refused_if_cut_in_its_time_series(report):
    later = [name for name, (number, _) in SECTIONS.items() if number > 16]
    drop_sections(report.parent, *later)
    substitute(report, "^N Kobe_Plot", "Y ANNUAL_TIME_SERIES report:61\nN Kobe_Plot")
    assert "lacks ANNUAL_TIME_SERIES" in refusal(report.parent).message
    rewrite(report, lambda text: text + "\nANNUAL_TIME_SERIES report:61\nYr\n")
    assert warned(read(report.parent), "briefest kind")


def test_a_custom_report_may_list_indices_that_ss3_writes_only_with_recruitment(report):
    drop_sections(report.parent, *(name for name, (number, _) in SECTIONS.items() if number > 16))
    substitute(report, "^N INDEX_2", "Y INDEX_2")
    assert read(report.parent).last_year == 2020


@pytest.mark.parametrize("name", ["Report", "CompReport", "covar", "derived_posteriors"])
@pytest.mark.parametrize("share", [0.5, 1])
def test_any_file_cut_within_a_line_is_refused_by_line(tmp_path, name, share):
    write_run(tmp_path, mcmc=60)
    whole = (path := tmp_path / f"{name}.sso").read_bytes()
    path.write_bytes(left := whole[: whole.rindex(b"\n", 0, int(share * len(whole))) - 2])
    problem = refusal(tmp_path)
    assert (problem.file, problem.line) == (path.as_posix(), last_line(left))
    assert "cut short" in problem.message


@pytest.mark.parametrize("name", ["CompReport.sso", "covar.sso"])
@pytest.mark.parametrize("kept", [0, 2, 5, 6, 40, -1])
def test_the_other_files_cut_between_lines_are_refused_too(tmp_path, name, kept):
    write_run(tmp_path)
    rewrite(tmp_path / name, lambda text: "".join(text.splitlines(keepends=True)[:kept]))
    problem = refusal(tmp_path)
    assert problem.file.endswith(name)
    assert "cut short" in problem.message


def test_compositions_that_hold_only_their_date_are_missed(tmp_path):
    write_run(tmp_path)
    rewrite(tmp_path / "CompReport.sso", lambda text: text[: text.index("\nPop_Bin")])
    assert warned(read(tmp_path), "compositions could not be read")


def test_draws_cut_between_lines_are_noticed_by_their_count(tmp_path):
    write_run(tmp_path, mcmc=80)
    rewrite(tmp_path / "derived_posteriors.sso", lambda text: text[: text.index("\n61 ") + 1])
    assert warned(read(tmp_path), "has 60 draws")


def test_draws_that_all_lack_their_last_column_are_refused(tmp_path):
    write_run(tmp_path, mcmc=60)
    substitute(tmp_path / "derived_posteriors.sso", r"^(\d.*) \S+$", r"\1")
    assert refusal(tmp_path).line


@pytest.mark.parametrize("content", [b"", b"year,catch\n2000,1\n", bytes(range(256)) * 9])
def test_another_kind_of_file_is_refused(report, content):
    report.write_bytes(content)
    assert refusal(report.parent).line == 1


@pytest.mark.parametrize("version", VERSIONS)
def test_sections_that_are_added_change_nothing(tmp_path, version):
    def added(text):
        new = "\nNEW_TABLE{}\nYr Fleet Obs\n2005 1 9\n1 2005 TIME 1 9 9 9 9\nSSB_2020 1 1\n"
        numbered = "" if version == "3.24Z" else " report:62"
        return new.format(numbered).join(sections_of(text).values())

    _, fit = simulate(tmp_path, version=version)
    rewrite(tmp_path / "Report.sso", added)
    assert_same(read(tmp_path), fit)


def test_sections_that_are_reordered_and_renamed_change_nothing(report, clean):
    def reordered(text):
        top, *sections = sections_of(text).values()
        return "".join([top, *reversed(sections)])

    rewrite(report, reordered)
    substitute(report, r"^(\w+) report:", r"\1_TABLE report:")
    assert_same(read(report.parent), clean)


def test_a_newer_version_may_close_its_report_in_other_words(tmp_path, clean):
    write_run(tmp_path, version="3.30.31.0")
    substitute(tmp_path / "Report.sso", "end selex output", "that is all")
    assert_same(read(tmp_path), clean)
    rewrite(tmp_path / "Report.sso", lambda text: text[: text.index("\nBIOLOGY")])
    assert "cut short" in refusal(tmp_path).message


def test_columns_that_are_added_or_moved_change_nothing(report, clean):
    def moved(line, new):
        first, *others = line.split()
        return " ".join([first, new, *reversed(others)])

    def changed(text):
        heading, header, *rows = text.strip().split("\n")
        lines = [heading, moved(header, "Novel"), *(moved(row, "7") for row in rows)]
        return "\n".join(["", *lines, ""])

    for name in ("CATCH", "TIME_SERIES", "INDEX_2", "BIOLOGY", "Biology_at_age_in_endyr"):
        change_section(report.parent, name, changed)
    substitute(report.with_name("covar.sso"), r"^(\S+ \S+) \S+ \S+ ", r"\1 ")
    assert_same(read(report.parent), clean)


@pytest.mark.parametrize(
    ("file", "column", "lost"),
    [
        ("Report.sso", "Active_Cnt", "parameters"),
        ("Report.sso", "dead_bio", "catch"),
        ("Report.sso", "pred_recr", "recruitment"),
        ("Report.sso", "Len_Beg", "life_history"),
        ("CompReport.sso", "Pearson", "compositions"),
    ],
)
def test_a_renamed_column_costs_only_its_table(tmp_path, clean, file, column, lost):
    run = write_run(tmp_path)
    substitute(tmp_path / file, column, "Novel")
    assert_true(fit := read(tmp_path), run)
    assert {*clean.details} - {*fit.details} == {lost}
    assert warned(fit, f"{file}, line")


def test_a_length_that_is_repeated_costs_only_the_selectivity(report):
    substitute(report, r"^(Factor .*) 97.5 ", r"\1 72.50 ")
    assert warned(read(report.parent), f"line {line_of(report, '^Lsel 1 2001 1 ')}")


@pytest.mark.parametrize("year", [2001, 2020])
def test_an_older_report_that_loses_a_row_keeps_its_years(tmp_path, year):
    write_run(tmp_path, version="3.24Z")
    substitute(tmp_path / "Report.sso", rf"^1 {year} TIME.*\n", "")
    fit = read(tmp_path)
    assert (fit.first_year, fit.last_year) == (2001, 2020)
    assert warned(fit, f"once in {year}")


def test_both_sexes_are_not_taken_for_females_for_want_of_some_ages(tmp_path):
    write_run(tmp_path, sexes=1)
    substitute(tmp_path / "Report.sso", r"^(Fecund .*) \S+$", r"\1")
    assert warned(read(tmp_path), "number of sexes as -1")


def test_a_bad_value_is_named_by_its_line(report):
    substitute(report, r"^(3 Survey 2010 1 \S+) \S+", r"\1 ****")
    assert warned(fit := read(report.parent), f"line {line_of(report, '^3 Survey 2010')}")
    assert fit.index_fits.empty


@pytest.mark.parametrize("word", ["nan", "-1.#IND", "-5"])
def test_a_bad_value_in_the_status_is_refused_by_line(report, word):
    substitute(report, r"^SSB_2010 \S+", f"SSB_2010 {word}")
    assert refusal(report.parent).line == line_of(report, "^SSB_2010")


def test_a_bad_value_in_the_forecast_or_the_recruits_costs_only_those(report, clean):
    substitute(report, r"^(SSB_2023|Recr_2010) \S+", r"\1 nan")
    fit = read(report.parent)
    assert fit.trajectory.equals(clean.trajectory.drop(columns="recruits"))
    assert warned(fit, "lacks the recruits")


@pytest.mark.parametrize("other", [{"scale": 1.01}, {"hessian": False}, {"f_basis": "(F)/(Fmsy)"}])
def test_the_covariance_of_another_run_is_not_used(tmp_path, other):
    run = write_run(tmp_path)
    write_run(tmp_path / "other", **other)
    shutil.copy(tmp_path / "other" / "covar.sso", tmp_path)
    assert_true(fit := read(tmp_path), run)
    assert fit.draws is None
    assert warned(fit, "covar.sso is from another run")


@pytest.mark.parametrize(
    ("pattern", "new"),
    [
        (r"^.* SSB_MSY SSB_2020 .*\n", ""),
        (r"(SSB_MSY SSB_2020) .*", r"\1 7"),
        (r"^.* SSB_MSY .*\n", ""),
        (" corr$", " novel"),
    ],
)
def test_a_covariance_with_a_gap_gives_no_probabilities(tmp_path, pattern, new):
    write_run(tmp_path)
    substitute(tmp_path / "covar.sso", pattern, new)
    assert (fit := read(tmp_path)).draws is None
    assert warned(fit, (tmp_path / "covar.sso").as_posix())


def test_an_earlier_covariance_lends_nothing_to_a_run_without_a_hessian(tmp_path):
    write_run(tmp_path / "earlier")
    write_run(tmp_path, hessian=False)
    shutil.copy(tmp_path / "earlier" / "covar.sso", tmp_path)
    assert read(tmp_path).draws is None


def test_the_compositions_of_another_run_are_not_shown(report):
    substitute(report, "09:00:00", "10:00:00")
    assert "compositions" not in (fit := read(report.parent)).details
    assert warned(fit, "CompReport.sso is from another run")


@pytest.mark.parametrize("other", [{"scale": 3}, {"f_basis": "(F)/(Fmsy)"}])
def test_the_draws_of_another_run_are_not_used(tmp_path, other):
    write_run(tmp_path, mcmc=100, **other)
    run, fit = simulate(tmp_path)
    assert_true(fit, run)
    assert warned(fit, "may be another run's")


def test_a_report_of_8_megabytes_is_read_in_under_2_seconds(tmp_path, clean):
    """As in real reports, most of it is tables by age and year, and only some of those are read."""
    run = write_run(tmp_path)
    ages = " ".join(["0.123456"] * 13)
    unread = f"AGE_LENGTH_KEY report:50\n{f'1 {ages} {ages} {ages}{chr(10)}' * 17_000}\n"
    change_section(tmp_path, "SELEX_database", lambda text: f"\n{unread}{text}")
    for name, row in (("NUMBERS_AT_AGE", "1 1 1 2001 1 B TIME"), ("AGE_SELEX", "F 1 2001 1 1 1 F")):
        change_section(tmp_path, name, lambda text, row=row: text + f"{row} {ages}\n" * 8_000)
    assert (tmp_path / "Report.sso").stat().st_size > 8e6
    started = time.process_time()
    fit = read(tmp_path)
    assert time.process_time() - started < 2
    assert_true(fit, run)
    assert_same(fit, clean)
