"""Any production model's draws, as the frames of a `ModelFit`."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from shark_calc.arrays import FloatArray
from shark_calc.assessment import fit_tables
from shark_calc.inference.priors import Prior
from shark_calc.models.production.indicators import Trajectories

STATUS_DRAWS = 1000
_BINS = 40
_SKEWED = 5  # the posterior's 99% quantile over its median


def draws_frame(stock: Trajectories) -> pd.DataFrame:
    """One row for each year of about 1000 of these equally weighted draws."""
    kept = stock.take(fit_tables.evenly_spaced(len(stock.r), STATUS_DRAWS))
    return fit_tables.draws_frame(stock.years, kept.status())


def trajectory_frame(stock: Trajectories) -> pd.DataFrame:
    """Each year's medians, from equally weighted draws."""
    medians = {name: np.median(values, axis=0) for name, values in stock.status().items()}
    return pd.DataFrame({"year": stock.years, **medians})


def density_frame(
    priors: Mapping[str, Prior | float], draws: Mapping[str, FloatArray]
) -> pd.DataFrame:
    """Prior and posterior densities in bins from `lower` to `upper`, from equally weighted draws.

    The bins cover the posterior, and the prior too unless it is far wider. For a long upper
    tail they are equal on a log scale.
    """
    frames = []
    for name, prior in priors.items():
        if not isinstance(prior, Prior):
            continue
        low, high = np.quantile(draws[name], [0.002, 0.99])
        with np.errstate(divide="ignore", over="ignore"):  # A vague prior's may be infinite.
            prior_low, prior_high = prior.quantile([0.005, 0.99])
        is_skewed = low > 0 and high > _SKEWED * np.median(draws[name])
        reach = (high - low) / 2
        floor, ceiling = (low / 2, high * 2) if is_skewed else (low - reach, high + reach)
        low, high = np.clip(prior_low, floor, low), np.clip(prior_high, high, ceiling)
        edges = (np.geomspace if is_skewed else np.linspace)(low, high, _BINS + 1)
        shares = {
            "prior": np.diff(prior.cdf(edges)),
            "posterior": np.histogram(draws[name], edges)[0] / np.size(draws[name]),
        }
        densities = {kind: share / np.diff(edges) for kind, share in shares.items()}
        frames.append(
            pd.DataFrame({"parameter": name, "lower": edges[:-1], "upper": edges[1:], **densities})
        )
    return pd.concat(frames, ignore_index=True)
