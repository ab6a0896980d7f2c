"""Earlier priors on natural mortality and pup survival, cut to their bounds."""

import math

import numpy as np
import pandas as pd

from shark_calc.assessment.output import Output, Result
from shark_calc.inputs.sections.mortality import ReferencePrior

_POINTS = 121
_TAIL = 1e-4
_QUANTILES = {"lower": 0.025, "median": 0.5, "upper": 0.975}


def run(priors: dict[str, ReferencePrior]) -> Output:
    results, densities = [], []
    for stock, written in priors.items():
        if mean := getattr(written.mortality, "mean", None):
            results.append(Result("survival_at_mean", math.exp(-mean), key=stock))
        for quantity in ("mortality", "pup_survival"):
            prior = getattr(written, quantity).build()
            results += [
                Result(quantity, float(prior.quantile(p)), name, stock)
                for name, p in _QUANTILES.items()
            ]
            lowest, highest = prior.quantile([_TAIL, 1 - _TAIL])
            x = np.linspace(lowest, highest, _POINTS)
            columns = {"value": x, "density": np.exp(prior.log_density(x))}
            densities.append(pd.DataFrame({"stock": stock, "quantity": quantity, **columns}))
    return Output(results, {"densities": pd.concat(densities, ignore_index=True)})
