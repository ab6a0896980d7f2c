"""How a result's address reads in words. A name that is not listed here is spelt out as it is."""

import re
from collections.abc import Callable

from shark_calc.assessment.measures import AT_A_PROXY
from shark_calc.assessment.model_spec import find_model, is_imported

SCALES = {1e3: "thousand", 1e6: "million", 1e9: "billion"}
_ANALYSES = {
    "catch": "Catch series",
    "catch_free_profile": "Profile of the catch-free model",
    "imported_profile": "Likelihood profile",
    "indices": "Abundance indices",
    "mortality": "Natural mortality",
    "size": "Mean sizes",
    "size_ages": "Ages of measured fish",
    "size_lengths": "Lengths of measured fish",
    "size_positions": "Positions of measured fish",
    "standardization_lengths": "Lengths from a survey",
    "standardization_simulated": "Standardization of a simulated survey",
    "status": "Stock status",
    "steepness": "Limits of steepness",
}
_QUANTITIES = {
    "a50": "age at 50% selectivity",
    "age_50_mature": "age at 50% maturity",
    "age_95_mature": "age at 95% maturity",
    "aic": "AIC",
    "alpha": "maximum lifetime reproductive rate",
    "below_bmsy": "stock below its size at MSY",
    "below_bmsy_since": "year since which the stock has been below its size at MSY",
    "bic": "BIC",
    "biomass_over_initial": "biomass relative to that of the first year",
    "Bmsy": "biomass at MSY",
    "C0": "yearly catch before the records begin, C0",
    "catch_over_replacement": "catch relative to the replacement yield",
    "chi_square": "chi-square",
    "coverage": "share of the intervals that hold the true value",
    "cv": "CV",
    "cv_ratio": "ratio of CVs",
    "deadline": "deadline for rebuilding",
    "depletion": "stock size relative to unfished",
    "depletion_at_msy": "stock size at MSY relative to unfished",
    "deviance_per_df": "deviance per degree of freedom",
    "df": "degrees of freedom",
    "difference": "further reduction in deviance per degree of freedom",
    "effective_size": "effective number of draws",
    "entry": "order of entry into the model",
    "exact_p": "P value of the F test",
    "exploitation": "exploitation rate",
    "exploitation_at_msy": "exploitation rate at MSY",
    "F": "fishing mortality",
    "f_ratio": "fishing mortality relative to that at MSY",
    "forecast_f_ratio": "forecast fishing mortality relative to that at MSY",
    "forecast_stock_ratio": "forecast stock size relative to that at MSY",
    "Fmsy": "fishing mortality at MSY",
    "growing": "population growing",
    "growth": "projected biomass relative to the last year's",
    "initial_depletion": "stock size in the first year relative to unfished",
    "K": "carrying capacity, K",
    "k": "growth coefficient, k",
    "kobe_green": "green quadrant of the Kobe plot",
    "kobe_red": "red quadrant of the Kobe plot",
    "lambda": "finite rate of increase, λ",
    "largest_catch": "largest catch that meets the deadline",
    "largest_f": "largest fishing mortality that meets the deadline",
    "last_overfishing": "last year of overfishing",
    "length_50_mature": "length at 50% maturity",
    "linf": "asymptotic length",
    "mature_depletion": "mature stock relative to unfished",
    "max_weight": "largest importance weight",
    "minus_2_res_ll": "−2 restricted log likelihood",
    "MSY": "maximum sustainable yield",
    "numbers_depletion": "numbers relative to unfished",
    "numbers_growth": "projected numbers relative to the last year's",
    "p": "P value",
    "p_value": "P value",
    "phi0": "unfished spawners per recruit",
    "proportion": "proportion of positive sets",
    "q": "catchability",
    "r": "intrinsic rate of increase, r",
    "R0": "net reproductive rate",
    "r_prior": "prior for the intrinsic rate of increase",
    "r_squared": "R²",
    "reduction": "reduction in deviance per degree of freedom",
    "retained_MSY": "retained catch at MSY",
    "spawners": "spawning output",
    "SPRmsy": "spawning potential ratio at MSY",
    "SSBmsy": "spawning biomass at MSY",
    "stock_ratio": "stock size relative to that at MSY",
    "t0": "age at length zero, t0",
    "total": "total catch",
    "unfished_year": "year of recovery without fishing",
}
_FAMILIES: dict[str, Callable[..., str]] = {
    r"(depletion|kobe_green)_at_([\d.]+)x_(catch|f)": lambda name, times, of: (
        f"{_QUANTITIES[name]} under {times} × the {'F at MSY' if of == 'f' else 'reference catch'}"
        if float(times)
        else f"{_QUANTITIES[name]} with no fishing"
    ),
    r"type_three_(.+)": lambda name: f"Type III {_QUANTITIES.get(name, name)}",
    r"elasticity_(.+)": lambda name: f"{name} elasticity",
    r"(?:fleet|sector|program)_(.+)": lambda name: f"catch ({_spelt(name)})",
    r"region_share_(.+)": lambda name: f"regional share of the landings ({name})",
    r"(mortality|survival)_((?:chen|hoenig|jensen|lorenzen|pauly|peterson|rikhter).*)": (
        lambda name, method: f"{name} by the method {_spelt(method).title()}"
    ),
}
_STATISTICS = {
    "value": "",
    "cv": "CV",
    "cv_fixed_fmsy": "CV with the fishing mortality at MSY taken as known",
    "lower": "lower limit",
    "max": "maximum",
    "min": "minimum",
    "mohns_rho": "Mohn's rho",
    "mohns_rho_of_all": "Mohn's rho with the peels that are not usable",
    "p_above_1": "probability that it is above 1",
    "p_above_bmsy": "probability that it is above its size at MSY",
    "p_above_current": "probability that it is above its size in the last year",
    "p_below_0.2": "probability that it is below 0.2",
    "p_below_1": "probability that it is below 1",
    "prior_0.8_to_1": "prior probability that it is between 0.8 and 1",
    "prior_above_1": "prior probability that it is above 1",
    "prior_log_sd": "prior SD of its logarithm",
    "prior_q10": "10th percentile of the prior",
    "prior_q90": "90th percentile of the prior",
    "ranked_mode": "value at that mode",
    "sd": "SD",
    "unbounded_prior_above_1": "probability that it is above 1 under the prior without bounds",
    "upper": "upper limit",
}
# What a small whole number is, as the key of a result of each analysis.
_NUMBERED = {"life_history": "at age", "mortality": "at age", "steepness": "with a litter of"}
_UNITLESS_STATISTIC = re.compile(r"cv|p_|prior_log_sd|probability")


