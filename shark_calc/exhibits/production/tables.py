"""Posterior summaries, stock status and decision tables."""

from typing import Any

from shark_calc.exhibits.kinds import InlineValue, TableExhibit
from shark_calc.exhibits.models.runs import ModelRun, Runs, biomass_scale, find_runs
from shark_calc.exhibits.numbers import format_number
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.table import Heading, build_table

_BIOMASSES = ("K", "C0", "biomass", "MSY")
_DIAGNOSTICS = {
    "max_weight": ("Largest weight", ".2%"),
    "cv_ratio": ("CV ratio", ".2f"),
    "effective_size": ("Effective draws", "2s"),
}
_OUTCOMES = {
    "mean": "B/K",
    "p_below_0.2": "P(B < 0.2K)",
    "p_above_bmsy": "P(B > B_{MSY})",
    "p_above_current": "P(B > B_{%d})",
}


def _quantities(run: ModelRun) -> dict[str, tuple[str, str]]:
    """Each row's label, with its quantity and key."""
    last = str(run.last_year)
    now = f"_{{{last}}}"
    return {
        "K": ("K", ""),
        "r": ("r", ""),
        "C_{0}": ("C0", ""),
        f"B{now}": ("biomass", last),
        f"B{now}/K": ("depletion", last),
        "MSY": ("MSY", ""),
        "B_{initial}": ("biomass", str(run.first_year)),
        f"B{now}/B_{{initial}}": ("biomass_over_initial", last),
        f"F{now}/F_{{MSY}}": ("f_ratio", last),
        f"C{now}/R_{{y}}": ("catch_over_replacement", last),
    }


def posterior_table(
    report: Report, runs: Runs = ("base",), *, printed: bool = False
) -> TableExhibit:
    """Posterior means and CVs side by side, with the diagnostics of runs fitted by SIR.

    `printed` puts each published mean before its computed twin.
    """
    found = find_runs(report, runs)
    per, unit = biomass_scale(report.number(f"{found[0].address}/MSY//median"), report.stock.unit)
    rows: dict[str, dict[Any, Any]] = {}
    tails = []
    for run in found:
        dominated = run.output.frames.get("tail_dominated")
        flagged = [] if dominated is None else list(dominated.itertuples(index=False, name=None))
        for label, (quantity, key) in _quantities(run).items():
            row = rows.setdefault(label, {"Quantity": label})
            if run.has(f"{quantity}/{key}/mean"):
                address = f"{run.address}/{quantity}/{key}"
                divisor = per if quantity in _BIOMASSES else 1
                mean = report.value(f"{address}/mean", per=divisor)
                if printed and _has_twins(report, run):
                    row[run.label, "Printed"] = _twin(report, run, quantity, mean, divisor)
                row[run.label, "Mean"] = mean
                row[run.label, "CV"] = report.value(f"{address}/cv", ".2f")
        if names := [label for label, pair in _quantities(run).items() if pair in flagged]:
            tails.append(
                f"{run.label}: a far tail dominates the mean and CV of {', '.join(names)}."
            )
    for run in found:
        for quantity, (label, spec) in _DIAGNOSTICS.items():
            if value := _diagnostic(report, run, quantity, spec):
                row = rows.setdefault(label, {"Quantity": label})
                row[run.label, "Mean"] = value
                if printed and _has_twins(report, run):
                    row[run.label, "Printed"] = value.published
    notes = [
        f"Biomass and catch are in {unit}. B_{{initial}} is the biomass in the model's first year, "
        "and R_{y} the replacement yield.",
        *tails,
    ]
    if "Largest weight" in rows:
        notes.append(
            "The last three rows show how a million draws from the priors would fare, unless the "
            "run names another fixed importance function. Effective draws is the number of "
            "independent draws that such a sample is worth."
        )
    return build_table([row for row in rows.values() if len(row) > 1], notes=notes)


def _has_twins(report: Report, run: ModelRun) -> bool:
    return report.value(f"{run.address}/K//mean").published is not None


def _twin(
    report: Report, run: ModelRun, row: str, value: InlineValue, divisor: float
) -> str | None:
    """The printed mean, in the table's unit. One that is not scored is found in K's column."""
    printed = value.published
    if printed is None:
        tables = report.ledger[report.ledger["item"].str.startswith("Table")]
        column = tables.loc[
            tables["result"] == f"{run.address}/K//mean", ["source", "item", "column"]
        ]
        printed = next(iter(tables[tables["row"] == row].merge(column)["published"]), None)
    if printed is None or divisor == 1:
        return printed
    return format_number(float(printed) / divisor)


def _diagnostic(report: Report, run: ModelRun, quantity: str, spec: str) -> InlineValue | None:
    for statistic in ("sampled", "from_priors"):
        if run.has(f"{quantity}//{statistic}"):
            return report.value(f"{run.address}/{quantity}//{statistic}", spec)
    return None


def status_table(report: Report, runs: Runs = ("base",)) -> TableExhibit:
    """One row for each run: its reference points and the stock's status in the last year."""
    found = find_runs(report, runs)
    per, unit = biomass_scale(report.number(f"{found[0].address}/MSY//median"), report.stock.unit)
    rows = []
    for run in found:
        last = run.last_year
        cells = {
            ("Median", "K"): ("K//median", "3s", per),
            ("Median", "MSY"): ("MSY//median", "3s", per),
            ("Median", "B/K"): (f"depletion/{last}/median", "2s", 1),
            ("Median", "B/B_{MSY}"): (f"stock_ratio/{last}/median", ".2f", 1),
            ("Median", "F/F_{MSY}"): (f"f_ratio/{last}/median", ".2f", 1),
            ("Probability", "B < B_{MSY}"): (f"stock_ratio/{last}/p_below_1", ".2f", 1),
            ("Probability", "F > F_{MSY}"): (f"f_ratio/{last}/p_above_1", ".2f", 1),
        }
        values: dict[Heading, object] = {
            heading: report.value(f"{run.address}/{name}", spec, per=divisor)
            for heading, (name, spec, divisor) in cells.items()
            if run.has(name)
        }
        rows.append({"Run": run.label, **values})
    note = f"K and MSY are in {unit}. B and F are those of {found[0].last_year}."
    return build_table(rows, notes=[note])


def decision_table(report: Report, runs: Runs = ("base",)) -> TableExhibit:
    """What each constant catch leads to. Two catches stand side by side; more go down the page."""
    found = [run for run in find_runs(report, runs) if "decisions" in run.output.frames]
    side_by_side = all(run.output.frames["decisions"]["multiple"].nunique() <= 2 for run in found)
    rows: dict[tuple[str, int], dict[Any, Any]] = {}
    for run in found:
        for plan in run.output.frames["decisions"].itertuples():
            catch = f"{plan.catch:,.0f}" if plan.catch >= 100 else f"{plan.catch:.3g}"
            policy = f"Catch of {catch} {report.stock.unit}" if plan.catch else "No catch"
            group = run.label if side_by_side else f"{run.label}: {policy[0].lower()}{policy[1:]}"
            row = rows.setdefault((group, plan.year), {"Run": group, "Year": str(plan.year)})
            for statistic, text in _OUTCOMES.items():
                label = text.replace("%d", str(run.last_year))
                address = f"{run.address}/{plan.quantity}/{plan.year}/{statistic}"
                row[(policy, label) if side_by_side else label] = report.value(address, ".2f")
    note = (
        "B/K is the posterior mean. Each catch is taken every year, or what is left of the stock."
    )
    return build_table(rows.values(), group="Run", notes=[note])
