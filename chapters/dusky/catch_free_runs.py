"""The catch-free runs of Cortés et al. (2006): how they compare with print, and claims."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from shark_calc.audit.printed import FITTED_TOLERANCE
from shark_calc.exhibits.catch_free.runs import Scenarios, find
from shark_calc.exhibits.kinds import InlineValue, TableExhibit
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.review.sentences import value_range
from shark_calc.exhibits.table import build_table

SENSITIVITIES = ("s1", "s2", "s3", "s4", "s5", "s6", "s7")
PRINTED = ("base", *SENSITIVITIES)
SHOWN = (*PRINTED, "as_written")
# The conventions tried for each printed run, and the runs that hold one of its printed estimates.
_TRIED = {
    "base": (
        *("best_mode", "stated_cv", "additive", "start_of_year", "all_in_weight"),
        *("loose_1974", "narrow_pups", "density", "stated_priors", "as_written"),
    ),
    "s1": ("density_s1",),
    "s2": (),
    "s3": ("narrow_s3",),
    "s4": ("stated_s4",),
    "s5": ("stated_s5",),
    "s6": ("stated_s6",),
    "s7": ("narrow_s7",),
}
_HELD = {"base": ("held_base",), "s2": ("held_s2",)}
_COMPARED = {
    "SSB_{2003}/SSB_{0}": ("depletion/2003", ".3f"),
    "B*_{2003}/B_{0}": ("indexed_biomass/2003", ".3f"),
    "F_{2003}": ("F/2003", ".3f"),
    "Pup survival": ("pup_survival/", ".3f"),
    "F_{2003}/F_{MSY}": ("f_ratio/2003", "3s"),
}
_ROUNDING = 0.0005  # of a value printed to three decimals
_FORMS = {"effort": "Effort", "constant": "1", "last_historic": "F in 1973"}


def priors_table(report: Report) -> TableExhibit:
    """The priors of the fleets' coefficients, as written and as reconstructed."""
    runs = report.project.sections["catch_free"].runs  # type: ignore[attr-defined]
    rows = []
    for name, fleet in runs["as_written"].fleets.items():
        for period, written in fleet:
            row = {"Coefficient": f"{name}, {period}", "Multiplies": _FORMS[written.f]}
            inferred = getattr(runs["base"].fleets[name], period)
            for heading, prior in (
                ("As written", written.prior),
                ("Reconstructed", inferred.prior),
            ):
                row |= {
                    (heading, "Prior"): _in_words(prior),
                    (heading, "Upper bound"): f"{prior.upper:g}",
                }
            rows.append(row)
    return build_table(rows, notes=["Every lower bound is zero, or is printed as all but zero."])


def _in_words(prior: Any) -> str:
    stated = prior.model_dump(include={"mean", "median", "cv"}, exclude_none=True)
    details = [f"{key.replace('cv', 'CV')} {value:g}" for key, value in stated.items()]
    return ", ".join([prior.distribution.capitalize(), *details])


def score_table(report: Report) -> TableExhibit:
    """How many of each run's cells in Tables 4.8 and 4.9 are reproduced."""
    ledger = report.ledger.query("source == 'dusky' and item in ('Table 4.8', 'Table 4.9')")
    kinds = np.select(
        [ledger["item"] == "Table 4.9", ledger["tolerance"] == "probability"],
        ["Projections", "CVs"],
        "Modes",
    )
    rows = []
    for run in find(report, PRINTED):
        own = ledger["result"].str.startswith(f"{run.address}/")
        row: dict[Any, Any] = {"Run": run.label}
        for kind in ("Modes", "CVs", "Projections"):
            agrees = ledger.loc[own & (kinds == kind), "status"] == "reproduced"
            row["Cells reproduced", kind] = f"{agrees.sum()} of {len(agrees)}"
        gaps = _gaps(report, run.address, run.address).abs()
        rows.append(row | {"Mean gap": f"{gaps.mean():.0%}", "Largest gap": f"{gaps.max():.0%}"})
    return build_table(rows, notes=[f"Gaps are from the printed {', '.join(_COMPARED)}."])


def tried_table(report: Report) -> TableExhibit:
    """Each convention that was tried, under the printed run that it was meant to match."""
    rows: list[dict[str, Any]] = []
    for target, tried in _TRIED.items():
        (goal,) = find(report, [target])
        group = {"Target": f"Against {goal.label}"}
        printed = {
            k: report.published(f"{goal.address}/{n}/mode") for k, (n, _) in _COMPARED.items()
        }
        rows.append({**group, "Run": "Printed", **printed})
        for run in find(report, [target, *tried, *_HELD.get(target, ())]):
            values = {
                k: report.value(f"{run.address}/{n}/mode", s) for k, (n, s) in _COMPARED.items()
            }
            gap = _gaps(report, run.address, goal.address).abs().mean()
            label = "Reconstructed" if run.address == goal.address else run.label
            rows.append({**group, "Run": label, **values, "Mean gap": f"{gap:.0%}"})
    return build_table(rows, group="Target")


def _gaps(report: Report, run: str, target: str) -> pd.Series:
    """Each compared estimate of `run`, as a proportional departure from the printed `target`."""
    names = [name for name, _ in _COMPARED.values()]
    computed = pd.Series([report.number(f"{run}/{name}/mode") for name in names])
    return computed / [_printed(report, target, name) for name in names] - 1


def largest_gap(report: Report, scenario: str, target: str = "base") -> float:
    return float(_gaps(report, f"catch_free/{scenario}", f"catch_free/{target}").abs().max())


def no_convention_matches(report: Report) -> bool:
    """Every convention leaves one of the compared estimates outside the tolerance."""
    gaps = [largest_gap(report, run, target) for target, runs in _TRIED.items() for run in runs]
    return min(gaps) > FITTED_TOLERANCE


def numbers(report: Report, name: str, scenarios: Scenarios = PRINTED) -> pd.Series:
    """A result, named `quantity/key/statistic`, in each of these runs."""
    return pd.Series({s: report.number(f"catch_free/{s}/{name}") for s in scenarios})


def across_runs(report: Report, name: str, spec: str) -> InlineValue:
    """The range of that result over the printed runs."""
    values = [report.value(f"catch_free/{scenario}/{name}") for scenario in PRINTED]
    return value_range(values, f"catch_free/*/{name}", spec)


def _reproduced(report: Report, scenario: str, names: Iterable[str]) -> bool:
    values = [report.value(f"catch_free/{scenario}/{name}") for name in names]
    return all(value.status == "reproduced" for value in values)


def s1_reproduces(report: Report) -> bool:
    """Its four main estimates, their CVs and its projections."""
    main = ("depletion/2003", "F/2003", "pup_survival/", "indexed_biomass/1974")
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
        alpha, survival = (_printed(report, run.address, n) for n in ("alpha/", "pup_survival/"))
        if abs(run.output.number("phi0") * survival - alpha) > _ROUNDING * (1 + alpha / survival):
            return False
    return True


def adults_survive_better(report: Report) -> bool:
    """The plus group's M is under two thirds of one inversely proportional to length."""
    oldest = report.output("catch_free", "as_written").frames["schedules"].iloc[-1]
    return bool(oldest["mortality"] < oldest["inverse_length"] * 2 / 3)


def _printed(report: Report, run: str, name: str) -> float:
    return float(report.value(f"{run}/{name}/mode").published or "nan")
