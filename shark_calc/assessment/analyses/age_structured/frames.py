"""An age-structured run's series, as frames."""

import numpy as np
import pandas as pd

from shark_calc.assessment import fit_tables
from shark_calc.assessment.analyses.age_structured.setup import Setup
from shark_calc.assessment.fit_tables import INDEX_FIT_COLUMNS
from shark_calc.inference.optimize import Mode
from shark_calc.models.age_structured.dynamics import MAX_RATE, STEPS
from shark_calc.models.age_structured.equilibrium import equilibrium
from shark_calc.models.age_structured.fitted import Fitted
from shark_calc.models.age_structured.posterior import AgeStructuredPosterior, by_position
from shark_calc.models.age_structured.simulation import AgeStructuredHistory, simulate

PREDICTED_DRAWS = 200
_YIELD_POINTS = 121


def draws_frame(setup: Setup, fitted: Fitted) -> pd.DataFrame:
    return fit_tables.draws_frame(setup.years, {k: x.T for k, x in fitted.status().items()})


def fit_frame(setup: Setup, mode: AgeStructuredHistory) -> pd.DataFrame:
    """Each index value beside its prediction and its residual's SD, at the mode."""
    seen, parts = by_position(mode), []
    for name, (log_q, sd) in setup.posterior.indices.catchability_and_sd(seen).items():
        rows = setup.indices[setup.indices["series"] == name]
        log_sd = np.full(len(rows), np.sqrt((sd**2).mean()))
        log_sd[rows["fitted"]] = sd[:, 0]
        predicted = np.exp(log_q[0] + seen[rows["position"], 0])
        parts.append(rows.assign(observed=rows["index"], predicted=predicted, log_sd=log_sd))
    fit = pd.concat(parts, ignore_index=True)
    return fit[INDEX_FIT_COLUMNS]


def predictions_frame(setup: Setup, history: AgeStructuredHistory) -> pd.DataFrame:
    """Each fitted value's expectation and log SD, for the first few of equally weighted draws."""
    seen, parts = by_position(history)[:, :PREDICTED_DRAWS], []
    for name, (log_q, sd) in setup.posterior.indices.catchability_and_sd(seen).items():
        rows = setup.indices[(setup.indices["series"] == name) & setup.indices["fitted"]]
        columns = {
            "draw": np.tile(np.arange(len(log_q)), len(rows)),
            "year": np.repeat(rows["year"].to_numpy(), len(log_q)),
            "series": name,
            "predicted": np.exp(log_q + seen[rows["position"]]).ravel(),
            "log_sd": sd.ravel(),
        }
        parts.append(pd.DataFrame(columns))
    return pd.concat(parts, ignore_index=True)


def modes_frame(posterior: AgeStructuredPosterior, modes: list[Mode]) -> pd.DataFrame:
    """Every mode that the searches found, best first, with its negative log density."""
    found = pd.DataFrame([np.exp(mode.position) for mode in modes], columns=list(posterior.priors))
    return found[list(posterior.free_priors)].assign(objective=[m.objective for m in modes])


def projection_frame(setup: Setup, mode: Fitted, years: int) -> pd.DataFrame:
    """Relative size at the mode, through the past and then `years` years without fishing."""
    history = simulate(setup.posterior.model.closed_for(years), mode.parameters)[1]
    measures = {"biomass": history.biomass, "numbers": history.numbers, "mature": history.mature}
    relative = {name: size[:, 0] / size[0, 0] for name, size in measures.items()}
    return pd.DataFrame({"year": setup.years[0] + np.arange(len(history.biomass)), **relative})


def yield_frame(mode: Fitted) -> pd.DataFrame:
    """The equilibrium catch and relative biomass at the mode, up to three times the MSY rate."""
    highest = min(3 * mode.msy.exploitation[0], STEPS * MAX_RATE)
    rates = np.linspace(0, highest, _YIELD_POINTS)
    curve = equilibrium(mode.population, mode.rate_shares, rates)
    return pd.DataFrame({"exploitation": rates, "catch": curve.catch, "depletion": curve.biomass})
