"""From a run's settings and its stock to the state-space model and its data."""

from shark_calc.assessment.analyses.production.stock import ProductionInputs
from shark_calc.inputs.sections.state_space import StateSpaceSettings
from shark_calc.models.production.index_likelihood import IndexSeries
from shark_calc.models.production.state_space.model import StateSpaceModel, StateSpaceObservations
from shark_calc.models.production.state_space.observations import observe


def model_and_data(
    settings: StateSpaceSettings, stock: ProductionInputs, peel: int = 0
) -> tuple[StateSpaceModel, StateSpaceObservations]:
    options = settings.likelihood
    model = StateSpaceModel(
        k=stock.priors["K"],
        r=stock.priors["r"],
        initial_depletion=stock.priors["initial_depletion"],
        unknown_catch=stock.priors.get("C0", 1.0),
        process_variance=stock.priors["process_variance"],
        observation_variance=stock.priors["observation_variance"],
        curve=stock.curve,
        catchability=options.catchability,
        variance_per_series=options.variance == "per_series",
    )
    series = [
        IndexSeries(
            str(name), rows["position"].to_numpy(), *rows[["index", "cv"]].to_numpy(float).T
        )
        for name, rows in stock.indices.groupby("series", sort=False)
    ]
    return model, observe(
        stock.catch, series, index_cv=options.index_cv, fixed_sd=options.fixed_sd, peel=peel
    )
