"""The conditions under which the catch-free sections' qualitative claims hold."""

from collections.abc import Iterable

from shark_calc.audit.printed import FITTED_TOLERANCE
from shark_calc.exhibits.catch_free.runs import Scenarios, find
from shark_calc.exhibits.report import Report

from .catch_free_runs import (
    PRINTED,
    SHOWN,
    TRIED,
    largest_gap,
    numbers,
    printed_mode,
)
from .results import RunResults
from .years import PRINTED_YEAR

_ROUNDING = 0.0005  # of a value printed to three decimals


def no_convention_matches(report: Report) -> bool:
    """Every convention leaves one of the compared estimates outside the tolerance."""
    gaps = [largest_gap(report, run, target) for target, runs in TRIED.items() for run in runs]
    return min(gaps) > FITTED_TOLERANCE


def _reproduced(report: Report, scenario: str, names: Iterable[str]) -> bool:
    values = [report.value(f"catch_free/{scenario}/{name}") for name in names]
    return all(value.status == "reproduced" for value in values)


def s1_reproduces(report: Report) -> bool:
    """Its four main estimates, their CVs and its projections."""
    main = (
        f"depletion/{PRINTED_YEAR}",
        f"F/{PRINTED_YEAR}",
        "pup_survival/",
        "indexed_biomass/1974",
    )
    projected = report.ledger.query("item == 'Table 4.9' and column == 'S1'")["status"]
    names = [f"{name}/{statistic}" for name in main for statistic in ("mode", "cv")]
    return _reproduced(report, "s1", names) and set(projected) == {"reproduced"}


def every_mode_is_overfished(
    report: Report, scenarios: Scenarios = SHOWN, below: float = 0.5
) -> bool:
    """`below` this share of SSBmsy, with F above Fmsy, at every mode of these runs."""
    return all(
        run.output.number("stock_ratio", "ranked_mode", rank) < below
        and run.output.number("f_ratio", "ranked_mode", rank) > 1
        for run in find(report, scenarios)
        for rank in run.output.frames["modes"]["rank"]
    )


def falls_without_fishing(report: Report, quantity: str) -> list[str]:
    """The printed runs in which a projected quantity ends lower than it starts."""
    change = numbers(report, f"{quantity}//projected_change")
    return list(change.index[change < 0])


def chains_sentence(report: Report, scenario: str) -> str:
    """Whether a run's chains converged, with the figures that say so."""
    (run,) = find(report, [scenario])
    checks = run.fit.checks.set_index("check")
    chains = checks.loc["Largest R-hat":"Divergent transitions"]
    r_hat, bulk, tail, divergences = chains["value"]
    verdict = "converged" if chains["passed"].all() else "did not converge"
    return (
        f"The chains of {run.label} {verdict}: the largest R-hat is {r_hat:.3f}, the smallest "
        f"effective size {min(bulk, tail):,.0f}, and {divergences:.0f} transitions diverged."
    )


def main_fleets(report: Report, scenario: str) -> list[str]:
    """The fleet with the highest F at each mode, best first."""
    return list(report.output("catch_free", scenario).frames["modes"]["fleet"])


def best_mode_is_higher(report: Report) -> bool:
    """In BASE, the better mode has both the higher F and the higher biomass."""
    number = report.output("catch_free").number
    return all(
        number(name, "ranked_mode", 1) > number(name, "ranked_mode", 2)
        for name in ("F", "indexed_biomass")
    )


def phi0_is_implied(report: Report) -> bool:
    """In every run, phi0 is the printed alpha over the printed pup survival, but for rounding."""
    for run in find(report, PRINTED):
        alpha, survival = (
            printed_mode(report, run.address, n) for n in ("alpha/", "pup_survival/")
        )
        if abs(run.output.number("phi0") * survival - alpha) > _ROUNDING * (1 + alpha / survival):
            return False
    return True


def adults_survive_better(report: Report) -> bool:
    """The plus group's M is under two thirds of one inversely proportional to length."""
    oldest = report.output("catch_free", "as_written").frames["schedules"].iloc[-1]
    return bool(oldest["mortality"] < oldest["inverse_length"] * 2 / 3)


def s1_reproduces_best(report: Report) -> bool:
    best = min(PRINTED, key=lambda run: largest_gap(report, run, run))
    return s1_reproduces(report) and best == "s1"


def as_written_is_larger(report: Report) -> bool:
    depletion = numbers(report, "depletion//mode", ["base", "as_written"])
    return bool(depletion["as_written"] > depletion["base"])


def status_agrees_with_print(report: Report) -> bool:
    """Every printed run is below SSBmsy, with F above Fmsy."""
    return max(numbers(report, "stock_ratio//mode")) < 1 < min(numbers(report, "f_ratio//mode"))


def every_convention_is_overfished(report: Report) -> bool:
    return every_mode_is_overfished(report, report.scenarios("catch_free"), below=1)


def least_survival_is_reproduced(report: Report) -> bool:
    return _reproduced(report, "base", ["least_pup_survival//value"])


def s1_posterior_is_below_its_mode(report: Report) -> bool:
    s1 = RunResults(report, "catch_free/s1")
    return s1.number("depletion//upper") < s1.number("depletion//mode")


def numbers_rise(report: Report) -> bool:
    return not falls_without_fishing(report, "relative_numbers")


def spawners_fall_but_in_s6_and_s7(report: Report) -> bool:
    return falls_without_fishing(report, "depletion") == list(PRINTED[:6])


def none_rebuilds(report: Report) -> bool:
    return bool(numbers(report, "stock_ratio/end/mode").max() < 1)


def held_survival_fits_as_well(report: Report) -> bool:
    held, free = numbers(report, "objective/2/ranked_mode", ["held_base", "base"])
    return abs(held - free) < 0.1


def density_spoils_s1(report: Report) -> bool:
    return largest_gap(report, "density_s1", "s1") > 0.1


def narrow_prior_is_closer(report: Report) -> bool:
    return largest_gap(report, "narrow_pups") < largest_gap(report, "base")


def stated_priors_are_further(report: Report) -> bool:
    return all(
        largest_gap(report, f"stated_{run}", run) > largest_gap(report, run, run)
        for run in ("s4", "s5", "s6")
    )
