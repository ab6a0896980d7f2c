"""Finding the model runs that an exhibit shows."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace

import pandas as pd

from shark_calc.assessment.fit_tables import lognormal_limits
from shark_calc.assessment.jobs import Needs
from shark_calc.assessment.model_fit import ModelFit, statistic_of
from shark_calc.assessment.model_spec import ModelSpec, find_model, run_spec
from shark_calc.assessment.output import Output
from shark_calc.errors import SharkCalcError
from shark_calc.exhibits.report import Report
from shark_calc.inputs.model_runs import model_runs
from shark_calc.inputs.settings import BASE

Runs = Iterable[str] | Mapping[str, str]
"""Runs as "scenario" (of `production`) or "analysis/scenario"; a mapping gives their labels.

A model's name alone stands for its base run.
"""


@dataclass(frozen=True)
class ModelRun:
    """One finished run of any model. `output` has its results, and its model's own frames."""

    address: str
    fit: ModelFit
    output: Output
    spec: ModelSpec

    @property
    def label(self) -> str:
        return self.fit.label

    @property
    def first_year(self) -> int:
        return self.fit.first_year

    @property
    def last_year(self) -> int:
        return self.fit.last_year

    @property
    def statistic(self) -> str:
        return statistic_of(self.fit)

    def has(self, name: str) -> bool:
        """Whether there is a result named `quantity/key/statistic`."""
        return any(result.name == name for result in self.output.results)


def intervals(fit: ModelFit, quantity: str, level: float) -> pd.DataFrame:
    """Each year's estimate, as `median`, and its central interval. What the fit lacks is NaN."""
    estimate = fit.trajectory.set_index("year").reindex(columns=[quantity])[quantity]
    band = pd.DataFrame({"median": estimate, "lower": float("nan"), "upper": float("nan")})
    if fit.draws is not None and quantity in fit.draws:
        by_year = fit.draws.groupby("year")[quantity]
        band["lower"], band["upper"] = (by_year.quantile((1 + s * level) / 2) for s in (-1, 1))
    elif fit.standard_errors is not None and quantity in fit.standard_errors:
        errors = fit.standard_errors.set_index("year")[quantity].reindex(estimate.index)
        band["lower"], band["upper"] = lognormal_limits(estimate, errors, level)
    return band.reset_index()


def present(frame: pd.DataFrame | None) -> pd.DataFrame:
    """A part of a fit that not every model has, for the exhibits of a model that does."""
    assert frame is not None
    return frame


def find_run(report: Report, analysis: str, scenario: str = BASE, label: str = "") -> ModelRun:
    fit = report.fit(address := f"{analysis}/{scenario}")
    output = report.assessment.output(Needs(analysis, scenario))
    fit = replace(fit, label=label) if label else fit
    return ModelRun(address, fit, output, spec_of(report, address))


def spec_of(report: Report, address: str) -> ModelSpec:
    section = address.partition("/")[0]
    return run_spec(section, model_runs(report.project)[address])


def section_runs(report: Report, analysis: str) -> list[ModelRun]:
    """Every run of a model, the base first."""
    others = (name for name in report.scenarios(analysis) if name != BASE)
    return [find_run(report, analysis, name) for name in (BASE, *others)]


def find_runs(report: Report, runs: Runs) -> list[ModelRun]:
    """The runs, without those of a model that the project does not have. No two share a label."""
    found, names = [], [runs] if isinstance(runs, str) else [*runs]
    for name in names:
        analysis, _, scenario = name.rpartition("/")
        if not analysis and find_model(name) and not report.has("production", name):
            analysis, scenario = name, BASE
        analysis = analysis or "production"
        if report.has(analysis) or not find_model(analysis):  # A mistyped name is refused.
            label = runs[name] if isinstance(runs, Mapping) else ""
            found.append(find_run(report, analysis, scenario, label))
    if not found:
        known = ", ".join(model_runs(report.project)) or "none"
        raise SharkCalcError(f"The project has none of the runs {names}. Its runs are: {known}.")
    return _told_apart(_told_apart(found, _with_model), lambda run: run.address)


def _told_apart(runs: list[ModelRun], longer: Callable[[ModelRun], str]) -> list[ModelRun]:
    counts = Counter(run.label for run in runs)
    return [
        replace(run, fit=replace(run.fit, label=longer(run))) if counts[run.label] > 1 else run
        for run in runs
    ]


def _with_model(run: ModelRun) -> str:
    return f"{run.spec.name}: {run.label}"


def biomass_scale(largest: float, unit: str) -> tuple[float, str]:
    """A divisor that keeps axis labels short, and the unit that results."""
    for divisor, word in ((1e6, "million"), (1e3, "thousand")):
        if largest >= 2 * divisor:
            return divisor, f"{word} {unit}"
    return 1.0, unit
