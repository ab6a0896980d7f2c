"""Conditions behind the qualitative claims of the biological chapters."""

from collections.abc import Sequence

from shark_calc.exhibits.biology.mortality import CONSTANT
from shark_calc.exhibits.report import Report
from shark_calc.inputs.settings import BASE

from .results import runs_of

_LATE_MATURITY = 15
_LOW_R = 0.03
_CLOSE_R = 0.002
_WIDE_GAP_IN_SURVIVAL = 0.1


def is_slow(report: Report) -> bool:
    """Maturity is late, and the mean r is low in every run of the life table."""
    rates = [report.number(f"demography/{run}/r//mean") for run in report.scenarios("demography")]
    maturity = report.number("life_history/base/age_at_maturity//value")
    return maturity > _LATE_MATURITY and max(rates) < _LOW_R


def has_similar_r(report: Report, run: str) -> bool:
    base, other = (report.number(f"demography/{name}/r//mean") for name in (BASE, run))
    return abs(other - base) < _CLOSE_R


def has_wider_r(report: Report, run: str) -> bool:
    """The run's SD of r is over twice the base's."""
    base, other = (report.number(f"demography/{name}/r//sd") for name in (BASE, run))
    return other > 2 * base


def constant_rates_span(report: Report, lowest: str, highest: str) -> bool:
    """These are the extremes of the estimators that give one rate for all ages."""
    rates = report.output("mortality").frames["mortality"].iloc[0].filter(list(CONSTANT))
    return (rates.idxmin(), rates.idxmax()) == (lowest, highest)


def size_rates_start_higher(report: Report) -> bool:
    at_birth = report.output("mortality").frames["mortality"].iloc[0]
    by_size = at_birth.filter(regex="lorenzen|peterson")
    return bool(by_size.min() > at_birth.filter(list(CONSTANT)).max())


def gives_highest_survival(report: Report, stock: str, estimator: str) -> bool:
    rates = report.output("mortality", stock).frames["mortality"].set_index("age")
    return bool(rates.min().idxmin() == estimator)


def growth_gives_lower_survival(report: Report, stock: str, age: int) -> bool:
    """Jensen's estimator from k is far below Lorenzen's from weight."""
    by_growth = report.number(f"mortality/{stock}/survival_jensen_growth//value")
    by_weight = report.number(f"mortality/{stock}/survival_lorenzen_weight/{age}/value")
    return by_growth < by_weight - _WIDE_GAP_IN_SURVIVAL


def survival_is_below_prior(report: Report, stock: str, prior: str) -> bool:
    """At every age from 1, by the average of the estimators."""
    highest = report.number(f"mortality/{stock}/average_survival_from_age_1//max")
    return highest < report.number(f"mortality/priors/survival_at_mean/{prior}/value")


def pup_priors_are_lower(report: Report, prior_of_stock: dict[str, str]) -> bool:
    return all(
        report.number(f"mortality/priors/pup_survival/{prior}/median")
        < report.number(f"mortality/{stock}/survival_average/0/value")
        for stock, prior in prior_of_stock.items()
    )


def litters_span_the_limit(report: Report, runs: Sequence[str]) -> bool:
    """Each run has litter sizes on both sides of replacement."""
    alphas = (report.output("steepness", run).frames["cases"]["alpha"] for run in runs)
    return all(alpha.min() <= 1 < alpha.max() for alpha in alphas)


def rikhter_to_hoenig_is_the_range(report: Report) -> bool:
    return constant_rates_span(report, "rikhter_efanov", "hoenig")


def timing_matters_less(report: Report) -> bool:
    """Later pupping lowers alpha less than a longer cycle does."""
    runs = runs_of(report, "steepness")
    return bool(runs.late_pupping.number("alpha") > runs.triennial.number("alpha"))


def gulf_needs_higher_pup_survival(report: Report) -> bool:
    runs, name = runs_of(report, "steepness"), "least_pup_survival/4"
    return bool(runs.blacktip_gulf.number(name) > runs.blacktip_atlantic.number(name))
