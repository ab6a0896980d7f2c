"""The parameter vector: its layout, its bounds and the points from which modes are sought."""

from typing import NamedTuple

import numpy as np

from shark_calc.arrays import FloatArray
from shark_calc.inference.namespace import Numeric
from shark_calc.inference.optimize import Box
from shark_calc.models.catch_free.design import CatchFreeDesign, priors
from shark_calc.models.catch_free.model import CatchFreeModel

# Without a floor, the deviations could fit one series exactly and the density have no peak.
SD_BOUNDS = (0.05, 10.0)
LEAST_ALPHA = 1.001
_LEAST_COEFFICIENT = 1e-12
_TYPICAL_F = (0.01, 0.05)  # historic, modern


class CatchFreeParameters(NamedTuple):
    """The parts of one or more positions [..., parameter]."""

    pup_survival: Numeric
    historic: Numeric  # [..., fleet]
    modern: Numeric  # [..., fleet]
    log_sd: Numeric  # [..., series]
    innovations: Numeric  # [..., fleet, modern year], standard normal


def unpack(position: Numeric, design: CatchFreeDesign) -> CatchFreeParameters:
    fleets, series = len(design.fishing.continues), design.observations.series.shape[1]
    sds = 1 + 2 * fleets
    return CatchFreeParameters(
        pup_survival=position[..., 0],
        historic=position[..., 1 : 1 + fleets],
        modern=position[..., 1 + fleets : sds],
        log_sd=position[..., sds : sds + series],
        innovations=position[..., sds + series :].reshape(*position.shape[:-1], fleets, -1),
    )


def bounds(model: CatchFreeModel, design: CatchFreeDesign) -> Box:
    """The priors' bounds, with alpha kept above 1. What the data cannot touch is fixed."""
    fishing, rows = design.fishing, design.observations
    modern_years = len(fishing.persistence)
    historic = fishing.historic_effort.sum(axis=1) / max(model.historic_years, 1)
    mean_effort = np.r_[historic, fishing.modern_effort.sum(axis=1) / modern_years]
    typical = np.repeat(_TYPICAL_F, len(model.fleets)) / np.where(mean_effort, mean_effort, 1)
    typical[len(model.fleets) :][fishing.continues > 0] = 1

    lower = np.maximum([prior.lower for prior in priors(model)], _LEAST_COEFFICIENT)
    upper = np.array([prior.upper for prior in priors(model)])
    upper[0] = min(upper[0], 1)
    lower[0] = np.clip(LEAST_ALPHA / model.stock.phi0, lower[0], upper[0])
    lower[1:][mean_effort == 0] = upper[1:][mean_effort == 0] = _LEAST_COEFFICIENT
    sd_is_used = (rows.fitted * rows.multiplier) @ rows.group > 0
    endless = np.full(len(model.fleets) * modern_years, np.inf)
    return Box(
        lower=np.r_[lower, np.log(SD_BOUNDS[0]) * sd_is_used, -endless],
        upper=np.r_[upper, np.log(SD_BOUNDS[1]) * sd_is_used, endless],
        scale=np.r_[0.2, 0.3 * typical, np.full(len(sd_is_used), 0.2), np.ones(len(endless))],
    )


def starts(
    model: CatchFreeModel, design: CatchFreeDesign, box: Box, restart: int = 0
) -> list[FloatArray]:
    """One start for each fleet, which takes nearly all of the modern F; light and heavy for one.

    Modes differ mainly in which fleet does the fishing. `restart` above 0 jitters every start.
    """
    fleets = len(model.fleets)
    rng = np.random.default_rng(restart)
    typical = unpack(box.scale / 0.3, design)
    points = []
    for emphasis in 0.1 + 2.9 * np.eye(fleets) if fleets > 1 else np.array([[0.5], [3.0]]):
        point = np.zeros_like(box.scale)
        parts = unpack(point, design)
        point[0] = model.pup_survival.median
        parts.historic[:] = typical.historic * emphasis / emphasis.sum()
        parts.modern[:] = typical.modern * emphasis
        parts.log_sd[:] = np.log(0.5)
        if restart:
            point[: 1 + 2 * fleets] *= rng.lognormal(0, 0.3, 1 + 2 * fleets)
            point[1 + 2 * fleets :] += rng.normal(0, 0.3, len(point) - 1 - 2 * fleets)
        points.append(box.clip(point))
    return points
