"""The ways to state a catch series: a table, overlapping reports, or a reconstruction."""

from typing import Annotated, Self

from pydantic import Field, PositiveFloat, model_validator

from shark_calc.inputs.ranges import Label, Range
from shark_calc.inputs.settings import Kind, Scenario, Section, Table

ONLY_FLEET = "total"


class Discards(Section):
    of: str = Field(description="The fleet or stratum whose landings the discards follow.")
    rate: float = Field(gt=0, description="Dead discards per unit of those landings.")
    first_year: int = Field(0, description="The first year with discards. By default, all years.")


class FromEffort(Section):
    fleets: dict[str, str] = Field(
        min_length=1, description="For each fleet of the catch, the effort series that it follows."
    )
    trusted_years: Range = Field(description="The years that give the mean catch per effort.")
    closed_from: int | None = Field(
        None, description="The first year of a closure that the effort series does not reflect."
    )
    closed_fraction: float = Field(
        0.0, ge=0, description="Catch during the closure, as a share of the year before it."
    )


class CatchSeries(Scenario):
    table: Annotated[Table | None, Kind("catch")] = Field(None, description="Catch by year.")
    unit_factors: dict[str, PositiveFloat] = Field(
        {}, description="For each other unit in `table`, how many of the stock's unit it is."
    )
    reports: Annotated[Table | None, Kind("catch_reports")] = Field(
        None, description="In place of `table`: overlapping reports, of which the largest stands."
    )
    mean_weights: dict[str, PositiveFloat] = Field(
        {},
        description="For each program that reports numbers, a fish's weight in the stock's unit.",
    )
    discards: dict[Label, Discards] = Field(
        {}, description="Further fleets, each a fixed proportion of some landings."
    )
    from_effort: FromEffort | None = Field(
        None, description="Replace the catch by effort times a mean catch per effort."
    )
    fleets: list[str] | None = Field(
        None, min_length=1, description="The fleets to keep. By default, all."
    )

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if (self.table is None) == (self.reports is None):
            raise ValueError('the catch needs one source. Give either "table" or "reports".')
        if self.table:
            self.table.keep_fleets(self.fleets or ())
        return self
