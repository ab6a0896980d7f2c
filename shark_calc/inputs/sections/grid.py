"""The `grid` section: axes of uncertainty that `shark-calc grid` crosses and pools."""

import math
from collections.abc import Iterable
from typing import Annotated, Self

from pydantic import Field, model_validator

from shark_calc.inputs.grid_cells import GridCell, Level, grid_cells
from shark_calc.inputs.problems import InputError, Problem
from shark_calc.inputs.project import Project
from shark_calc.inputs.settings import Name, Section

MOST_RUNS = 1000  # Their pooled draws must fit in memory.


class Settings(Section):
    run: str = Field(
        "production/base", description="The run that every cell changes, as model/scenario."
    )
    axes: dict[Name, Annotated[dict[Name, Level], Field(min_length=1)]] = Field(
        min_length=1, description="Each axis's levels, by name. `{}` is a level with no change."
    )

    @model_validator(mode="after")
    def _is_within_reach(self) -> Self:
        if (runs := math.prod(map(len, self.axes.values()))) > MOST_RUNS:
            raise ValueError(
                f"these axes cross to {runs:,} runs, and the limit is {MOST_RUNS:,}. "
                "Drop some levels, or turn an axis into a prior."
            )
        return self

    def cells(self, project: Project) -> list[GridCell]:
        return grid_cells(project, self.run, self.axes)

    def check(self, project: Project) -> Iterable[Problem]:
        try:
            self.cells(project)
        except InputError as error:
            return error.problems
        return ()
