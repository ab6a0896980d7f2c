"""A script that reads a figure's `data` finds the released columns, and the same kind of rows."""

import re
from importlib import import_module
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml

from shark_calc import Report
from shark_calc.exhibits import age_structured, fisheries, review

HERE = Path(__file__).parent
RELEASED = yaml.safe_load((HERE / "figure-columns.yml").read_text("utf-8"))
# The dusky book has no measured fish.
OF_MEASURED_FISH = re.compile(r"fisheries\.(mean_size|length|age|position|selectivity_fit)_figure")
SECTIONS = """
size: {samples: {bay: {table: {file: fish.csv, source: test}, maturity_length: 90}}}
selectivity: {curves: {net: {sample: bay}, rod: {a50: 1, b: 1}}}
"""


@pytest.fixture
def measured(make_project):
    """Fish from both sides of the date line, some of them aged."""
    age = np.repeat(np.arange(10), [10, 45, 60, 42, 28, 18, 12, 8, 5, 3])
    fish = pd.DataFrame({"year": 2000 + np.arange(len(age)) % 3, "length": 55 + 10 * age})
    fish = fish.assign(age=np.where(fish["year"] > 2000, age, np.nan), lat=-17)
    fish = fish.assign(lon=np.where(age > 2, 179, -179.5), region=np.where(age > 1, "out", "in"))
    return Report.open(make_project(SECTIONS, {"fish.csv": fish.to_csv(index=False)}))


def test_every_figure_of_the_released_chapters_is_listed():
    text = "".join(f.read_text("utf-8") for f in HERE.glob("0.1.0/small/chapters/**/*.qmd"))
    assert set(re.findall(r"\w+\.\w+_figure", text)) == {call.split("(")[0] for call in RELEASED}


@pytest.mark.parametrize("call", RELEASED)
def test_the_released_columns_come_first_and_are_filled_as_they_were(call, request):
    report = request.getfixturevalue("measured" if OF_MEASURED_FISH.match(call) else "dusky")
    topic = call.split(".")[0]
    data = eval(call, {"report": report, topic: import_module(f"shark_calc.exhibits.{topic}")}).data
    released = RELEASED[call].split(", ")
    columns = [name + "?" * column.hasnans for name, column in data.items()]
    assert columns[: len(released)] == released


def test_the_kobe_plots_rows_are_the_path_and_no_draws(dusky):
    path = dusky.output("production").frames["trajectory"]
    data = review.kobe_figure(dusky, ["production/base"]).data
    assert list(data["f_ratio"]) == list(path["f_ratio"])


def test_the_yield_figures_rows_are_the_curve_and_no_marked_points(dusky):
    curve = dusky.output("age_structured").frames["yield"]
    assert list(age_structured.yield_figure(dusky).data["catch"]) == list(curve["catch"])


def test_each_fish_is_counted_once_and_keeps_its_longitude(measured):
    for figure in (fisheries.length_figure, fisheries.age_figure, fisheries.position_figure):
        assert figure(measured).data["count"].sum() == pytest.approx(231)
    assert set(fisheries.position_figure(measured).data["longitude"]) == {179, -179.5}
