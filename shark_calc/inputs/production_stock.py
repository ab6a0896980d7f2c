"""The settings that all production models share: their data, priors and production curve."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Literal, Self

from pydantic import Field, model_validator

from shark_calc.inputs.priors import (
    InverseGammaPrior,
    LognormalPrior,
    LogUniformPrior,
    NormalPrior,
    UniformPrior,
)
from shark_calc.inputs.problems import Problem
from shark_calc.inputs.ranges import Multiples, unknown_names
from shark_calc.inputs.settings import BASE, Name, Scenario, Section

if TYPE_CHECKING:
    from shark_calc.inputs.project import Project


class Fixed(Section):
    distribution: Literal["fixed"] = Field(description="The parameter is not estimated.")
    value: float = Field(gt=0, description="Its value.")

    def build(self) -> float:
        return self.value


class LifeTablePrior(Section):
    distribution: Literal["life_table"] = Field(
        description="Lognormal, with the mean and CV of the positive r in the `demography` section."
    )


_Stated = UniformPrior | LogUniformPrior | NormalPrior | LognormalPrior | InverseGammaPrior | Fixed
ParameterPrior = Annotated[_Stated, Field(discriminator="distribution")]


class StockPriors(Section):
    r: Annotated[_Stated | LifeTablePrior, Field(discriminator="distribution")] = Field(
        description="The intrinsic rate of increase, per year."
    )
    K: ParameterPrior | None = Field(
        None,
        description="Carrying capacity, in the stock's unit. "
        "By default log-uniform from 1 to 1000 times the largest catch.",
    )
    initial_depletion: ParameterPrior = Field(
        LognormalPrior(distribution="lognormal", mean=0.9, cv=0.2, upper=1.1),
        description="Biomass at the start of the first year, as a share of K.",
    )
    C0: ParameterPrior | None = Field(
        None, description="The yearly catch from `first_year` until the catch series begins."
    )


class StockSettings(Scenario):
    catch: Name = Field(BASE, description="Which scenario of the `catch` section to use.")
    series: list[str] | None = Field(
        None, min_length=1, description="The indices to fit. By default, all."
    )
    first_year: int | None = Field(
        None, ge=1800, description="The model's first year. By default, that of the first catch."
    )
    priors: StockPriors = Field(description="The priors; only that of r is required.")
    bmsy_over_k: Annotated[float, Field(ge=0.05, le=0.95)] | Literal["life_table"] = Field(
        0.5,
        description="Where production peaks: 0.5 is Schaefer's curve, 0.368 Fox's, and "
        "`life_table` takes the inflection point from the `demography` section.",
    )

    @model_validator(mode="after")
    def _early_catch_has_years(self) -> Self:
        if self.priors.C0 and self.first_year is None:
            raise ValueError('the prior for "C0" applies to no year. Set "first_year", or drop it.')
        return self

    @property
    def uses_life_table(self) -> bool:
        return self.bmsy_over_k == "life_table" or isinstance(self.priors.r, LifeTablePrior)

    def missing_sections(self, project: "Project", key: str) -> Iterator[Problem]:
        """Problems at `key` for each section that this run reads and the project lacks."""
        sections = ["catch", "indices"]
        if self.uses_life_table:
            sections.append("demography")
        for needed in sections:
            if needed not in project.sections:
                yield project.problem(key, f'this run needs the "{needed}" section.', "Add it.")

    def unknown_series(self, project: "Project", key: str) -> Iterator[Problem]:
        """Problems at `key` for each named index that the table of indices lacks."""
        table = getattr(project.sections.get("indices"), "table", None)
        # Standardization adds series of its own, which are known only once it has run.
        if table and self.series and "standardization" not in project.sections:
            known = project.read(table)["series"].unique()
            yield from unknown_names(project, key, self.series, known, "index")


class ProjectionSettings(Section):
    catch_multiples: Multiples = Field(
        [0, 0.5, 1], description="The constant catches to try, as multiples of `reference_catch`."
    )
    reference_catch: float | None = Field(
        None, gt=0, description="In the stock's unit. By default, the last year's catch."
    )
    horizons: list[Annotated[int, Field(ge=1, le=500)]] = Field(
        [10, 20, 30], min_length=1, description="The years ahead at which to report."
    )
