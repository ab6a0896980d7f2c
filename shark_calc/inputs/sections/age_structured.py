"""The `age_structured` section: the two-sex model with catches."""

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Literal, Self

from pydantic import Discriminator, Field, PositiveFloat, Tag, model_validator

from shark_calc.inputs.catch_checks import fleet_names
from shark_calc.inputs.priors import PriorSettings
from shark_calc.inputs.problems import Problem
from shark_calc.inputs.production_stock import ParameterPrior
from shark_calc.inputs.ranges import unknown_names
from shark_calc.inputs.sections import catch, selectivity
from shark_calc.inputs.sections.catch_free import DecliningMortality
from shark_calc.inputs.settings import BASE, ModelScenarios, Name, Scenario, Section

if TYPE_CHECKING:
    from shark_calc.inputs.project import Project

_COUNTED = re.compile(r"fish|shark|number|individual|animal|^(thousands?|1000s|n)$", re.IGNORECASE)
_WEIGHED = re.compile(r"(?<![a-z])(m?t|kg|lbs?|(ton|tonne|pound|kilo(gram)?)s?)\b", re.IGNORECASE)
Level = Annotated[
    Annotated[PositiveFloat, Tag("number")] | Annotated[PriorSettings, Tag("prior")],
    Discriminator(lambda written: "number" if isinstance(written, int | float | str) else "prior"),
]


class AgeStructuredPriors(Section):
    virgin_biomass: PriorSettings | None = Field(
        None, description="By default log-uniform, from 1 to 1000 times the largest catch."
    )
    pup_survival: ParameterPrior | None = Field(
        None,
        description="Survival to age 1 at low density. By default lognormal, with the life "
        "history's value as median and a CV of 0.3. Cut to values that let the stock persist.",
    )


class AgeStructuredLikelihood(Section):
    weighting: Literal["integrated", "scaled_cv", "profiled_cv", "input_cv", "common_variance"] = (
        Field("integrated", description="How the variance of each index value is set.")
    )
    catchability: Literal["weighted", "unweighted"] = Field(
        "weighted", description="Whether ln q is a precision-weighted or a plain mean."
    )


class Msy(Section):
    year: int | None = Field(
        None, description="The year whose mix of fleets is kept. By default, the last with a catch."
    )
    stated_rate: float | None = Field(
        None, gt=0, lt=1, description="An exploitation rate whose equilibrium is also reported."
    )


class AgeStructuredSettings(Scenario):
    catch: Name = Field(BASE, description="Which scenario of the `catch` section to use.")
    catch_multiplier: float = Field(1.0, gt=0, description="Scales every recorded catch.")
    catch_in: Literal["weight", "numbers"] | None = Field(
        None, description='By default weight, unless the unit is a count, such as "fish".'
    )
    whole_kg_per_unit: float | None = Field(
        None,
        gt=0,
        description="Whole kg in one unit of catch. With it, biomass, MSY, priors and historical "
        "catches are in whole kg, and fish are counted; without it, all is in the stock's unit.",
    )
    fleets_in_numbers: dict[str, PositiveFloat] = Field(
        {},
        description="For a fleet whose fish were counted, the whole kg a fish at which the `catch` "
        "section converts them. The model then removes the number that was counted.",
    )
    first_year: int | None = Field(
        None, ge=1800, description="The last year that opens unfished. By default, the first catch."
    )
    historical_catch: dict[str, Level] = Field(
        {},
        description="By fleet, its catch in the year before its records begin, as a number or a "
        "prior. The catch rises to it in a straight line from 0 in `first_year`.",
    )
    series: list[str] | None = Field(
        None, min_length=1, description="The indices to fit. By default, all."
    )
    series_in_weight: list[str] = Field(
        [], description="The indices that measure weight. The others count fish."
    )
    pup_selectivity: dict[str, Annotated[float, Field(ge=0, le=1)]] = Field(
        {}, description="By curve of the `selectivity` section, a value that replaces its age 0."
    )
    natural_mortality: DecliningMortality | None = Field(
        None, description="Replaces the life history's M from age 1."
    )
    reproductive_cycle: float | None = Field(
        None, gt=0, description="Replaces the life history's years between litters."
    )
    maturity_lag: float = Field(0.0, ge=0, description="Years from maturity to the first litter.")
    pups_in_biomass: bool = Field(False, description="Whether biomass includes the year's pups.")
    priors: AgeStructuredPriors = Field(
        AgeStructuredPriors(), description="The priors of the two main parameters."
    )
    likelihood: AgeStructuredLikelihood = Field(
        AgeStructuredLikelihood(), description="How the indices are fitted."
    )
    estimate: Literal["posterior", "mode"] = Field(
        "posterior", description="`mode` skips sampling, and takes intervals from the curvature."
    )
    monte_carlo_error: float = Field(
        0.015,
        ge=0.002,
        le=0.1,
        description="Draw until the error of a posterior mean is this share of the posterior SD.",
    )
    msy: Msy = Field(Msy(), description="How MSY is calculated.")
    projection_years: int = Field(
        30, ge=1, le=200, description="How long to project the stock without fishing."
    )

    def counts_catch(self, unit: str) -> bool:
        """Whether a catch in this unit is in numbers."""
        if self.catch_in is None:
            counted = _COUNTED.search(unit) and not _WEIGHED.search(unit)
            return self.whole_kg_per_unit is None and bool(counted)
        return self.catch_in == "numbers"

    @model_validator(mode="after")
    def _keys_agree(self) -> Self:
        if self.catch_in == "numbers" and self.whole_kg_per_unit:
            raise ValueError('a catch in numbers has no weight. Remove "whole_kg_per_unit".')
        if self.fleets_in_numbers and not self.whole_kg_per_unit:
            raise ValueError(
                '"fleets_in_numbers" needs the other fleets\' catch in kg. '
                'Add "whole_kg_per_unit" (1000 for tonnes of whole fish).'
            )
        return self


class Settings(ModelScenarios[AgeStructuredSettings]):
    def check(self, project: "Project") -> Iterator[Problem]:
        if lacking := [
            s for s in ("catch", "indices", "life_history") if s not in project.sections
        ]:
            for name in lacking:
                yield project.problem(
                    "age_structured", f'it needs the "{name}" section.', "Add it."
                )
            return
        seen = set()
        for name, run in self.runs.items():
            key = "age_structured." + (BASE if name == BASE else f"scenarios.{name}")
            for problem in _unknown(project, key, run):
                # A scenario inherits the faults of the base, which need saying only once.
                if problem.message not in seen:
                    seen.add(problem.message)
                    yield problem


def _unknown(project: "Project", key: str, run: AgeStructuredSettings) -> Iterator[Problem]:
    catches, curves = project.section(catch.Settings).runs, project.find(selectivity.Settings)
    yield from unknown_names(project, f"{key}.catch", [run.catch], catches, "catch scenario")
    if series := catches.get(run.catch):
        fleets = series.fleets or fleet_names(project, series)
        for name in ("historical_catch", "fleets_in_numbers"):
            yield from unknown_names(project, f"{key}.{name}", getattr(run, name), fleets, "fleet")
    place, known = f"{key}.pup_selectivity", curves.curves if curves else ()
    yield from unknown_names(project, place, run.pup_selectivity, known, "selectivity curve")
