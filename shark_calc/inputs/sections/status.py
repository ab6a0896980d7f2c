"""The `status` section: the thresholds for overfished and overfishing."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Annotated, Literal

from pydantic import Field

from shark_calc.inputs.model_runs import Review
from shark_calc.inputs.problems import Problem

if TYPE_CHECKING:
    from shark_calc.inputs.project import Project


class Settings(Review):
    minimum_stock_size: Annotated[float, Field(gt=0, le=1)] | Literal["one_minus_m"] = Field(
        0.5,
        description="Overfished below this share of Bmsy. `one_minus_m` is 1 - M, at least 0.5.",
    )
    natural_mortality: float | None = Field(
        None,
        gt=0,
        description="The M of `one_minus_m`. By default, the life history's mean from age 1.",
    )
    f_limit: float = Field(1.0, gt=0, description="Overfishing above this multiple of Fmsy.")
    f_years: int = Field(1, ge=1, description="F is averaged over this many last years.")

    @property
    def needs_life_history(self) -> bool:
        return self.minimum_stock_size == "one_minus_m" and self.natural_mortality is None

    def check(self, project: "Project") -> Iterable[Problem]:
        yield from super().check(project)
        if self.needs_life_history and "life_history" not in project.sections:
            remedy = 'Give "natural_mortality" here, or add the "life_history" section.'
            yield project.problem("status.minimum_stock_size", "M is not known.", remedy)
