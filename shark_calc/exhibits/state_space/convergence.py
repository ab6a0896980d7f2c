"""Whether the chains converged, in tables and in words."""

from typing import Any

import pandas as pd

from shark_calc.exhibits.kinds import InlineValue, TableExhibit
from shark_calc.exhibits.models.runs import find_run, find_runs, present
from shark_calc.exhibits.numbers import format_number
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.table import build_table
from shark_calc.inputs.settings import BASE

# The sampler's rows of a fit's `checks`, with their headings and formats.
_SAMPLING = {
    "Largest R-hat": ("Largest R-hat", ".3f"),
    "Smallest bulk effective size": (("Smallest effective size", "Bulk"), "2s"),
    "Smallest tail effective size": (("Smallest effective size", "Tail"), "2s"),
    "Divergent transitions": ("Divergences", ",d"),
}
_NAMES = {"C0": "C_{0}", "initial_depletion": "Initial B/K"}
_TESTS = {"means_agree": "Geweke", "stationary": "Stationary", "precise": "Half-width"}


def runs(report: Report) -> list[str]:
    """The address of every run, as the exhibits of `production` take them."""
    return [f"state_space/{name}" for name in report.scenarios("state_space")]


def _checks(report: Report, scenario: str) -> pd.DataFrame:
    return report.fit(f"state_space/{scenario}").checks.set_index("check")


def has_converged(report: Report, scenario: str = BASE) -> bool:
    return bool(_checks(report, scenario).loc[list(_SAMPLING), "passed"].all())


def _size(size: float, needed: float) -> str:
    """An effective size to two digits, or in full where those would hide its side of the limit."""
    text = format_number(size, "2s")
    return text if text != format_number(needed, "2s") else format_number(size, ",.1f")


def verdict(report: Report, scenario: str = BASE) -> InlineValue:
    """Whether the run converged, with the evidence; then the remedy for each failed check."""
    checks = _checks(report, scenario)
    r_hat, bulk, tail, divergences = checks.loc[list(_SAMPLING), "value"]
    opening = "converged" if has_converged(report, scenario) else "did not converge"
    least, needed = min(bulk, tail), checks.loc["Smallest bulk effective size", "limit"]
    size = _size(least, needed) + ("" if least > needed else f" (it should be over {needed:g})")
    evidence = (
        f"the largest R-hat is {r_hat:.3f}, the smallest effective size is "
        f"{size}, and {int(divergences) or 'none'} of the "
        "transitions diverged"
        if bulk
        else "a chain never moved"
    )
    remedies = checks.loc[~checks["passed"], "remedy"].str.removeprefix(
        "The sampler did not converge. "
    )
    return InlineValue(" ".join([f"The run {opening}: {evidence}.", *remedies.unique()]))


def summary_sentence(report: Report) -> InlineValue:
    """That every run converged, or which did not."""
    labels = [
        run.label
        for run in find_runs(report, runs(report))
        if not has_converged(report, run.address.partition("/")[2])
    ]
    if not labels:
        return InlineValue("Every run of this model converged.")
    return InlineValue(f"These runs did not converge, and are unreliable: {'; '.join(labels)}.")


def convergence_table(report: Report) -> TableExhibit:
    """One row for each run, judged on its worst quantity."""
    r_hat, size, *_ = _checks(report, BASE).loc[list(_SAMPLING), "limit"]
    rows = []
    for run in find_runs(report, runs(report)):
        scenario = run.address.partition("/")[2]
        values = {
            check: InlineValue(_size(value, size), number=value) if "size" in str(check) else value
            for check, value in _checks(report, scenario)["value"].items()
        }
        rows.append(
            {
                "Run": run.label,
                "Draws": len(present(run.fit.parameters)),
                **{heading: values[check] for check, (heading, _) in _SAMPLING.items()},
                "Converged": "Yes" if has_converged(report, scenario) else "No",
            }
        )
    note = (
        f"A run has converged if every R-hat is under {r_hat:g}, every effective size is over "
        f"{size:g} and no transition diverged."
    )
    return build_table(rows, formats={"Draws": ",d", **dict(_SAMPLING.values())}, notes=[note])


def diagnostics_table(report: Report, scenario: str = BASE) -> TableExhibit:
    """One row for each quantity: the modern diagnostics, then those of older assessments."""
    run = find_run(report, "state_space", scenario)
    frames, year = run.output.frames, run.last_year
    names = _NAMES | {"biomass": f"B_{{{year}}}", "depletion": f"B_{{{year}}}/K"}
    classic = frames["classic"]
    has_lengths = classic["dependence"].notna().any()
    rows = []
    for mixing in frames["mixing"].itertuples():
        name, _, series = mixing.quantity.partition(":")
        label = name.replace("_", " ").capitalize() if name.endswith("_variance") else name
        chains = classic[classic["quantity"] == mixing.quantity]
        row: dict[Any, Any] = {
            "Quantity": f"Variance of {series}" if series else names.get(name, label),
            "R-hat": mixing.r_hat,
            ("Effective size", "Bulk"): mixing.bulk_ess,
            ("Effective size", "Tail"): mixing.tail_ess,
            "Gelman-Rubin": chains["scale_reduction_upper"].max(),
            **{("Chains that pass", test): int(chains[c].sum()) for c, test in _TESTS.items()},
        }
        rows.append(row | ({"Raftery-Lewis": chains["dependence"].max()} if has_lengths else {}))
    note = (
        f"There are {present(run.fit.parameters)['chain'].max()} chains. Gelman-Rubin is the 97.5% "
        "quantile of the scale reduction, which should be under 1.2. Stationary and Half-width "
        "are the tests of Heidelberger and Welch. Geweke's test and that of stationarity each "
        "fail one sound chain in twenty. "
    ) + (
        "Raftery-Lewis is the largest dependence factor of any chain, which should be under 5."
        if has_lengths
        else "The chains are too short for the diagnostic of Raftery and Lewis."
    )
    formats = {"R-hat": ".3f", "Gelman-Rubin": ".2f", "Raftery-Lewis": ".1f"}
    sizes = {("Effective size", part): "2s" for part in ("Bulk", "Tail")}
    return build_table(rows, formats=formats | sizes, notes=[note])
