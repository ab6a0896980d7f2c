"""Naming the runs and quantities that an exhibit shows."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, cast

import pandas as pd

from shark_calc.assessment.output import Output
from shark_calc.exhibits.report import Report
from shark_calc.inputs.settings import BASE, Scenarios

Runs = Iterable[str] | Mapping[str, str]
"""Runs as "scenario" (of `production`) or "analysis/scenario"; a mapping gives their labels."""


def plain_label(quantity: str, measure: str = "B") -> str:
    """A column of the `status` frame in words. `measure` is "B", or "SSB" for spawning biomass."""
    return {
        "depletion": f"{measure}/{measure}0" if measure != "B" else "B/K",
        "stock_ratio": f"{measure}/{measure}msy",
        "f_ratio": "F/Fmsy",
    }.get(quantity, quantity)


def axis_label(quantity: str, measure: str = "B") -> str:
    """`plain_label`, set as mathematics."""
    words = plain_label(quantity, measure)
    return "$" + words.replace("msy", r"_\mathrm{MSY}").replace("0", "_0") + "$"


@dataclass(frozen=True)
class Run:
    """One finished run of any model."""

    address: str
    label: str
    output: Output

    @property
    def first_year(self) -> int:
        return int(self.output.frames["trajectory"]["year"].min())

    @property
    def last_year(self) -> int:
        return int(self.output.frames["trajectory"]["year"].max())

    def has(self, name: str) -> bool:
        """Whether there is a result named `quantity/key/statistic`."""
        return any(result.name == name for result in self.output.results)

    def intervals(self, quantity: str, level: float) -> pd.DataFrame:
        """Each year's median and central interval."""
        by_year = self.output.frames["status"].groupby("year")[quantity]
        bounds = {"lower": (1 - level) / 2, "upper": (1 + level) / 2}
        median = self.output.frames["trajectory"].set_index("year")[quantity]
        return pd.DataFrame(
            {"median": median, **{name: by_year.quantile(p) for name, p in bounds.items()}}
        ).reset_index()


def section_runs(report: Report, analysis: str) -> dict[str, Any]:
    """The validated settings of each run of a section, the base first."""
    report.output(analysis)  # Raises, with the remedy, if there is no such section.
    return cast("Scenarios[Any]", report.project.sections[analysis]).runs


def find_run(report: Report, analysis: str, scenario: str = BASE, label: str = "") -> Run:
    output = report.output(analysis, scenario)
    section = report.project.sections[analysis]
    if not label and isinstance(section, Scenarios):
        label = section.runs[scenario].label
    return Run(f"{analysis}/{scenario}", label, output)


def find_runs(report: Report, runs: Runs) -> list[Run]:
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
