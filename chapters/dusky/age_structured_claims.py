"""The conditions behind the qualitative claims made of the 2006 runs."""

import numpy as np

from shark_calc.exhibits.age_structured.runs import ANALYSIS
from shark_calc.exhibits.report import Report

from .age_structured_tables import MAIN_RUNS, MSY_YEAR
from .results import RunResults
from .years import last_year

STATED_MORTALITY_RUNS = ("base", "as_written", *MAIN_RUNS[1:4])
_SLOW_GROWTH = 1.15


def numbers(report: Report, runs: tuple[str, ...], name: str) -> list[float]:
    """A result, named as for `RunResults`, of each run."""
    return [RunResults(report, f"{ANALYSIS}/{run}").number(name) for run in runs]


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
    fit = report.fit(f"{ANALYSIS}/{run}").index_fits
    fit = fit.assign(residual=np.log(fit["observed"] / fit["predicted"]))
    worst = (fit["residual"] ** 2).groupby(fit["series"]).mean().idxmax()
    vims = fit[fit["series"] == "VIMS"]
    return bool(worst == "VIMS" and vims["residual"].corr(vims["year"]) < 0)


def doubling_scales_the_stock(report: Report) -> bool:
    """Whether twice the catch gives twice the stock at the same depletion, at the mode."""
    runs = ("alternative_1", "alternative_2")
    size, depletion = (numbers(report, runs, f"{q}//mode") for q in ("virgin_biomass", "depletion"))
    return bool(np.allclose([size[1] / size[0], depletion[1] / depletion[0]], [2, 1], rtol=0.01))


def below_bmsy_with_overfishing(report: Report) -> bool:
    """Whether both are likely in the last year, in every run whose mortality falls with age."""
    names = ("stock_ratio//p_below_1", "f_ratio//p_above_1")
    return min(p for name in names for p in numbers(report, STATED_MORTALITY_RUNS, name)) > 0.75


def low_mortality_is_near_msy(report: Report) -> bool:
    """Whether the stock is within a tenth of its MSY level, and overfishing has just ended."""
    number = report.output(ANALYSIS, "low_mortality").number
    last = last_year(report)
    near = abs(number("stock_ratio", "median", last) - 1) < 0.1
    return near and number("f_ratio", "median", last) < 1 < number("f_ratio", "median", MSY_YEAR)


def printed_msy_is_short_of_the_peak(report: Report) -> bool:
    """Whether the printed rates are under half of the best, and leave a larger stock."""
    for run in ("printed_survival", *MAIN_RUNS[1:4]):
        number = report.output(ANALYSIS, run).number
        if number("f_over_stated_rate", "mode", MSY_YEAR) < 2 * number("f_ratio", "mode", MSY_YEAR):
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
    return max(numbers(report, MAIN_RUNS[:4], "growth/end/mean")) < _SLOW_GROWTH


def adults_keep_falling(report: Report) -> bool:
    """Whether the baseline's mature fish are fewer ten years after the last catch."""
    mature = report.output(ANALYSIS).frames["projection"].set_index("year")["mature"]
    last = last_year(report)
    return bool(mature.loc[last + 1 : last + 10].is_monotonic_decreasing)


def three_sizes_are_reproduced(report: Report) -> bool:
    return reproduced(report, ("equal", "printed_1974", "printed_1960"), "virgin_biomass//mode")


def least_survival_is_reproduced(report: Report) -> bool:
    return reproduced(report, ("fixed_1960",), "least_pup_survival//value")


def low_mortality_msy_is_reproduced(report: Report) -> bool:
    return reproduced(report, ("low_mortality",), "MSY//mode")


def both_leave_survival_open(report: Report) -> bool:
    """Under either weighting."""
    return all(survival_is_wide_open(report, run) for run in ("base", "equal"))


def both_miss_vims_decline(report: Report) -> bool:
    return all(misses_vims_decline(report, run) for run in ("base", "equal"))


def highest_mortality_is_not_viable(report: Report) -> bool:
    return report.number(f"{ANALYSIS}/base/steepness_under_highest_mortality//max") < 0.2


def has_one_inner_mode(report: Report, run: str) -> bool:
    modes = report.output(ANALYSIS, run).frames["modes"]
    return len(modes) == 1 and not at_least_survival(report, run)
