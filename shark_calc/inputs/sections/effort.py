"""The `effort` section: relative effort by fleet, recorded or derived from removals."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Self

from pydantic import Field, model_validator

from shark_calc.inputs.catch_checks import part_names
from shark_calc.inputs.problems import Problem
from shark_calc.inputs.ranges import Label, Range, unknown_names
from shark_calc.inputs.sections.catch import Settings as CatchSettings
from shark_calc.inputs.settings import Kind, Section, Table

if TYPE_CHECKING:
    from shark_calc.inputs.project import Project


class Extension(Section):
    to: int = Field(le=2200, description="The last year needed.")
    mean_of: Range = Field(description="The years whose mean effort fills those after the record.")


class Derivation(Section):
    reference: str = Field(description="The fleet of `table` that the others follow.")
    removals: dict[Label, Annotated[list[str], Field(min_length=1)]] = Field(
        min_length=2,
        description="For the reference and each derived fleet, its fleets or strata in the catch.",
    )
    ratio_years: Range = Field(description="The years that give the mean ratio of removals.")
    growth_years: Range = Field(description="The years in which the derived fleets developed.")
    early_fraction: float = Field(
        0.0, ge=0, description="Their effort before that, as a share of the reference's."
    )
    decimals: int | None = Field(
        None, ge=0, description="Round the ratios and the developed effort, as if by hand."
    )

    @model_validator(mode="after")
    def _reference_has_removals(self) -> Self:
        if self.reference not in self.removals:
            raise ValueError(f'"removals" lacks the reference fleet. Add "{self.reference}".')
        return self


class Settings(Section):
    table: Annotated[Table, Kind("effort")] = Field(description="Recorded effort.")
    extend: Extension | None = Field(None, description="Carry the records forward at their mean.")
    derive: Derivation | None = Field(None, description="Effort of fleets that kept no record.")

    def check(self, project: "Project") -> Iterator[Problem]:
        if not self.derive:
            return
        recorded, key = list(project.read(self.table)["fleet"].unique()), "effort.derive"
        reference = self.derive.reference
        yield from unknown_names(project, f"{key}.reference", [reference], recorded, "fleet")
        catch = project.section(CatchSettings).base
        if catch.from_effort:
            message = "effort comes from the base catch, and that catch from effort."
            yield project.problem(key, message, 'Move "from_effort" to a scenario of the catch.')
        for fleet, parts in self.derive.removals.items():
            place = f"{key}.removals.{fleet}"
            known = part_names(project, catch)
            yield from unknown_names(project, place, parts, known, "fleet or stratum")
            if fleet in recorded and fleet != reference:
                yield project.problem(place, "this fleet's effort is recorded.", "Remove one.")
