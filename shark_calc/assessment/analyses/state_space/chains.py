"""The chains themselves, as frames. Each function takes draws by name, shaped [chain, draw]."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from shark_calc.arrays import FloatArray
from shark_calc.inference import classic_diagnostics as classic
from shark_calc.inference import convergence

Monitored = Mapping[str, FloatArray]

_LAGS = 20
_LENGTHS = 20


def draws_frame(monitored: Monitored, parameters: Mapping[str, FloatArray]) -> pd.DataFrame:
    """One row for each draw, with its chain and its place in that chain."""
    chain, draw = np.indices(monitored["depletion"].shape).reshape(2, -1) + 1
    columns = {**parameters, **{name: values.ravel() for name, values in monitored.items()}}
    return pd.DataFrame({"chain": chain, "draw": draw, **columns})


def autocorrelation_frame(monitored: Monitored) -> pd.DataFrame:
    """Each quantity's autocorrelation by lag, averaged over the chains."""
    by_lag = {
        name: convergence.autocorrelation(draws, _LAGS).mean(axis=0)
        for name, draws in _moving(monitored).items()
    }
    return pd.DataFrame({"lag": range(_LAGS + 1), **by_lag})


def interval_width_frame(monitored: Monitored) -> pd.DataFrame:
    """The pooled and within-chain widths of each 80% interval, as the chains lengthen."""
    lengths = np.arange(1, _LENGTHS + 1) * monitored["depletion"].shape[1] // _LENGTHS
    rows = [
        (name, *row)
        for name, draws in _moving(monitored).items()
        for row in zip(lengths, *classic.interval_widths(draws, lengths), strict=True)
    ]
    return pd.DataFrame(rows, columns=["quantity", "draw", "pooled", "within"])


def classic_frame(monitored: Monitored) -> pd.DataFrame:
    """The diagnostics that older assessments report, for each quantity and chain."""
    rows = []
    for name, draws in _moving(monitored).items():
        _, upper = classic.gelman_rubin(draws)
        for number, chain in enumerate(draws, start=1):
            stationarity = classic.heidelberger_welch(chain)
            length = classic.raftery_lewis(chain)
            rows.append(
                (
                    name,
                    number,
                    upper,
                    classic.geweke(chain)[1] >= classic.SIGNIFICANCE,
                    stationarity.stationary,
                    stationarity.precise,
                    length.dependence if length else np.nan,
                )
            )
    tests = ["scale_reduction_upper", "means_agree", "stationary", "precise", "dependence"]
    return pd.DataFrame(rows, columns=["quantity", "chain", *tests])


def _moving(monitored: Monitored) -> Monitored:
    """Without the quantities that a chain is stuck on, which have no spectrum to estimate."""
    return {
        name: draws
        for name, draws in monitored.items()
        if all(np.ptp(part, axis=1).all() for part in np.array_split(draws, 10, axis=1))
    }
