"""What any model's set-up and probe return. `Job` says when each is called."""

from collections.abc import Iterable

import pandas as pd

from shark_calc.arrays import IntArray
from shark_calc.assessment.fit_tables import medians_by_year
from shark_calc.assessment.measures import Measures
from shark_calc.assessment.model_fit import ModelFit, Projector
from shark_calc.assessment.output import Output, Result, results_by_key


def setup_output(years: IntArray, warnings: list[str]) -> Output:
    return Output(frames={"years": pd.DataFrame({"year": years})}, warnings=warnings)


def density_results(log_density: Iterable[float]) -> list[Result]:
    values = list(log_density)
    return results_by_key("log_density", range(1, len(values) + 1), values)


def probe_fit(
    points: pd.DataFrame, measures: Measures, projector: Projector, catch: pd.Series | None = None
) -> ModelFit:
    """The fixed points' paths, as if a sampler had drawn them."""
    return ModelFit(
        trajectory=medians_by_year(points),
        measures=measures,
        estimator="posterior_median",
        draws=points,
        uncertainty="mcmc",
        catch=catch,
        projector=projector,
    )
