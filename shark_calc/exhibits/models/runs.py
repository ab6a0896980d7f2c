"""Finding the model runs that an exhibit shows."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

import pandas as pd

from shark_calc.assessment.jobs import Needs
from shark_calc.assessment.model_fit import ModelFit
from shark_calc.assessment.output import Output
from shark_calc.exhibits.report import Report
from shark_calc.inputs.settings import BASE

Runs = Iterable[str] | Mapping[str, str]
"""Runs as "scenario" (of `production`) or "analysis/scenario"; a mapping gives their labels."""


@dataclass(frozen=True)
class ModelRun:
    """One finished run of any model. `output` has its results, and its model's own frames."""

    address: str
    fit: ModelFit
    output: Output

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
        """That of the results which hold its estimates."""
        return "median" if self.fit.estimator == "posterior_median" else "mode"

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
    return band.reset_index()


def present(frame: pd.DataFrame | None) -> pd.DataFrame:
    """A part of a fit that not every model has, for the exhibits of a model that does."""
    assert frame is not None
    return frame


def find_run(report: Report, analysis: str, scenario: str = BASE, label: str = "") -> ModelRun:
    fit = report.fit(address := f"{analysis}/{scenario}")
    output = report.assessment.output(Needs(analysis, scenario))
    return ModelRun(address, replace(fit, label=label) if label else fit, output)


def section_runs(report: Report, analysis: str) -> list[ModelRun]:
    """Every run of a model, the base first."""
    others = (name for name in report.scenarios(analysis) if name != BASE)
    return [find_run(report, analysis, name) for name in (BASE, *others)]


def find_runs(report: Report, runs: Runs) -> list[ModelRun]:
    """The runs, without those of an analysis that the project does not have."""
    found = []
    for name in runs:
        analysis, _, scenario = name.rpartition("/")
        if report.has(analysis or "production"):
            label = runs[name] if isinstance(runs, Mapping) else ""
            found.append(find_run(report, analysis or "production", scenario, label))
    return found


def biomass_scale(largest: float, unit: str) -> tuple[float, str]:
    """A divisor that keeps axis labels short, and the unit that results."""
    for divisor, word in ((1e6, "million"), (1e3, "thousand")):
        if largest >= 2 * divisor:
            return divisor, f"{word} {unit}"
    return 1.0, unit
