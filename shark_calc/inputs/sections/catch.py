"""The `catch` section: removals by fleet and year, and alternatives to them."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated

from pydantic import Field

from shark_calc.inputs.catch_checks import fleet_names, series_problems
from shark_calc.inputs.catch_sources import CatchSeries
from shark_calc.inputs.problems import Problem
from shark_calc.inputs.ranges import Label, Range, unknown_names
from shark_calc.inputs.settings import BASE, Kind, Scenarios, Table

if TYPE_CHECKING:
    from shark_calc.inputs.project import Project


class Settings(Scenarios[CatchSeries]):
    sectors: dict[Label, list[str]] = Field(
        {}, description="Groups of fleets for the summaries. Any other fleet stands alone."
    )
    share_years: Range | None = Field(
        None, description="The years for the sectors' mean shares and trends. By default, all."
    )
    by_region: Annotated[Table | None, Kind("landings_by_region")] = Field(
        None, description="Regional shares of the landings, for description only."
    )
    by_gear: Annotated[Table | None, Kind("landings_by_gear")] = Field(
        None, description="The gears' shares of the landings, for description only."
    )

    def check(self, project: "Project") -> Iterator[Problem]:
        seen = set()
        for name, series in self.runs.items():
            key = "catch.base" if name == BASE else f"catch.scenarios.{name}"
            problems = list(series_problems(project, key, series))
            # A scenario inherits the faults of the base, which need saying only once.
            yield from (problem for problem in problems if problem.message not in seen)
            seen |= {problem.message for problem in problems}
        grouped = [fleet for fleets in self.sectors.values() for fleet in fleets]
        known = fleet_names(project, self.base)
        yield from unknown_names(project, "catch.sectors", grouped, known, "fleet")
        for fleet in sorted({fleet for fleet in grouped if grouped.count(fleet) > 1}):
            yield project.problem("catch.sectors", f'"{fleet}" is listed twice.', "Keep one.")
