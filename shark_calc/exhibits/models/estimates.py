"""Medians and intervals. Under a vague prior for stock size, a mean follows the far tail."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from shark_calc.assessment.analyses.status.classify import INTERVAL
from shark_calc.exhibits.kinds import InlineValue, TableExhibit
from shark_calc.exhibits.models.runs import Run, find_run, section_runs
from shark_calc.exhibits.numbers import format_number
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.table import build_table
from shark_calc.inputs.sections import status
from shark_calc.inputs.settings import BASE

_CHANCES = {"p_below_0.2": "B < 0.2K", "p_above_bmsy": "B > B_{MSY}"}
_COMPARED = {"K", "r", "virgin_biomass", "MSY", "depletion", "stock_ratio", "f_ratio"}
_RATIO = "ratio"
Quantity = tuple[str, str | float, Any, str]
"""A label; the `quantity/key` of its result, or else its median; its draws; and its format."""


def estimates_table(report: Report, analysis: str) -> TableExhibit:
    """A production or age-structured model's base run in full, and the gist of each other run."""
    of_model = _of_age_structured if analysis == "age_structured" else _of_production
    names, rows, notes = section_runs(report, analysis), [], []
    for scenario in names:
        run = find_run(report, analysis, scenario)
        statistic = "median" if run.has("MSY//median") else "mode"
        if statistic == "mode":
            notes.append(f"{run.label}: values at the mode, with intervals from its curvature.")
        for label, source, draws, spec in of_model(run, report.stock.unit):
            if scenario != BASE and str(source).partition("/")[0] not in _COMPARED:
                continue
            if isinstance(source, str):
                centre = _result(report, run, source, statistic, spec)
            else:
                centre = _cell(source, spec)
            row = {"Run": run.label} if len(names) > 1 else {}
            rows.append({**row, "Quantity": label, "Median": centre, **_interval(draws, spec)})
    return build_table(rows, group="Run" if len(names) > 1 else None, notes=notes)


def ratio(report: Report, analysis: str, quantity: str) -> InlineValue:
    """The base run's last `depletion`, `stock_ratio` or `f_ratio`, as its table gives it."""
    run = find_run(report, analysis)
    return _result(report, run, f"{quantity}/{run.last_year}", "median", _RATIO)


def interval(report: Report, analysis: str, quantity: str) -> str:
    """The 80% interval of such a ratio, in any model."""
    limits = _interval(_last_year(find_run(report, analysis))[quantity], _RATIO)
    return " to ".join(map(str, limits.values()))


def projection_table(report: Report, analysis: str, scenario: str = BASE) -> TableExhibit:
    """What each constant catch leads to in a production model."""
    run = find_run(report, analysis, scenario)
    chances = _CHANCES | {"p_above_current": f"B > B_{{{run.last_year}}}"}
    rows = []
    for catch, plans in run.output.frames["decisions"].groupby("catch"):
        ratios, _ = run.output.state.project("catch", catch, plans["year"].max() - run.last_year)
        amount = format_number(level := plans["catch"].iloc[0], ",.0f" if level >= 100 else "3s")
        for plan in plans.drop_duplicates("year").itertuples():
            draws = ratios[:, plan.year - run.last_year - 1]
            row: dict[Any, Any] = {
                "Catch": f"{amount} {report.stock.unit} a year" if catch else "No catch",
                "Year": str(plan.year),
                ("B/B_{MSY}", "Median"): _cell(np.median(draws), ".2f"),
                **_interval(draws, ".2f", "B/B_{MSY}"),
            }
            for statistic, title in chances.items():
                address = f"{run.address}/{plan.quantity}/{plan.year}/{statistic}"
                row["Probability", title] = report.value(address, ".2f")
            rows.append(row)
    return build_table(rows, group="Catch", notes=["A stock smaller than the catch is all taken."])


