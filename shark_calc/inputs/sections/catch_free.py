"""The `catch_free` section: an age-structured model of relative abundance that needs no catches."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Literal, Self

from pydantic import Field, model_validator

from shark_calc.inputs.priors import LognormalPrior, LogUniformPrior, NormalPrior, UniformPrior
from shark_calc.inputs.problems import Problem
from shark_calc.inputs.ranges import unknown_names
from shark_calc.inputs.sections.indices import index_names
from shark_calc.inputs.settings import BASE, ModelScenarios, Scenario, Section

if TYPE_CHECKING:
    from shark_calc.inputs.project import Project

Year = Annotated[int, Field(ge=1800, le=2200)]
Prior = Annotated[
    UniformPrior | LogUniformPrior | NormalPrior | LognormalPrior,
    Field(discriminator="distribution"),
]


class Period(Section):
    f: Literal["effort", "constant", "last_historic"] | None = Field(
        None,
        description="What the coefficient multiplies to give F: the fleet's effort, 1, or its F "
        "in the last historic year. By default effort, if the `effort` section has this fleet.",
    )
    prior: Prior | None = Field(
        None,
        description="The coefficient's prior. By default lognormal, centred where the fleets' "
        "F adds up to M/4 (historic, log SD 1) or M/2 (modern, log SD 1.5), for the mean M.",
    )

    @model_validator(mode="after")
    def _allows_fishing(self) -> Self:
        if self.prior and self.prior.upper is not None and self.prior.upper <= 0:
            raise ValueError('the prior allows no positive coefficient. Raise its "upper".')
        return self


class FleetSettings(Section):
    historic: Period = Field(Period(), description="Fishing before `modern_year`.")
    modern: Period = Field(Period(), description="Fishing from `modern_year`, with deviations.")

    @model_validator(mode="after")
    def _history_comes_first(self) -> Self:
        if self.historic.f == "last_historic":
            raise ValueError('"last_historic" is for the modern period. Use effort or constant.')
        return self


class RelativeBiomassSettings(Section):
    value: float = Field(gt=0, le=1.5, description="The median belief about B/B0.")
    cv: float | None = Field(
        None, gt=0, description="Its CV. Under `equal` weighting, omit it to share the indices' SD."
    )


class DecliningMortality(Section):
    at_birth: float = Field(gt=0, description="M at age 0, per year.")
    decline: float = Field(0.0, ge=0, description="M = at_birth × exp(−decline × age).")


class Deviations(Section):
    autocorrelation: float = Field(0.9, ge=0, le=1, description="From one year to the next.")
    variance: float = Field(0.04, gt=0, le=4, description="Of each year's innovation in ln F.")


class CatchFreeSettings(Scenario):
    first_year: Year = Field(description="The stock is unfished at the start of this year.")
    modern_year: Year | None = Field(
        None, description="F has yearly deviations from this year. By default, the first index's."
    )
    last_year: Year | None = Field(None, description="By default, that of the last index value.")
    fleets: dict[str, FleetSettings] = Field(
        {},
        description="The fleets, each of which has a curve in the `selectivity` section. "
        "By default those of the `effort` section or, without one, all that have a curve.",
    )
    use_effort: bool = Field(
        True, description="If false, each fleet's F is a constant in each period, with deviations."
    )
    deviations: Deviations = Field(Deviations(), description="Of ln F, in the modern period.")
    series: list[str] | None = Field(
        None, min_length=1, description="The indices to fit. By default, all."
    )
    series_in_weight: list[str] = Field([], description="Those that measure weight, not numbers.")
    index_timing: float = Field(
        0.5, ge=0, le=1, description="The share of the year that has passed when indices are taken."
    )
    weighting: Literal["additive", "scaled", "stated", "equal"] = Field(
        "additive",
        description="An index's log variance: ln(1 + CV²) plus an estimate for the series, "
        "ln(1 + CV²) times such an estimate, ln(1 + CV²) alone, or one estimate for all values.",
    )
    relative_biomass: dict[Year, RelativeBiomassSettings] = Field(
        {}, description="Beliefs about total biomass over unfished, at the start of these years."
    )
    pup_survival: Prior | None = Field(
        None,
        description="The prior of survival to age 1 at low density. By default lognormal with the "
        "life history's value as its median and a CV of 0.3.",
    )
    natural_mortality: DecliningMortality | None = Field(
        None, description="Replaces the life history's M from age 1."
    )
    maturity_lag: float = Field(0.0, ge=0, description="Years from maturity to the first litter.")
    spawning_time: float = Field(
        0.5, ge=0, le=1, description="The share of the year that has passed at pupping."
    )
    dominant_fleet: str | None = Field(
        None,
        description="Report the best mode in which this fleet has the highest F of the last "
        "year, to match an earlier assessment. By default, the best mode of all.",
    )
    projection_years: int = Field(30, ge=1, le=500, description="Years projected without fishing.")

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        years = [year for year in (self.first_year, self.modern_year, self.last_year) if year]
        if years != sorted(years):
            raise ValueError(
                'the years are out of order. Put "first_year" first, "last_year" last.'
            )
        if prior := self.pup_survival:
            upper = 1 if prior.upper is None else prior.upper
            if (prior.lower or 0) >= 1 or upper <= 0:
                raise ValueError('the bounds of "pup_survival" are no survival. Use 0 to 1.')
        for year, belief in self.relative_biomass.items():
            if belief.cv is None and self.weighting != "equal":
                raise ValueError(f'the relative biomass of {year} has no "cv". Give one.')
        return self


class Mcmc(Section):
    runs: list[str] = Field(
        [BASE], description="The runs to sample. The others use the normal approximation."
    )
    chains: int = Field(4, ge=2, le=16, description="The number of chains.")
    draws: int = Field(1000, ge=50, le=20_000, description="Draws kept from each chain.")
    warmup: int = Field(300, ge=50, le=20_000, description="Tuning steps of each chain.")


class Settings(ModelScenarios[CatchFreeSettings]):
    profiles: list[str] = Field([BASE], description="The runs that get likelihood profiles.")
    mcmc: Mcmc = Field(Mcmc(), description="Sampling of the posterior.")

    def check(self, project: "Project") -> Iterator[Problem]:
        for key, names in (("profiles", self.profiles), ("mcmc.runs", self.mcmc.runs)):
            yield from unknown_names(project, f"catch_free.{key}", names, self.runs, "run")
        for needed in ("indices", "life_history", "selectivity"):
            if needed not in project.sections:
                yield project.problem("catch_free", f'it needs the "{needed}" section.', "Add it.")
        known, seen = index_names(project), set[str]()
        if not known:
            return
        for name, run in self.runs.items():
            place = "catch_free." + (BASE if name == BASE else f"scenarios.{name}")
            for key in ("series", "series_in_weight"):
                # A scenario inherits the faults of the base, which need saying only once.
                names = [series for series in getattr(run, key) or () if series not in seen]
                seen.update(names)
                yield from unknown_names(project, f"{place}.{key}", names, known, "index")
