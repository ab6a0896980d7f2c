"""A run of the age-structured model without its fit: set up alone, or taken at fixed points."""

from typing import Any

from shark_calc.arrays import FloatArray
from shark_calc.assessment.analyses.age_structured import description, frames, summary
from shark_calc.assessment.analyses.age_structured.setup import prepare
from shark_calc.assessment.analyses.catch.totals import yearly_catch
from shark_calc.assessment.output import Output
from shark_calc.assessment.probing import density_results, probe_fit, setup_output
from shark_calc.inference.fixed_points import fixed_points
from shark_calc.inputs.sections.age_structured import AgeStructuredSettings
from shark_calc.models.age_structured.fitted import Fitted
from shark_calc.models.age_structured.simulation import simulate


def setup(seed: int, **inputs: Any) -> Output:
    prepared = prepare(**inputs, peel=0)
    return setup_output(prepared.years, prepared.warnings)


def run(
    settings: AgeStructuredSettings, seed: int, peel: int = 0, restart: int = 0, **inputs: Any
) -> Output:
    prepared = prepare(settings, **inputs, peel=peel)
    posterior = prepared.posterior

    def log_density(free: dict[str, FloatArray]) -> FloatArray:
        vectors = posterior.vectors(free)
        return posterior.log_density(vectors, simulate(posterior.model, vectors)[1])

    points, density = fixed_points(posterior.free_priors, log_density)
    vectors = posterior.vectors(points)
    first, every = (Fitted.at(posterior.model, at, prepared.mix) for at in (vectors[:1], vectors))
    fit = probe_fit(
        frames.draws_frame(prepared, every),
        description.measures(settings, inputs["unit"]),
        every.state(settings.whole_kg_per_unit or 1.0),
        yearly_catch(inputs["catch"]),
    )
    results = [*density_results(density), *summary.mode_results(prepared, settings, first)]
    return Output.of_model(fit, results)
