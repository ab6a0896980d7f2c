"""The Monte Carlo life table."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated

from pydantic import AfterValidator, Field, PositiveFloat, PositiveInt

from shark_calc.inputs.problems import Problem
from shark_calc.inputs.sections import life_history, mortality
from shark_calc.inputs.settings import Scenario, Scenarios, Section

if TYPE_CHECKING:
    from shark_calc.inputs.project import Project


def _rising(pair: tuple[float, float]) -> tuple[float, float]:
    if pair[0] > pair[1]:
        raise ValueError("the first value is above the second. Write the smaller one first.")
    return pair


Years = Annotated[float, Field(ge=2, le=650)]


class SurvivalRange(Section):
    """Survival at each age is likeliest at its lower bound and least likely at its upper one."""

    likeliest: list[mortality.Estimator] = Field(
        min_length=1,
        description="The lowest survival of these estimators is the lower bound; the highest of "
        "all estimators is the upper one.",
    )
    decimals: int | None = Field(None, ge=2, description="Round both bounds to so many decimals.")


class DemographySettings(Scenario):
    draws: int = Field(40_000, ge=1000, le=500_000, description="The number of life tables.")
    lifespan: Annotated[tuple[Years, Years], AfterValidator(_rising)] | None = Field(
        None,
        description="The likeliest and the greatest lifespan; by default the maximum age and 1.3 "
        "times that.",
    )
    mortality_cv: float = Field(
        0.2, ge=0, le=1, description="The CV of a factor on natural mortality at all ages."
    )
    survival_range: SurvivalRange | None = Field(
        None, description="Draw survival between estimators, not about the life history's."
    )
    litter_sd: float | None = Field(
        None, ge=0, description="The SD of mean litter size; by default a tenth of the mean."
    )
    litter_range: Annotated[tuple[PositiveFloat, PositiveFloat], AfterValidator(_rising)] | None = (
        Field(None, description="The smallest and the largest litter that is drawn.")
    )
    reproductive_cycles: list[PositiveFloat] = Field(
        [], description="Equally likely years between litters; by default the life history's."
    )
    first_breeding_age: PositiveInt = Field(1, description="No female gives birth when younger.")
    adult_ages: list[PositiveInt] = Field(
        [],
        description="Equally likely ages from which survival counts toward the adult elasticity; "
        "by default that at 50% maturity.",
    )
    apply_ogive: bool = Field(
        True, description="If false, all females breed from the first breeding age."
    )
    independent_ages: bool = Field(
        False, description="Draw each age's rates on their own, which narrows every interval."
    )
    mothers_last_year: bool = Field(
        True, description="If false, a mother need not survive the year before she gives birth."
    )
    elasticity_extra_year: bool = Field(
        False, description="Divide the elasticities by the generation time plus one year."
    )
    pup_survival_twice: bool = Field(
        False, description="Take alpha as R0 times pup survival, which R0 already includes."
    )


class Settings(Scenarios[DemographySettings]):
    def check(self, project: "Project") -> Iterator[Problem]:
        life = project.section(life_history.Settings)
        if any(run.reproductive_cycles for run in self.runs.values()):
            yield from life.cycle_problems(project, "demography")
        if any(run.survival_range for run in self.runs.values()):
            project.section(mortality.Settings)
        for name, run in self.runs.items():
            if not run.apply_ogive and run.first_breeding_age == 1:
                yield project.problem(
                    "demography",
                    f'without the ogive, run "{name}" lets all females breed from age 1.',
                    "Set its first_breeding_age.",
                )
