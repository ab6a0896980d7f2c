import pytest

SWAPPED = "indices: {table: {file: se.csv, cv_file: cpue.csv, source: invented}}"
SMALL = "Year,A\n2000,0.2\n2001,0.3\n"


@pytest.mark.parametrize(("values", "status"), [((390, 410), 2), ((0.9, 1.1), 0)])
def test_swapped_indices_and_cvs_are_refused_or_doubted(make_project, cli, values, status):
    files = {"se.csv": SMALL, "cpue.csv": "Year,A\n2000,{}\n2001,{}\n".format(*values)}
    code, printed = cli("validate", make_project(SWAPPED, files))
    assert (code, "not swapped" in printed) == (status, True), printed


def test_an_index_on_a_small_scale_is_not_doubted(make_project, cli):
    directory = make_project(SWAPPED, {"se.csv": SMALL, "cpue.csv": "Year,A\n2000,.5\n2001,.6\n"})
    status, printed = cli("validate", directory)
    assert (status, "Warning" in printed) == (0, False)


def test_an_index_year_after_the_catch_is_named(simulated_stock, cli):
    code, printed = cli("validate", simulated_stock(more_indices="2051,survey,1,0.1\n"))
    assert code == 0
    assert "line 46: survey has a value for 2051, but the catch ends in 2021" in printed


def test_a_percentage_in_a_prior_is_refused_once(simulated_stock, cli, edit):
    directory = simulated_stock(sections="  scenarios: {late: {bmsy_over_k: 0.6}}\n")
    edit(directory / "assessment.yml", "mean: 0.15", "mean: 15")
    code, printed = cli("validate", directory)
    assert (code, printed.count("If it is a percentage, write 0.15.")) == (2, 1), printed


def test_a_depletion_in_percent_is_refused(simulated_stock, cli):
    directory = simulated_stock(priors="initial_depletion: {distribution: fixed, value: 90}")
    code, printed = cli("validate", directory)
    assert (code, "If it is a percentage, write 0.9." in printed) == (2, True), printed