def analysis_words(analysis: str) -> str:
    if model := find_model(analysis):
        return f"{model.name} model"
    return _capital(_ANALYSES.get(analysis, _spelt(analysis)))


def result_words(address: str, unit: str = "", per: float = 1) -> str:
    """The quantity, its year or other key, its statistic, and its unit once divided by `per`.

    >>> result_words("production/base/biomass/2020/mean", "lb", 1e6)
    'Biomass in 2020: mean (million lb)'
    >>> result_words("mortality/base/mortality_chen_watanabe/5/value", "1/yr")
    'Mortality by the method Chen Watanabe at age 5 (per year)'
    """
    analysis, _, quantity, *keys, statistic = address.split("/")
    words = _capital(_quantity(quantity)) + _key(analysis, quantity, "/".join(keys), statistic)
    if named := _STATISTICS.get(statistic, _spelt(statistic)):
        words += f": {named}"
    if quantity == "SSBmsy" and is_imported(analysis):  # It may be pups.
        words = words.replace("biomass", "output")
    if unit.endswith(AT_A_PROXY):
        words = words.replace("Maximum sustainable yield", "Yield at MSY")
        words, unit = (
            words.replace("MSY", "the proxy for MSY"),
            unit.removesuffix(AT_A_PROXY).strip(),
        )
    unit = "" if _UNITLESS_STATISTIC.match(statistic) else _unit(unit, per)
    return f"{words} ({unit})" if unit else words


def _quantity(name: str) -> str:
    for pattern, words in _FAMILIES.items():
        if name not in _QUANTITIES and (found := re.fullmatch(pattern, name)):
            return words(*found.groups())
    return _QUANTITIES.get(
        name, re.sub(r"\b(sd|cv|df|p|f)\b", lambda m: m[0].upper(), _spelt(name))
    )


def _key(analysis: str, quantity: str, key: str, statistic: str) -> str:
    if not key.isdecimal():
        return key and f", {_spelt(key)}"
    if len(key) == 4:
        return f" in {key}"
    if statistic == "ranked_mode":
        return f", mode {key}"
    if quantity.endswith("_at_age"):
        return f" {key}"
    before = "at age" if quantity == "survival" else _NUMBERED.get(analysis)
    return f" {before} {key}" if before else f", {key}"


def _unit(unit: str, per: float) -> str:
    known = {"1/yr": "per year", "yr": "years", "year": "", "Fmsy": "times the F at MSY"}
    words = known.get(unit, unit.replace("/yr", " a year"))
    if per == 1:
        return words
    if per == -1:
        return ", ".join(filter(None, [words, "with its sign reversed"]))
    return f"{SCALES[per]} {words}".strip() if per in SCALES else f"{words} ÷ {per:,g}".strip()


def _spelt(name: str) -> str:
    return name.replace("_", " ")


def _capital(words: str) -> str:
    return words[:1].upper() + words[1:] if len(words) > 1 else words
