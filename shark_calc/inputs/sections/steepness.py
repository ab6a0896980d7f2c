"""Alpha and steepness, and how far each vital rate is from the limit of replacement."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from pydantic import Field, PositiveFloat

from shark_calc.inputs.problems import Problem, suggest
from shark_calc.inputs.sections import life_history, mortality
from shark_calc.inputs.settings import Scenario, Scenarios

if TYPE_CHECKING:
    from shark_calc.inputs.project import Project


class SteepnessSettings(Scenario):
    stock: str | None = Field(
        None, description="One of mortality.other_stocks, in place of the assessed stock."
    )
    estimators: list[mortality.Estimator] = Field(
        [],
        description="For another stock: its mortality is the mean of these; by default of all.",
    )
    litter_sizes: list[PositiveFloat] = Field(
        [], description="Solve for each of these; by default the life history's."
    )
    reproductive_cycle: PositiveFloat | None = Field(
        None, description="Years between litters; by default the life history's."
    )
    spawning_time: float = Field(0, ge=0, le=1, description="The share of a year gone at pupping.")
    maturity_lag: float = Field(0, ge=0, description="Years from maturity to the first litter.")
    plus_group: bool = Field(True, description="If false, none outlives the maximum age.")


class Settings(Scenarios[SteepnessSettings]):
    def check(self, project: "Project") -> Iterator[Problem]:
        life = project.section(life_history.Settings)
        if any(run.reproductive_cycle and not run.stock for run in self.runs.values()):
            yield from life.cycle_problems(project, "steepness")
        for name, run in self.runs.items():
            for message, remedy in _faults(run, project):
                yield project.problem("steepness", f'run "{name}" {message}', remedy)


def _faults(run: SteepnessSettings, project: "Project") -> Iterator[tuple[str, str]]:
    if len(set(run.litter_sizes)) < len(run.litter_sizes):
        yield "repeats a litter size.", "Give each one once."
    if run.stock is None:
        if run.estimators:
            yield "names estimators but no other stock.", "Remove them, or add a stock."
        return
    stocks = project.section(mortality.Settings).other_stocks
    if run.stock not in stocks:
        yield (
            f'names "{run.stock}", which mortality.other_stocks lacks.',
            suggest(run.stock, stocks),
        )
    if not run.litter_sizes or run.reproductive_cycle is None:
        yield "gives its stock no fecundity.", "Add litter_sizes and reproductive_cycle."
