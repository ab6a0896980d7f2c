"""`shark-calc grid` on a simulated stock."""

import os
import shutil
import socket
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from shark_calc import Report
from shark_calc.assessment.dask_workers import with_same_code
from shark_calc.assessment.fit_tables import draws_frame
from shark_calc.assessment.grid.plan import plan_grid
from shark_calc.assessment.grid.pooling import RunStatus, pooled_status, shared_years
from shark_calc.assessment.grid.run import run_grid
from shark_calc.assessment.workers import InProcess
from shark_calc.errors import AnalysisError
from shark_calc.inputs.project import validate_project

QUICK = "sampler: {monte_carlo_error: 0.05}"
AXES = """\
grid:
  axes:
    r:
      stated: {weight: 3}
      low: {change: {priors: {r: {mean: 0.05}}}}
    indices:
      both: {}
      survey: {change: {series: [survey]}}
"""


@pytest.fixture
def with_grid(simulated_stock):
    return lambda axes=AXES, **more: simulated_stock(base=QUICK, sections=axes, **more)


def table(directory, name):
    return pd.read_csv(directory / "_results" / "grid" / f"{name}.csv")


def take_results(directory):
    """The written tables. They and the cache are removed, for a fresh start."""
    written = {path.name: path.read_bytes() for path in (directory / "_results/grid").iterdir()}
    shutil.rmtree(directory / "_results")
    return written


def test_pooling_worked_out():
    def run(weight, years, ratios):
        paths = np.tile(ratios, (len(years), 1)).T
        draws = draws_frame(
            years, {"depletion": paths / 2, "stock_ratio": paths, "f_ratio": 1 / paths}
        )
        return RunStatus.of(SimpleNamespace(draws=draws), weight)

    runs = [run(3, [1, 2], [0.5, 2.0]), run(1, [2, 3], [0.8, 0.8, 0.8, 4.0])]
    assert shared_years(runs) == [2]
    pooled = pooled_status(runs, 2)
    assert pooled["p_below_bmsy"] == pooled["p_both"] == pytest.approx(3 / 4 / 2 + 1 / 4 * 3 / 4)
    assert [pooled[f"stock_ratio_{x}"] for x in ("lower", "median", "upper")] == [0.5, 0.8, 2.0]
    with pytest.raises(AnalysisError, match="no year in common"):
        shared_years([*runs, run(1, [3], [1.0])])


def test_cells_equal_the_same_runs_made_as_scenarios(with_grid, cli):
    scenario = "  scenarios:\n    twin: {priors: {r: {mean: 0.05}}, series: [survey]}\n"
    directory = with_grid(scenario + AXES)
    status = Report.open(directory).output("production", "twin").frames["status"]
    code, printed = cli("grid", directory)
    assert (code, "4 runs pooled, 2 of them new" in printed) == (0, True), printed
    runs = table(directory, "runs")
    assert runs["weight"].tolist() == [0.375, 0.375, 0.125, 0.125]
    twin = status.loc[status["year"] == 2021, "f_ratio"]
    assert runs["f_ratio_median"].iloc[-1] == pytest.approx(twin.median(), rel=0.01)
    pooled = table(directory, "status").iloc[-1]
    assert pooled["p_below_bmsy"] == pytest.approx(runs["weight"] @ runs["p_below_bmsy"], abs=1e-5)
    by_level = table(directory, "levels").set_index("level")["f_ratio_median"]
    assert by_level["low"] > pooled["f_ratio_median"] > by_level["stated"]


def test_a_level_may_change_another_section_and_shared_work_is_planned_once(with_grid):
    axis = (
        "    catch:\n      a: {}\n      b: {sections: {catch: {base: {table: {file: kg.csv}}}}}\n"
    )
    directory = with_grid(AXES + axis)
    catch = pd.read_csv(directory / "catch.csv")
    catch.assign(catch=catch["catch"] * 2).to_csv(directory / "kg.csv", index=False)
    project = validate_project(directory)
    jobs, runs = plan_grid(project.sections["grid"].cells(project))
    planned = [name.analysis for name in jobs]
    assert [planned.count(x) for x in ("production", "catch", "indices")] == [8, 2, 1]
    files = [jobs[jobs[run].arguments["catch"]].tables[0].file for run in runs]
    assert files == ["catch.csv", "kg.csv"] * 4


def test_an_interrupted_grid_resumes(with_grid, cli):
    class Interrupted(InProcess):
        models = 0

        def submit(self, fn, /, *args):
            self.models += "production" in args[0]
            if self.models == 4:
                raise KeyboardInterrupt
            return super().submit(fn, *args)

    directory = with_grid()
    with pytest.raises(KeyboardInterrupt):
        run_grid(validate_project(directory), [Interrupted()])
    assert "4 runs pooled, 1 of them new" in cli("grid", directory)[1]


