"""The catch-free runs of Cortés et al. (2006), and how far each is from print."""

import pandas as pd

from shark_calc.exhibits.catch_free.runs import Scenarios
from shark_calc.exhibits.kinds import InlineValue
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.review.sentences import value_range

from .results import RunResults
from .years import PRINTED_YEAR

SENSITIVITIES = ("s1", "s2", "s3", "s4", "s5", "s6", "s7")
PRINTED = ("base", *SENSITIVITIES)
SHOWN = (*PRINTED, "as_written")
# The conventions tried for each printed run.
TRIED = {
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
COMPARED = {
    f"SSB_{{{PRINTED_YEAR}}}/SSB_{{0}}": (f"depletion/{PRINTED_YEAR}", ".3f"),
    f"B*_{{{PRINTED_YEAR}}}/B_{{0}}": (f"indexed_biomass/{PRINTED_YEAR}", ".3f"),
    f"F_{{{PRINTED_YEAR}}}": (f"F/{PRINTED_YEAR}", ".3f"),
    "Pup survival": ("pup_survival/", ".3f"),
    f"F_{{{PRINTED_YEAR}}}/F_{{MSY}}": (f"f_ratio/{PRINTED_YEAR}", "3s"),
}


def gaps_from_print(report: Report, run: str, target: str) -> pd.Series:
    """Each compared estimate of `run`, as a proportional departure from the printed `target`."""
    names = [name for name, _ in COMPARED.values()]
    computed = pd.Series([report.number(f"{run}/{name}/mode") for name in names])
    return computed / [printed_mode(report, target, name) for name in names] - 1


def largest_gap(report: Report, scenario: str, target: str = "base") -> float:
    return float(
        gaps_from_print(report, f"catch_free/{scenario}", f"catch_free/{target}").abs().max()
    )


def numbers(report: Report, name: str, scenarios: Scenarios = PRINTED) -> pd.Series:
    """A result, named as for `RunResults`, in each of these runs."""
    return pd.Series({s: RunResults(report, f"catch_free/{s}").number(name) for s in scenarios})


def across_runs(report: Report, name: str, spec: str) -> InlineValue:
    """The range of that result over the printed runs."""
    values = [RunResults(report, f"catch_free/{scenario}").value(name) for scenario in PRINTED]
    return value_range(values, f"catch_free/*/{values[0].address.split('/', 2)[2]}", spec)


def printed_mode(report: Report, run: str, name: str) -> float:
    return float(report.value(f"{run}/{name}/mode").published or "nan")