def _result(report: Report, run: Run, name: str, statistic: str, spec: str) -> InlineValue:
    """The status table's own value where it has one: another sample's may end in another digit."""
    address, reviewed = f"{run.address}/{name}/{statistic}", run.address.replace("/", ".", 1)
    is_ratio = spec == _RATIO and report.has("status", reviewed)
    if is_ratio and report.project.section(status.Settings).f_years == 1:
        address = f"status/{reviewed}/{name.partition('/')[0]}//estimate"
    return report.value(address, _spec(report.number(address), spec))


def _spec(number: float, spec: str) -> str:
    """A ratio has two decimals, unless they would leave it one digit."""
    return spec if spec != _RATIO else ".2f" if number >= 0.1 else "2s"


def _cell(number: float, spec: str) -> InlineValue:
    return InlineValue(format_number(number, _spec(number, spec)), number=float(number))


def _interval(draws: Any, spec: str, spanner: str = "80% interval") -> dict[Any, InlineValue]:
    return {(spanner, f"{p:.0%}"): _cell(np.quantile(draws, p), spec) for p in INTERVAL.values()}


def _last_year(run: Run) -> Any:
    """The draws that the status table summarizes, so that both give the same interval."""
    draws = run.output.frames["status"]
    return draws[draws["year"] == run.last_year]


def _of_production(run: Run, unit: str) -> Iterator[Quantity]:
    draws, now, curve = run.output.frames["parameters"], _last_year(run), run.output.state.curve
    # The same draws as `now`, so that chance does not set one row's limits against another's.
    draws = draws.iloc[np.arange(len(now)) * len(draws) // len(now)]
    k, r = (run.output.number(name, "median") for name in ("K", "r"))
    last, year = run.last_year, f"_{{{run.last_year}}}"
    yield f"K ({unit})", "K/", draws["K"], "3s"
    yield "r (per year)", "r/", draws["r"], "3s"
    yield f"B_{{{run.first_year}}}/K", "initial_depletion/", draws["initial_depletion"], ".2f"
    if run.has("C0//median"):
        yield f"Early catch, C_{{0}} ({unit} a year)", "C0/", draws["C0"], "3s"
    if run.has("process_sd//median"):
        yield "Process SD, σ", "process_sd/", np.sqrt(draws["process_variance"]), "2s"
    yield f"MSY ({unit} a year)", "MSY/", curve.msy(draws["r"], draws["K"]), "3s"
    yield f"B_{{MSY}} ({unit})", float(curve.bmsy(k)), curve.bmsy(draws["K"]), "3s"
    yield "F_{MSY} (per year)", float(curve.fmsy(r)), curve.fmsy(draws["r"]), "3s"
    yield f"B{year} ({unit})", f"biomass/{last}", now["biomass"], "3s"
    yield f"B{year}/K", f"depletion/{last}", now["depletion"], _RATIO
    yield f"B{year}/B_{{MSY}}", f"stock_ratio/{last}", now["stock_ratio"], _RATIO
    yield f"F{year}/F_{{MSY}}", f"f_ratio/{last}", now["f_ratio"], _RATIO


def _of_age_structured(run: Run, _: str) -> Iterator[Quantity]:
    state, now = run.output.state, _last_year(run)
    last, year = run.last_year, f"_{{{run.last_year}}}"
    unit = next(r.unit for r in run.output.results if r.quantity == "virgin_biomass")
    population, stock = state.population, state.population.stock
    survival = population.alpha / stock.unfished_pups_per_recruit
    yield f"B_{{0}} ({unit})", "virgin_biomass/", stock.biomass(population.virgin), "3s"
    yield "Pup survival, s_{0}", "pup_survival/", survival, ".2f"
    yield f"MSY ({unit} a year)", "MSY/", state.msy.catch, "3s"
    yield "u_{MSY} (per year)", "exploitation_at_msy/", state.msy.exploitation, "3s"
    yield "B_{MSY}/B_{0}", "depletion_at_msy/", state.msy.biomass, ".2f"
    yield f"B{year}/B_{{0}}", f"depletion/{last}", now["depletion"], _RATIO
    yield f"SSB{year}/SSB_{{MSY}}", f"stock_ratio/{last}", now["stock_ratio"], _RATIO
    yield f"u{year}/u_{{MSY}}", f"f_ratio/{last}", now["f_ratio"], _RATIO
