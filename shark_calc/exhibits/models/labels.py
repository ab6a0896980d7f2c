"""What a fit estimates, in symbols and in words."""

import re
from collections.abc import Iterable

from shark_calc.assessment.measures import RATIOS, Measures
from shark_calc.assessment.model_fit import ModelFit

ESTIMATORS = {
    "posterior_median": "posterior medians",
    "posterior_mode": "posterior modes",
    "maximum_likelihood": "at the maximum likelihood",
}
UNCERTAINTIES = {
    "mcmc": "intervals from MCMC",
    "importance_sampling": "intervals from importance sampling",
    "curvature": "intervals from the curvature at that point",
    None: "no intervals, since the run gives no uncertainty",
}
_USUAL = Measures(stock_size="stock size", stock_unit="", fishing="fishing mortality")


def symbol(fits: Iterable[ModelFit], quantity: str, measure: str | None = None) -> str:
    """The symbol that the fits share for a ratio, or the usual one if theirs differ.

    `measure` is the symbol of stock size, if the caller chooses it.
    """
    if quantity not in RATIOS:
        return quantity
    if measure and quantity != "f_ratio":
        unfished = "K" if measure == "B" else f"{measure}_{{0}}"
        return f"{measure}/" + (unfished if quantity == "depletion" else f"{measure}_{{MSY}}")
    own = {fit.measures.symbol(quantity) for fit in fits}
    return own.pop() if len(own) == 1 else _USUAL.symbol(quantity)


def as_text(symbol: str) -> str:
    """For alt text and data.

    >>> as_text("SSB/SSB_{MSY}"), as_text("B/B_{0}")
    ('SSB/SSBmsy', 'B/B0')
    """
    return re.sub(r"_\{(.*?)\}", lambda subscript: subscript[1].lower(), symbol)


def as_math(symbol: str) -> str:
    """For Matplotlib."""
    return "$" + symbol.replace("_{MSY}", r"_\mathrm{MSY}") + "$"


def estimate_word(fits: Iterable[ModelFit]) -> str:
    return "median" if all(fit.estimator == "posterior_median" for fit in fits) else "estimated"


def method_note(fit: ModelFit) -> str:
    return f"Estimates are {ESTIMATORS[fit.estimator]}, with {UNCERTAINTIES[fit.uncertainty]}."


def with_unit(label: str, unit: str) -> str:
    return f"{label} ({unit})" if unit else label
