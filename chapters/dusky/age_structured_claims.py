"""The conditions behind the qualitative claims made of the 2006 runs."""

import numpy as np

from shark_calc.exhibits.age_structured.runs import ANALYSIS
from shark_calc.exhibits.report import Report

from .age_structured_tables import MAIN_RUNS

STATED_MORTALITY_RUNS = ("base", "as_written", *MAIN_RUNS[1:4])
_SLOW_GROWTH = 1.15


def numbers(report: Report, runs: tuple[str, ...], name: str) -> list[float]:
    """The result `quantity/key/statistic` of each run."""
    return [report.number(f"{ANALYSIS}/{run}/{name}") for run in runs]


def reproduced(report: Report, runs: tuple[str, ...], name: str) -> bool:
    return all(report.value(f"{ANALYSIS}/{run}/{name}").status == "reproduced" for run in runs)


def at_least_survival(report: Report, run: str) -> bool:
    """Whether the mode lies at the least pup survival that lets the stock persist."""
    number = report.output(ANALYSIS, run).number
    return number("pup_survival", "mode") < 1.01 * number("least_pup_survival")


def stated_variances_trade_size_for_survival(report: Report) -> bool:
    """Whether the variances of eq. 4.3 give the printed pup survival better, and B0 worse."""

    def gap(run: str, name: str) -> float:
        printed = report.value(f"{ANALYSIS}/base/{name}//mode").published
        return abs(report.number(f"{ANALYSIS}/{run}/{name}//mode") - float(printed or ""))

    return (
        not at_least_survival(report, "scaled_cv")
        and gap("scaled_cv", "pup_survival") < gap("base", "pup_survival")
        and gap("scaled_cv", "virgin_biomass") > gap("base", "virgin_biomass")
    )


def survival_is_wide_open(report: Report, run: str) -> bool:
    """Whether no viable pup survival is less than a tenth as probable as the likeliest."""
    bins = report.output(ANALYSIS, run).frames["densities"].query("parameter == 'pup_survival'")
    return bool(bins["posterior"].min() > 0.1 * bins["posterior"].max())


def each_prefers_its_catchability(report: Report) -> bool:
    """Whether the other form of catchability takes both runs further from the printed B0."""
    for run, other, statistic in (
        ("base", "weighted_q", "mode"),
        ("low_mortality", "low_mortality_plain_q", "mean"),
    ):
        printed = report.value(f"{ANALYSIS}/{run}/virgin_biomass//{statistic}").published
        sizes = np.array(numbers(report, (run, other), "virgin_biomass//mode"))
        if np.abs(sizes - float(printed or "")).argmin() != 0:
            return False
    return True


def misses_vims_decline(report: Report, run: str) -> bool:
    """Whether VIMS is fitted worst, with its early values above the fit and its late ones below."""
    fit = report.output(ANALYSIS, run).frames["fit"]
    fit = fit.assign(residual=np.log(fit["observed"] / fit["predicted"]))
    worst = (fit["residual"] ** 2).groupby(fit["series"]).mean().idxmax()
    vims = fit[fit["series"] == "VIMS"]
    return bool(worst == "VIMS" and vims["residual"].corr(vims["year"]) < 0)


def doubling_scales_the_stock(report: Report) -> bool:
    """Whether twice the catch gives twice the stock at the same depletion, at the mode."""
    runs = ("alternative_1", "alternative_2")
    size, depletion = (
        numbers(report, runs, f"{q}/mode") for q in ("virgin_biomass/", "depletion/2003")
    )
    return bool(np.allclose([size[1] / size[0], depletion[1] / depletion[0]], [2, 1], rtol=0.01))


def below_bmsy_with_overfishing(report: Report) -> bool:
    """Whether both are likely in 2003, in every run with mortality that falls with age."""
    names = ("stock_ratio/2003/p_below_1", "f_ratio/2003/p_above_1")
    return min(p for name in names for p in numbers(report, STATED_MORTALITY_RUNS, name)) > 0.75


def low_mortality_is_near_msy(report: Report) -> bool:
    """Whether the stock is within a tenth of its MSY level, and overfishing ended after 2002."""
    number = report.output(ANALYSIS, "low_mortality").number
    near = abs(number("stock_ratio", "median", 2003) - 1) < 0.1
    return near and number("f_ratio", "median", 2003) < 1 < number("f_ratio", "median", 2002)


def printed_msy_is_short_of_the_peak(report: Report) -> bool:
    """Whether the printed rates are under half of the best, and leave a larger stock."""
    for run in ("printed_survival", *MAIN_RUNS[1:4]):
        number = report.output(ANALYSIS, run).number
        if number("f_over_stated_rate", "mode", 2002) < 2 * number("f_ratio", "mode", 2002):
            return False
    return True


def printed_msy_is_on_the_curve(report: Report) -> bool:
    """Whether the yield at each printed rate is within a twentieth of the printed MSY."""
    yields = numbers(report, ("printed_survival", *MAIN_RUNS[1:]), "yield_at_stated_rate//mode")
    printed = [report.value(f"{ANALYSIS}/{run}/MSY//mode").published for run in MAIN_RUNS]
    return bool(np.allclose(yields, np.array(printed, dtype=float), rtol=0.05))


def peaks_near_half(report: Report) -> bool:
    sizes = numbers(report, STATED_MORTALITY_RUNS, "depletion_at_msy//median")
    return all(abs(size - 0.5) < 0.05 for size in sizes)


def recovers_slowly(report: Report) -> bool:
    return max(numbers(report, MAIN_RUNS[:4], "growth/2033/mean")) < _SLOW_GROWTH


def adults_keep_falling(report: Report) -> bool:
    """Whether the baseline's mature fish are fewer ten years after the last catch."""
    mature = report.output(ANALYSIS).frames["projection"].set_index("year")["mature"]
    return bool(mature.loc[2004:2013].is_monotonic_decreasing)
