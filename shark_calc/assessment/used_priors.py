"""A prior as a model fitted it, for `ModelFit.priors`."""

import math
from collections.abc import Mapping
from numbers import Real
from typing import Any

import numpy as np

from shark_calc.arrays import FloatArray
from shark_calc.assessment.fit_tables import PriorRow
from shark_calc.inference import priors
from shark_calc.inputs.priors import LognormalPrior
from shark_calc.inputs.production_stock import LifeTablePrior

_TERMS = {"mean": "mean", "median": "median", "cv": "CV", "sd": "SD", "log_sd": "log SD"}


def prior_row(
    parameter: str,
    label: str,
    prior: priors.Prior | float,
    written: Any = None,
    unit: str = "",
    is_stated: bool | None = None,
) -> PriorRow:
    """`written` is the prior in the settings, which by default counts as stated."""
    origin = "Stated" if (written is not None if is_stated is None else is_stated) else "Default"
    if isinstance(written, LifeTablePrior):
        origin = "Life table"
    if not isinstance(prior, priors.Prior | Real):
        raise TypeError(f"The prior of {parameter} is not built. Pass what its build() returns.")
    if not isinstance(prior, priors.Prior):
        unknown = (math.nan,) * 3
        return PriorRow(
            parameter, "Fixed", {"value": prior}, prior, prior, *unknown, origin, unit, label
        )
    median, q10, q90 = map(float, prior.quantile([0.5, 0.1, 0.9]))
    family, terms = _family(prior, written)
    return PriorRow(
        parameter, family, terms, prior.lower, prior.upper, median, q10, q90, origin, unit, label
    )


def negative_log_prior(
    used: Mapping[str, priors.Prior | float], draws: Mapping[str, FloatArray]
) -> FloatArray:
    """By draw. A sampler that rounds a prior's bounds may step a little beyond them."""
    terms = [
        prior.log_density(np.clip(draws[name], prior.lower, prior.upper))
        for name, prior in used.items()
        if isinstance(prior, priors.Prior)
    ]
    return -np.sum(terms, axis=0)


def _family(prior: priors.Prior, written: Any) -> tuple[str, dict[str, float]]:
    match prior:
        case priors.Uniform():
            return "Uniform", {}
        case priors.LogUniform():
            return "Log-uniform", {}
        case priors.Normal():
            return "Normal", {"mean": prior.mean, "SD": prior.sd}
        case priors.InverseGamma():
            return "Inverse gamma", {"shape": prior.shape, "scale": prior.scale}
        case priors.Lognormal():
            return "Lognormal", _lognormal_terms(prior, written)
    raise TypeError(f"{prior} has no description.")


def _is_as_written(prior: priors.Lognormal, written: LognormalPrior) -> bool:
    """False if the model has moved or rescaled it."""
    built = written.build()
    return (built.log_mean, built.log_sd) == (prior.log_mean, prior.log_sd)


def _lognormal_terms(prior: priors.Lognormal, written: Any) -> dict[str, float]:
    """In the analyst's own terms, since a mean is easily mistaken for a median."""
    if isinstance(written, LognormalPrior) and _is_as_written(prior, written):
        return {term: value for key, term in _TERMS.items() if (value := getattr(written, key))}
    median, cv = math.exp(prior.log_mean), math.sqrt(math.expm1(prior.log_sd**2))
    if isinstance(written, LifeTablePrior):
        return {"mean": median * math.hypot(1, cv), "CV": cv}
    return {"median": median, "CV": cv}
