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
    "supplied": "intervals from the same draws",
    None: "no intervals, since the run gives no uncertainty",
}
_USUAL = Measures(stock_size="stock size", stock_unit="", fishing="fishing mortality")


def symbol(fits: Iterable[ModelFit], quantity: str, measure: str | None = None) -> str:
    """The symbol that the fits share for a ratio, or the usual one if theirs differ.

    `measure` is the symbol of stock size, if the caller chooses it.
    """
    if quantity not in RATIOS:
        return quantity
    fits = [*fits]
    if measure and quantity != "f_ratio":
        unfished = "K" if measure == "B" else f"{measure}_{{0}}"
        at_level = f"{measure}_{{{level(fits)}}}"
        return f"{measure}/{unfished if quantity == 'depletion' else at_level}"
    own = {fit.measures.symbol(quantity) for fit in fits}
    return own.pop() if len(own) == 1 else _USUAL.symbol(quantity).replace("MSY", level(fits))


def level(fits: Iterable[ModelFit]) -> str:
    """The subscript of their reference points: "MSY", "proxy", or "ref" if they have both kinds."""
    levels = {fit.measures.level for fit in fits}
    return levels.pop() if len(levels) == 1 else "ref"


def level_words(fits: Iterable[ModelFit]) -> str:
    return f"{level(fits).replace('ref', 'reference')} level"


def as_text(symbol: str) -> str:
    """For alt text and data.

    >>> as_text("SSB/SSB_{MSY}"), as_text("B/B_{0}")
    ('SSB/SSBmsy', 'B/B0')
    """
    return re.sub(r"_\{(.*?)\}", lambda subscript: subscript[1].lower(), symbol)


def as_math(symbol: str) -> str:
    """For Matplotlib."""
    return "$" + re.sub(r"_\{(MSY|proxy|ref)\}", r"_\\mathrm{\1}", symbol) + "$"


def estimate_word(fits: Iterable[ModelFit]) -> str:
    return "median" if all(fit.estimator == "posterior_median" for fit in fits) else "estimated"


def method_note(fit: ModelFit) -> str:
    intervals = UNCERTAINTIES[fit.uncertainty]
    if fit.draws is None and fit.standard_errors is not None:
        intervals = "intervals only where the run gives a standard error"
    return f"Estimates are {estimator_words(fit)}, with {intervals}."


def estimator_words(fit: ModelFit) -> str:
    if fit.uncertainty == "supplied":  # They need not be a posterior's.
        return "medians of the draws"
    is_short = fit.faults and fit.estimator == "maximum_likelihood"
    return "the values at which the run ended" if is_short else ESTIMATORS[fit.estimator]


def proxy_note(fit: ModelFit) -> str:
    proxy = fit.measures.proxy
    return f"The reference points are not at MSY, but at a proxy: {proxy}." if proxy else ""


def with_fault_mark(label: str, fit: ModelFit) -> str:
    return f"{label} (not usable)" if fit.faults else label


def fault_note(fit: ModelFit, name: str = "The run") -> str:
    return f"{name} is not usable: {', and '.join(fit.faults)}." if fit.faults else ""


def with_unit(label: str, unit: str) -> str:
    return f"{label} ({unit})" if unit else label
