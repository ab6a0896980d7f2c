"""The `grid` section: axes of uncertainty that `shark-calc grid` crosses and pools."""

import math
from collections.abc import Iterable
from typing import TYPE_CHECKING, Annotated, Any, Self

from pydantic import Field, model_validator

from shark_calc.inputs.problems import InputError, Problem
from shark_calc.inputs.settings import Name, Section

if TYPE_CHECKING:
    from shark_calc.inputs.project import Project

MOST_RUNS = 1000  # Their pooled draws must fit in memory.


class Level(Section):
    weight: float = Field(1.0, gt=0, description="Its plausibility, relative to the axis's others.")
    change: dict[str, Any] = Field(
        {}, description="Changes to the model's run, written as a scenario would write them."
    )
    sections: dict[str, dict[str, Any]] = Field(
        {}, description="Changes to other sections, such as another table in `life_history`."
    )
    run: str | None = Field(None, description="Another run to start from, in place of the grid's.")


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

    def check(self, project: "Project") -> Iterable[Problem]:
        from shark_calc.inputs.grid_cells import grid_cells

        try:
            grid_cells(project)
        except InputError as error:
            return error.problems
        return ()
