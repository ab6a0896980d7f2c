"""The `rebuilding` section: rebuilding times, allowable fishing and the Kobe II matrix."""

from typing import Annotated

from pydantic import Field

from shark_calc.inputs.model_runs import Review
from shark_calc.inputs.ranges import Multiples


class Settings(Review):
    probability: float = Field(
        0.5, ge=0.05, le=0.95, description="Rebuilt means at or above Bmsy with this probability."
    )
    generation_time: float | None = Field(
        None,
        gt=0,
        le=200,
        description="Years added for the deadline. By default the life table's, or 10 without one.",
    )
    most_years: int = Field(500, ge=1, le=2000, description="How far ahead to look.")
    catch_multiples: Multiples = Field(
        [0, 0.25, 0.5, 0.75, 1, 1.25],
        min_length=1,
        description="Rows of the Kobe II matrix, as multiples of the last year's catch.",
    )
    f_multiples: Multiples = Field(
        [0, 0.25, 0.5, 0.75, 1],
        min_length=1,
        description="Its rows for a model without catches, as multiples of Fmsy.",
    )
    horizons: list[Annotated[int, Field(ge=1, le=500)]] = Field(
        [1, 2, 3, 5, 10, 20, 30], min_length=1, description="Its columns, in years ahead."
    )
