"""One run's settings, parameters, likelihood and reference points."""

from typing import Any

import pandas as pd

from shark_calc.exhibits.imported.panels import detail
from shark_calc.exhibits.kinds import InlineValue, TableExhibit
from shark_calc.exhibits.models.estimates import interval_cells, quantity_cell, traced
from shark_calc.exhibits.models.labels import fault_note, method_note, proxy_note
from shark_calc.exhibits.models.runs import find_run
from shark_calc.exhibits.numbers import format_number
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.table import build_table
from shark_calc.exhibits.unavailable import unavailable_table

_ON_BOUND = InlineValue("on a bound", status="failed")
# Each is listed only if it differs from the other.
_OFTEN_THE_SAME = {
    "initial_spawners": "virgin_spawners",
    "unfished_spawners": "virgin_spawners",
    "retained_MSY": "MSY",
}


def estimates_table(report: Report, run: str) -> TableExhibit:
    found = find_run(report, *run.split("/"))
    fit, heading = found.fit, "Median" if found.statistic == "median" else "Estimate"
    values = fit.estimates["estimate"]
    rows = [
        quantity_cell(row) | {heading: traced(report, found, row)} | interval_cells(row)
        for name, row in fit.estimates.iterrows()
        if name != "objective" and row["estimate"] != values.get(_OFTEN_THE_SAME.get(str(name)))
    ]
    return build_table(
        rows, notes=[*filter(None, [fault_note(fit), method_note(fit), proxy_note(fit)])]
    )


def settings_table(report: Report, run: str) -> TableExhibit:
    if (settings := report.fit(run).settings).empty:
        return unavailable_table("The run's files give no settings.")
    return build_table({"Item": key, "In this run": str(x)} for key, x in settings["value"].items())


def parameter_table(report: Report, run: str, estimated: bool = True) -> TableExhibit:
    """The estimated parameters, or the fixed ones. A yearly deviation shows only if on a bound."""
    if (every := detail(report, run, "parameters")).empty:
        return unavailable_table("The run's files give no parameters.")
    chosen = every[every["is_estimated"] == estimated].reindex(
        columns=dict.fromkeys([*every, "phase", "lower", "upper", "is_on_bound"])
    )
    is_hidden = chosen["is_deviation"] & ~chosen["is_on_bound"].eq(True)
    if is_hidden.all():
        return unavailable_table(
            f"The run has no {'estimated' if estimated else 'fixed'} parameter."
        )
    if not estimated:
        return _fixed_table(chosen[~is_hidden])
    rows = [_estimated_row(row) for row in chosen[~is_hidden].itertuples()]
    used = [key for key in rows[0] if any(row[key] is not None for row in rows)]
    notes = (
        [f"{is_hidden.sum():,} yearly deviations or rates are not listed."]
        if is_hidden.any()
        else []
    )
    if chosen["prior"].notna().any():
        notes.append("A prior has its centre and spread, as the program defines them.")
    return build_table([{key: row[key] for key in used} for row in rows], notes=notes)


def _estimated_row(row: Any) -> dict[Any, Any]:
    stated = (x for x in (row.prior_centre, row.prior_spread) if pd.notna(x))
    terms = ", ".join(format_number(float(f"{x:.4g}"), ".10g") for x in stated)
    prior = None if pd.isna(row.prior) else f"{row.prior} ({terms})" if terms else row.prior
    return {
        "Parameter": row.parameter,
        "Estimate": _cell(row.estimate, "4s"),
        "SD": _cell(row.sd, "2s"),
        "Phase": _stated(row.phase),
        ("Bounds", "Lower"): _stated(row.lower),
        ("Bounds", "Upper"): _stated(row.upper),
        "Prior": prior,
        "Note": _ON_BOUND if row.is_on_bound is True else None,
    }


def _fixed_table(fixed: pd.DataFrame) -> TableExhibit:
    rows = [
        {"Parameter": row.parameter, "Value": _stated(row.estimate)} for row in fixed.itertuples()
    ]
    return build_table(rows, notes=["Some are not given, but worked out from the others."])


def _cell(number: float, spec: str) -> InlineValue | None:
    return None if pd.isna(number) else InlineValue(format_number(number, spec), number=number)


def _stated(number: float) -> str | None:
    return None if pd.isna(number) else format_number(number, ",.6g")


def likelihood_table(report: Report, run: str) -> TableExhibit:
    """Each component that is not zero, with its fleets beneath it."""
    fit, fleets = report.fit(run), detail(report, run, "likelihood")
    if fit.likelihood.empty:
        return unavailable_table("The run's files give no likelihood by component.")
    rows: list[dict[str, Any]] = []
    for name in fit.likelihood.index[fit.likelihood != 0]:
        rows.append(
            {"Component": name, "Total": report.value(f"{run}/likelihood/{name}/mode", ",.2f")}
        )
        parts = fleets[fleets["component"] == name] if len(fleets) else fleets
        if len(parts) and parts["value"].abs().max() >= 0.005:
            rows += [
                {
                    "Component": name,
                    "Fleet": row.fleet,
                    "Weight": _stated(row.weight),
                    "Part": row.value,
                }
                for row in parts.itertuples()
            ]
    if "objective" in fit.estimates.index:
        rows.append(
            {"Component": "Objective", "Total": report.value(f"{run}/objective//mode", ",.2f")}
        )
    order = [
        key
        for key in ("Component", "Fleet", "Weight", "Part", "Total")
        if any(key in r for r in rows)
    ]
    note = (
        "Minus the log likelihood, after weighting. A lower value is a closer fit, but only "
        "between runs with the same data and weights."
    )
    rows = [{key: row.get(key) for key in order} for row in rows]
    return build_table(rows, formats={"Part": ",.2f"}, notes=[note])
