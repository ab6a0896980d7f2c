"""The biological exhibits serve any life history, and show specimens when they are named."""

import numpy as np
import pytest

from shark_calc import Report
from shark_calc.exhibits import biology
from tests.exhibits.plotted import check_csv

ANALYSES = "mortality:\ndemography: {base: {draws: 2000}}\nsteepness:\n"
PARAMETERS = (
    "parameter,value\nmaximum_age,30\nlitter_size,8\nreproductive_cycle,2\nnatural_mortality,0.1\n"
)
TABLES = (
    biology.parameter_table,
    biology.estimator_table,
    biology.survival_table,
    biology.vital_rate_table,
    biology.demography_table,
    biology.life_table_runs_table,
    biology.limits_table,
)
FIGURES = (
    biology.growth_and_maturity_figure,
    biology.schedule_figure,
    biology.survival_figure,
    biology.demography_figure,
    biology.elasticity_figure,
    biology.feasible_figure,
)


def open_stock(make_project, tables, files):
    named = "".join(f"  {key}: {{file: {key}.csv, source: test}}\n" for key in tables)
    files = {f"{key}.csv": text for key, text in zip(tables, files, strict=True)}
    return Report.open(make_project(f"life_history:\n{named}{ANALYSES}", files))


def check_every_exhibit(report):
    for table in TABLES:
        html = table(report).gt.as_raw_html()
        assert not any(word in html for word in (">nan", ">None", "usky"))
    for figure in FIGURES:
        exhibit = figure(report)
        assert "nan" not in exhibit.alt and any(map(str.isdigit, exhibit.alt))
        assert all(axes.has_data() for axes in exhibit.figure.axes)
        check_csv(exhibit)


def test_a_life_history_of_five_numbers(make_project):
    report = open_stock(make_project, ["parameters"], [PARAMETERS + "age_50_mature,9\n"])
    check_every_exhibit(report)
    assert "names no such records" in biology.specimen_summary(report)
    assert len(biology.growth_and_maturity_figure(report).figure.axes) == 1


def test_named_specimens_appear_in_the_table_and_the_figure(make_project):
    rng = np.random.default_rng(3)
    rows = ["sex,age,length,mature"]
    for sex, age in zip("FM" * 100, rng.uniform(0, 25, 200), strict=True):
        length = (300 if sex == "F" else 250) * -np.expm1(-0.12 * (age + 2)) + rng.normal(0, 5)
        rows.append(f"{sex},{age},{length},{int(age + rng.logistic(0, 1.5) > 9)}")
    report = open_stock(make_project, ["parameters", "specimens"], [PARAMETERS, "\n".join(rows)])
    check_every_exhibit(report)
    assert "The sexes differ significantly in growth." in biology.specimen_summary(report)
    table = biology.parameter_table(report).data
    assert table.loc[table["Parameter"] == "Animals", "Both"].tolist() == [200] * 3
    growth = biology.growth_and_maturity_figure(report).figure.axes[0]
    assert [len(line.get_xdata()) for line in growth.lines if line.get_marker() != "None"] == [
        100
    ] * 2


def test_the_sandbar_table_by_age_as_it_was_saved(make_project, shared_data):
    saved = (shared_data / "sandbar_ss3_life_history.csv").read_text()
    report = open_stock(make_project, ["by_age"], [saved])
    check_every_exhibit(report)
    rows = np.loadtxt(saved.splitlines()[1:], delimiter=",")
    alive = np.exp(rows[:, 1] - rows[:, 1].cumsum())
    alive[-1] /= 1 - np.exp(-rows[-1, 1])
    assert report.number("steepness/base/alpha//value") == pytest.approx(alive @ rows[:, 3] / 2)
    assert not report.output("demography").warnings
