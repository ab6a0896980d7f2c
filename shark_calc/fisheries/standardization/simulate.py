"""Simulated set records whose true trend is known."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.special import expit, logit

from shark_calc.arrays import FloatArray
from shark_calc.fisheries.standardization.records import YEAR

Columns = dict[str, NDArray[Any]]
# By factor and level, the effect on the logit of presence.
Effects = Mapping[str, Mapping[str, float]]
_EFFORT_SD = 0.15


def simulate_design(
    years: Sequence[int], sets: int | Sequence[int], effects: Effects, rng: np.random.Generator
) -> Columns:
    """Each set's year, a random level of each factor, and an effort of about one."""
    year = np.repeat(years, sets)
    levels = {name: rng.choice(sorted(effects[name]), len(year)) for name in effects}
    return {YEAR: year, **levels, "effort": rng.lognormal(0, _EFFORT_SD, len(year)).round(3)}


def simulate_catch(
    design: Columns,
    abundance: Mapping[int, float],
    effects: Effects,
    rng: np.random.Generator,
    *,
    positive_share: float = 0.5,
    rate_effect: float = 0.5,
    log_sd: float = 0.8,
    interaction_sd: float = 0.0,
    counts: bool = True,
) -> FloatArray:
    """Catches whose mean per unit effort, at the average level of every factor, is `abundance`.

    A level moves the log of the positive catch rate by `rate_effect` times its effect on the logit.
    `interaction_sd` adds a random effect of year by the first factor. `counts` are whole fish, at
    least one in a positive set, so they run high where such a set is expected to hold fewer.
    """
    years, position = np.unique(design[YEAR], return_inverse=True)
    truth = np.array([abundance[year] for year in years])
    year_logit = logit(positive_share) + np.log(truth / truth.mean())
    effect = np.zeros(len(position))
    for name, by_level in effects.items():
        levels = sorted(by_level)
        codes, values = np.searchsorted(levels, design[name]), [by_level[at] for at in levels]
        effect += (np.array(values) - np.mean(values))[codes]
        if name == next(iter(effects)):
            effect += rng.normal(0, interaction_sd, (len(years), len(levels)))[position, codes]
    present = rng.random(len(position)) < expit(year_logit[position] + effect)
    mean = (truth / expit(year_logit))[position] * np.exp(rate_effect * effect) * design["effort"]
    noise = rng.lognormal(-(log_sd**2) / 2, log_sd, len(position))
    catch = 1.0 + rng.poisson(np.maximum(mean - 1, 0) * noise) if counts else mean * noise
    return np.asarray(present * catch)


def simulate_sets(
    abundance: Mapping[int, float],
    sets: int | Sequence[int],
    seed: int,
    effects: Effects | None = None,
    **options: Any,
) -> Columns:
    """The columns of a set file, with `sets` a year. `options` are those of `simulate_catch`.

    >>> list(simulate_sets({2001: 6.0, 2002: 4.0}, 50, 1, {"area": {"north": -0.4, "south": 0.4}}))
    ['year', 'area', 'effort', 'catch']
    """
    rng = np.random.default_rng(seed)
    design = simulate_design(list(abundance), sets, effects or {}, rng)
    return design | {"catch": simulate_catch(design, abundance, effects or {}, rng, **options)}
