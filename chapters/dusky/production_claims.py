"""The conditions under which the dusky production section's qualitative claims hold."""

from collections.abc import Iterable

import numpy as np

from shark_calc.exhibits.report import Report

from . import production_runs
from .years import PRINTED_YEAR, last_year

_SCALE = ("K/", "C0/", f"biomass/{PRINTED_YEAR}")


def _now(report: Report, run: str, quantity: str, statistic: str = "mean") -> float:
    return report.number(f"production/{run}/{quantity}/{last_year(report)}/{statistic}")


def _statuses(report: Report, runs: Iterable[str], names: Iterable[str]) -> set[str | None]:
    return {report.value(f"production/{run}/{name}/mean").status for run in runs for name in names}


def no_overfishing(report: Report, *runs: str) -> bool:
    """None of these runs has a mean F above Fmsy in the last year, although the baseline has."""
    return max(_now(report, run, "f_ratio") for run in runs) < 1 < _now(report, "base", "f_ratio")


def below_bmsy(report: Report, runs: Iterable[str], probability: float) -> bool:
    return all(_now(report, run, "stock_ratio", "p_below_1") > probability for run in runs)


def depletion_near_base(report: Report, runs: Iterable[str], within: float) -> bool:
    base = _now(report, "base", "depletion")
    return all(abs(_now(report, run, "depletion") - base) < within for run in runs)


def catchability_explains_most(report: Report) -> bool:
    """It makes three quarters of the change in B/K, both in its turn and as the only step."""

    def change(before: str, after: str) -> float:
        return _now(report, after, "depletion") - _now(report, before, "depletion")

    steps = (
        change("step_early_catch", "step_catchability"),
        change("as_written", "catchability_only"),
    )
    return min(step / change("as_written", "base") for step in steps) > 0.75


def reproduced_without_survey_cvs(report: Report) -> bool:
    runs = ("method_1", "method_10", "no_vims", "commercial", "recreational")
    return _statuses(report, runs, _SCALE) == {"reproduced"}


def spreadsheet_reproduced(report: Report) -> bool:
    names = ("K/", "r/", f"biomass/{PRINTED_YEAR}", "MSY/")
    return _statuses(report, ["spreadsheet"], names) == {"reproduced"}


def scale_differs(report: Report, run: str) -> bool:
    return "differs" in _statuses(report, [run], _SCALE)


def survey_fits_worst(report: Report) -> bool:
    """VIMS has the largest mean squared log residual in the baseline."""
    fit = report.fit("production/base").index_fits
    squares = np.log(fit["observed"] / fit["predicted"]) ** 2
    return bool(squares.groupby(fit["series"]).mean().idxmax() == "VIMS")


def survey_cvs_fall_as_it_rises(report: Report) -> bool:
    indices = report.output("indices").frames["indices"]
    survey = indices[indices["series"] == "VIMS"]
    is_wide = survey["cv"].max() > 5 * survey["cv"].min()
    return bool(is_wide and survey["cv"].rank().corr(survey["index"].rank()) < -0.5)


def r_follows_prior(report: Report, run: str) -> bool:
    prior = report.settings(f"production/{run}").priors.r.mean
    return bool(abs(report.number(f"production/{run}/r//mean") / prior - 1) < 0.2)


def fails_a_check(report: Report, run: str) -> bool:
    return not report.fit(f"production/{run}").checks["passed"].all()


def later_peak_lowers_both_ratios(report: Report) -> bool:
    return all(
        _now(report, later, ratio, "median") < _now(report, schaefer, ratio, "median")
        for schaefer, later in production_runs.LATER_PEAK.items()
        for ratio in ("stock_ratio", "f_ratio")
    )


def only_multivariate_t_fails(report: Report) -> bool:
    failing = [run for run in report.scenarios("production") if fails_a_check(report, run)]
    return failing == ["multivariate_t"]


def as_written_is_twice_the_base(report: Report) -> bool:
    return _now(report, "as_written", "depletion") > 2 * _now(report, "base", "depletion")


def baselines_are_below_bmsy(report: Report) -> bool:
    return below_bmsy(report, production_runs.BASELINES, 0.95)


def published_runs_are_below_bmsy(report: Report) -> bool:
    return below_bmsy(report, production_runs.PUBLISHED, 0.9)


def equal_weights_end_overfishing(report: Report) -> bool:
    return no_overfishing(report, "method_1", "method_10")


def priors_leave_depletion(report: Report) -> bool:
    return depletion_near_base(report, ["lower_k", "higher_initial_biomass"], 0.01)


def indices_leave_depletion(report: Report) -> bool:
    runs = production_runs.ONE_INDEX_OUT + production_runs.INDEX_GROUPS
    return depletion_near_base(report, runs, 0.02)


def is_insensitive(report: Report) -> bool:
    """To the assumptions, and to every set of indices but the survey alone."""
    sets = {*production_runs.ONE_INDEX_OUT, *production_runs.INDEX_GROUPS} - {"survey"}
    return depletion_near_base(report, [*sets, *production_runs.ASSUMPTIONS], 0.02)
