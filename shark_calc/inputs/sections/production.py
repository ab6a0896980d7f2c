"""The `production` section: surplus production models without process error, fitted by SIR."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Literal

from pydantic import Field

from shark_calc.inputs.problems import Problem
from shark_calc.inputs.production_stock import ProjectionSettings, StockSettings
from shark_calc.inputs.settings import BASE, ModelScenarios, Section

if TYPE_CHECKING:
    from shark_calc.inputs.project import Project


class ProductionLikelihood(Section):
    weighting: Literal[
        "integrated", "scaled_cv", "profiled_cv", "input_cv", "equal", "common_variance"
    ] = Field(
        "integrated",
        description="How the variance of each index value is set; docs/methods/production.md "
        "gives each formula.",
    )
    variance_factor: float = Field(
        1.0, gt=0, description="The variance under `equal`; its ratio to CV² under `input_cv`."
    )
    catchability: Literal["weighted", "unweighted"] = Field(
        "weighted", description="Whether ln q is a precision-weighted or a plain mean."
    )
    timing: Literal["start_of_year", "mid_year"] = Field(
        "start_of_year", description="Which biomass the indices measure."
    )


class SirSettings(Section):
    importance_function: Literal["adaptive", "prior", "multivariate_t"] = Field(
        "adaptive", description="The distribution that draws come from."
    )
    monte_carlo_error: float = Field(
        0.01,
        ge=0.001,
        le=0.1,
        description="Draw until the error of a posterior mean is this share of the posterior SD.",
    )
    max_draws: int = Field(
        2_000_000, ge=10_000, le=100_000_000, description="Stop, with a warning, at this many."
    )


class Projection(ProjectionSettings):
    process_sd: float = Field(0.0, ge=0, le=1, description="The SD of future log process errors.")
    autocorrelation: float = Field(0.0, gt=-1, lt=1, description="Their lag-one correlation.")
    feedback: bool = Field(
        True, description="If false, the errors scale reported biomass but not the dynamics."
    )


class ProductionSettings(StockSettings):
    likelihood: ProductionLikelihood = Field(
        ProductionLikelihood(), description="How the indices are fitted."
    )
    reported_biomass: Literal["start_of_year", "end_of_year"] = Field(
        "start_of_year", description="Which biomass stands for a year in results."
    )
    sampler: SirSettings = Field(SirSettings(), description="How the posterior is sampled.")
    projection: Projection = Field(Projection(), description="The decision table.")


class Settings(ModelScenarios[ProductionSettings]):
    def check(self, project: "Project") -> Iterable[Problem]:
        problems: dict[str, Problem] = {}
        for name, run in self.runs.items():
            key = "production.base" if name == BASE else f"production.scenarios.{name}"
            missing = run.missing_sections(project, "production")
            # A scenario inherits the faults of the base, which need saying only once.
            for problem in (*missing, *run.unknown_series(project, f"{key}.series")):
                problems.setdefault(problem.message, problem)
        return problems.values()
