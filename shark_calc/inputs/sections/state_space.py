"""The `state_space` section: the surplus production model with process error, fitted by NUTS."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Literal

from pydantic import Field

from shark_calc.inputs.priors import InverseGammaPrior, LognormalPrior
from shark_calc.inputs.problems import Problem
from shark_calc.inputs.production_stock import (
    ParameterPrior,
    ProjectionSettings,
    StockPriors,
    StockSettings,
)
from shark_calc.inputs.settings import ModelScenarios, Section

if TYPE_CHECKING:
    from shark_calc.inputs.project import Project


class StateSpacePriors(StockPriors):
    process_variance: ParameterPrior = Field(
        InverseGammaPrior(distribution="inverse_gamma", shape=4, scale=0.01),
        description="The variance of each year's error in log biomass. The default is an SD "
        "near 0.05.",
    )
    observation_variance: ParameterPrior = Field(
        LognormalPrior(distribution="lognormal", median=0.01, log_sd=2),
        description="The estimated variance of the log indices. The default allows SDs from "
        "about 0.01 to 0.7.",
    )


class StateSpaceLikelihood(Section):
    catchability: Literal["estimated", "uniform", "analytic"] = Field(
        "estimated",
        description="`estimated` has a prior flat in ln q and `uniform` one flat in q. "
        "`analytic` puts in the maximum-likelihood q, and so leaves out its uncertainty.",
    )
    variance: Literal["per_series", "shared"] = Field(
        "per_series", description="Whether each index has its own estimated variance."
    )
    index_cv: Literal["add", "weight", "ignore"] = Field(
        "add",
        description="`add` adds ln(1 + CV²) to the estimated variance; `weight` multiplies that "
        "variance by CV² over the series' mean CV²; `ignore` weights all values equally.",
    )
    fixed_sd: float = Field(
        0.0, ge=0, le=2, description="A log-scale SD whose square is added to every variance."
    )


class NutsSettings(Section):
    chains: int = Field(4, ge=2, le=16, description="The number of Markov chains.")
    draws: int = Field(1000, ge=100, le=50_000, description="The draws kept from each chain.")
    extend: bool = Field(
        True, description="Whether a run that has not mixed is repeated, four times as long."
    )


class StateSpaceSettings(StockSettings):
    priors: StateSpacePriors = Field(description="The priors; only that of r is required.")
    likelihood: StateSpaceLikelihood = Field(
        StateSpaceLikelihood(), description="How the indices are fitted."
    )
    sampler: NutsSettings = Field(NutsSettings(), description="How the posterior is sampled.")
    projection: ProjectionSettings = Field(ProjectionSettings(), description="The decision table.")


class Settings(ModelScenarios[StateSpaceSettings]):
    def check(self, project: "Project") -> Iterable[Problem]:
        problems = (
            problem
            for run in self.runs.values()
            for find in (run.missing_sections, run.unknown_series)
            for problem in find(project, "state_space")
        )
        return list(dict.fromkeys(problems))