def test_a_failed_run_is_reported_and_the_others_are_pooled(with_grid, cli):
    small = "      small: {change: {priors: {K: {distribution: uniform, lower: 1, upper: 50}}}}\n"
    directory = with_grid("grid:\n  axes:\n    K:\n      any: {weight: 4}\n" + small)
    code, printed = cli("grid", directory)
    assert code == 1
    assert "K=small failed. The stock does not survive" in printed
    assert "lacks their 20% of the weight" in printed
    assert table(directory, "runs")["outcome"].tolist() == ["passed", "failed"]
    assert set(table(directory, "status")["failed_weight"]) == {0.2}


def test_an_unexpected_error_is_reported_with_the_runs_that_it_stops(with_grid):
    class Faulty(InProcess):
        def submit(self, fn, /, *args):
            return super().submit(divmod, 1, 0)

    runs = run_grid(validate_project(with_grid()), [Faulty()]).tables["runs"]
    assert len(runs) == 4
    assert runs["message"].str.contains("needs catch, which failed.*ZeroDivisionError").all()


@pytest.mark.parametrize(
    ("axis", "words"),
    [
        ("{a: {change: {bmsy_over: 0.6}}}", 'line 17, key "grid.axes.x.a.change.bmsy_over"'),
        ("{a: {change: {series: [logbook]}}}", 'an earlier axis also changes "series"'),
        ("{a: {sections: {indice: {}}}}", 'Did you mean "indices"'),
        ("{a: {sections: {indices: {table: {file: gone.csv}}}}}", "gone.csv"),
        ("{a: {run: production/bass}}", 'Did you mean "production/base"'),
        ("{a: {weight: 0}}", 'key "grid.axes.x.a.weight"'),
        (str({f"n{n}": {} for n in range(251)}), "1,004 runs"),
    ],
    ids=["key", "clash", "section", "file", "run", "weight", "size"],
)
def test_a_bad_level_is_refused_before_any_run(with_grid, cli, axis, words):
    code, printed = cli("validate", with_grid(f"{AXES}    x: {axis}\n"))
    assert (code, words in printed) == (2, True), printed


def test_a_project_without_axes_is_told_to_add_them(simulated_stock, cli):
    code, printed = cli("grid", simulated_stock())
    assert (code, 'key "grid"' in printed) == (2, True), printed


def test_two_processes_give_the_bytes_that_one_does(with_grid, cli):
    directory = with_grid()
    assert cli("grid", directory, "--workers", 1)[0] == 0
    alone = take_results(directory)
    assert cli("grid", directory, "--workers", 2)[0] == 0
    assert take_results(directory) == alone


def test_a_dask_cluster_that_loses_a_worker_gives_the_same_bytes(with_grid, cli, tmp_path):
    distributed = pytest.importorskip("distributed", reason="the dask extra is not installed")
    marker = tmp_path / "lost"

    class DiesOnce(distributed.WorkerPlugin):
        """The first worker to start its third job ends its own process."""

        started = 0

        def transition(self, key, start, finish, **_):
            self.started += finish == "executing"
            if self.started == 3 and not marker.exists():
                marker.touch()
                os._exit(1)

    directory = with_grid()
    cli("grid", directory)
    alone = take_results(directory)
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with distributed.LocalCluster(n_workers=2, **options) as cluster:
        with distributed.Client(cluster) as client:
            client.register_plugin(DiesOnce())
        code, printed = cli("grid", directory, "--scheduler", cluster.scheduler_address)
    assert (code, marker.exists()) == (0, True), printed
    assert take_results(directory) == alone


def test_a_scheduler_that_does_not_answer_is_named(with_grid, cli, monkeypatch):
    pytest.importorskip("distributed", reason="the dask extra is not installed")
    monkeypatch.setattr("shark_calc.assessment.dask_workers.CONNECT_SECONDS", 0.2)
    with socket.socket() as reserved:  # Bound but not listening, so that nothing else is there.
        reserved.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        code, printed = cli("grid", with_grid(), "--scheduler", address)
    assert (code, f"No Dask scheduler answers at {address}" in printed) == (1, True), printed


def test_a_worker_with_other_code_is_refused():
    with pytest.raises(AnalysisError, match="another version"):
        with_same_code("shark_calc.assessment.analyses.production.fit", "another hash", print)


def test_run_prunes_nothing_that_the_grid_needs_and_the_grid_prunes_its_own(with_grid, cli, edit):
    directory = with_grid("grid:\n  axes:\n    x: {a: {}, b: {change: {series: [survey]}}}\n")
    cli("run", directory)
    assert "2 runs pooled, 1 of them new" in cli("grid", directory)[1]
    entries = set((directory / "_results/cache/grid").iterdir())
    edit(directory / "assessment.yml", "mean: 0.15", "mean: 0.2")
    cli("run", directory)
    edit(directory / "assessment.yml", "mean: 0.2", "mean: 0.15")
    assert "2 runs pooled, 0 of them new" in cli("grid", directory)[1]
    edit(directory / "assessment.yml", ", b: {change: {series: [survey]}}", "")
    assert "1 runs pooled, 0 of them new" in cli("grid", directory)[1]
    assert len(entries - set((directory / "_results/cache/grid").iterdir())) == 1
