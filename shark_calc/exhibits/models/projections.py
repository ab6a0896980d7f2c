"""What constant fishing leads to, in any model that can be projected."""

import math
from typing import Any

from shark_calc.assessment.projections import decision_table
from shark_calc.exhibits.kinds import InlineValue, TableExhibit
from shark_calc.exhibits.models.runs import ModelRun, find_run
from shark_calc.exhibits.numbers import format_number
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.table import build_table
from shark_calc.exhibits.unavailable import unavailable_table
from shark_calc.inputs.settings import BASE

_COLUMNS = {"Median": "stock_ratio", "10%": "lower_80", "90%": "upper_80"}


def projection_table(report: Report, analysis: str, scenario: str = BASE) -> TableExhibit:
    run = find_run(report, analysis, scenario)
    plans = decision_table(run.fit) if run.spec.can_project else run.fit.projections
    if plans is None:
        return unavailable_table(f"“{run.label}” cannot be projected.")
    stock, ratio = run.fit.measures.stock_symbol, run.fit.measures.symbol("stock_ratio")
    chances = {
        "p_below_0.2": f"{stock} < 0.2{run.fit.measures.depletion_symbol.partition('/')[2]}",
        "p_above_bmsy": ratio.replace("/", " > "),
        "p_above_current": f"{stock} > {stock}_{{{run.last_year}}}",
    }
    takes_catch = (plans["policy"] == "catch").all()
    group, rows = "Catch" if takes_catch else "Fishing", []
    for plan in plans.to_dict("records"):
        row: dict[Any, Any] = {group: _policy(run, plan), "Year": str(plan["year"])}
        row |= {(ratio, title): _cell(plan[column]) for title, column in _COLUMNS.items()}
        for statistic in filter(plan.__contains__, chances):
            name = f"{plan.get('quantity')}/{plan['year']}/{statistic}"
            row["Probability", chances[statistic]] = (
                report.value(f"{run.address}/{name}", ".2f")
                if run.has(name)
                else _cell(plan[statistic])
            )
        rows.append(row)
    notes = ["A stock smaller than the catch is all taken."] if takes_catch else []
    return build_table(rows, group=group, notes=notes)


def _policy(run: ModelRun, plan: dict[str, Any]) -> str:
    level, measures = plan["level"], run.fit.measures
    if plan["policy"] != "catch":
        return f"{level:g} × {measures.fishing_symbol}_{{MSY}}" if level else "No fishing"
    amount = format_number(level, ",.0f" if level >= 100 else "3s")
    return f"{amount} {measures.catch_unit} a year" if level else "No catch"


def _cell(number: float) -> InlineValue | None:
    if math.isnan(number):  # A run's own forecast may have no interval.
        return None
    return InlineValue(format_number(number, ".2f"), number=float(number))
