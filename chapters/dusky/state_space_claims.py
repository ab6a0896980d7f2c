"""The conditions under which the dusky state-space section's qualitative claims hold."""

from shark_calc.exhibits.report import Report
from shark_calc.exhibits.state_space.convergence import has_converged

from .results import RunResults
from .years import PRINTED_YEAR, last_year


def _now(report: Report, run: str, quantity: str, statistic: str = "median") -> float:
    return report.number(f"state_space/{run}/{quantity}/{last_year(report)}/{statistic}")


def _status(report: Report, name: str) -> str | None:
    return report.value(f"state_space/base/{name}/mean").status


def fails_check(report: Report, run: str, opening: str) -> bool:
    """Whether the run fails the check whose name starts with these words."""
    checks = report.fit(f"state_space/{run}").checks
    return bool((checks["check"].str.startswith(opening) & ~checks["passed"]).any())


def size_and_status_differ(report: Report) -> bool:
    names = ("K/", "MSY/", *(f"{q}/{PRINTED_YEAR}" for q in ("biomass", "depletion", "f_ratio")))
    return all(_status(report, name) == "differs" for name in names)


def every_run_converged(report: Report) -> bool:
    return all(has_converged(report, run) for run in report.scenarios("state_space"))


def limit_leaves_depletion(report: Report) -> bool:
    return abs(_now(report, "limited_k", "depletion") - _now(report, "base", "depletion")) < 0.02


def per_series_is_nearer(report: Report) -> bool:
    """Its mean B/K and F/Fmsy lie nearer the printed ones than the baseline's do."""

    def gap(run: str, quantity: str) -> float:
        printed = report.value(f"state_space/base/{quantity}/{PRINTED_YEAR}/mean").published
        return abs(_now(report, run, quantity, "mean") - float(printed or "nan"))

    return all(gap("per_series", name) < gap("base", name) for name in ("depletion", "f_ratio"))


def vims_is_noisiest(report: Report) -> bool:
    """With a variance for each index, its SD is over twice that of any other."""
    results = report.output("state_space", "per_series").results
    sds = {r.key: r.value for r in results if r.quantity == "observation_sd" and r.key}
    return sds.pop("VIMS") > 2 * max(sds.values())


def errors_negative_in_1980s(report: Report) -> bool:
    errors = report.output("state_space").frames["process_errors"].set_index("year")["median"]
    return bool((errors.loc[1980:1989] < 0).all())


def every_error_could_be_zero(report: Report) -> bool:
    errors = report.output("state_space").frames["process_errors"]
    return bool(((errors["lower"] < 0) & (errors["upper"] > 0)).all())


def overfished_without_overfishing(report: Report) -> bool:
    return all(
        _now(report, run, "stock_ratio", "p_below_1") > 0.95
        and _now(report, run, "f_ratio", "p_above_1") < 0.25
        for run in report.scenarios("state_space")
    )


def overfishing_was_usual(report: Report) -> bool:
    """The median F exceeds Fmsy in nine years in ten, up to the last in which it does."""
    f_ratio = report.fit("state_space/base").trajectory.set_index("year")["f_ratio"]
    last = round(report.number("state_space/base/last_overfishing//median"))
    return bool((f_ratio.loc[:last] > 1).mean() > 0.9)


def later_peak_lowers_both_ratios(report: Report) -> bool:
    return all(
        _now(report, "pella_tomlinson", ratio) < _now(report, "base", ratio)
        for ratio in ("stock_ratio", "f_ratio")
    )


def classic_mixing_is_good(report: Report) -> bool:
    """Every Gelman-Rubin quantile is under 1.2 and every dependence factor under 5."""
    classic = report.output("state_space").frames["classic"]
    return bool(((classic["scale_reduction_upper"] < 1.2) & (classic["dependence"] < 5)).all())


def mean_k_is_imprecise(report: Report) -> bool:
    """Some chain fails the half-width test for K, and none does for the depletion."""
    precise = report.output("state_space").frames["classic"].groupby("quantity")["precise"].all()
    return bool(precise["depletion"] and not precise["K"])


def k_is_unbounded(report: Report) -> bool:
    return fails_check(report, "base", "Posterior in the top")


def cv_weights_strain_the_prior(report: Report) -> bool:
    return fails_check(report, "cv_weights", "Priors admit")


def indices_scatter_widely(report: Report) -> bool:
    """Their SD is over three times the upper limit of its prior."""
    base = RunResults(report, "state_space/base")
    return base.number("observation_sd//median") > 3 * base.number("observation_sd//prior_q90")
