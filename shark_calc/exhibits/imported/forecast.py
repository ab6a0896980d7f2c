"""The forecast that came with a run."""

from typing import Any

import pandas as pd

from shark_calc.assessment.model_fit import statistic_of
from shark_calc.exhibits.imported.panels import detail
from shark_calc.exhibits.kinds import InlineValue, Sentence, TableExhibit
from shark_calc.exhibits.models.labels import fault_note, level_words, with_unit
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.table import build_table
from shark_calc.exhibits.unavailable import unavailable_table

_EVERY_YEAR_FOR, _THEN_EVERY = 12, 10


def forecast_table(report: Report, run: str) -> TableExhibit:
    if (forecast := detail(report, run, "forecast")).empty:
        return unavailable_table("The run has no forecast, and cannot be projected here.")
    fit = report.fit(run)
    measures = fit.measures
    spawners = with_unit(measures.stock_symbol, measures.stock_unit)
    catch, limit = (with_unit(x, measures.catch_unit) for x in ("Catch", "Overfishing limit"))
    headings: dict[str, Any] = {
        "stock_ratio": measures.symbol("stock_ratio"),
        "f_ratio": measures.symbol("f_ratio"),
    }
    for name, words in (("spawners", spawners), ("catch", catch), ("overfishing_limit", limit)):
        has_sd = f"{name}_sd" in forecast
        headings |= (
            {name: (words, "Estimate"), f"{name}_sd": (words, "SD")} if has_sd else {name: words}
        )
    ahead = forecast["year"] - fit.last_year
    is_shown = (ahead <= _EVERY_YEAR_FOR) | (ahead % _THEN_EVERY == 0) | (ahead == ahead.max())
    rows = [
        ({"Scenario": row["scenario"]} if "scenario" in row else {})
        | {"Year": str(row["year"])}
        | {words: _value(report, run, row, name) for name, words in headings.items() if name in row}
        for row in forecast[is_shown].to_dict("records")
    ]
    notes = [fault_note(fit), "" if is_shown.all() else "Later years are shown a decade apart."]
    group = "Scenario" if "scenario" in forecast else None
    return build_table(rows, group=group, notes=[*filter(None, notes)])


def _value(report: Report, run: str, row: dict[Any, Any], column: str) -> InlineValue | None:
    if pd.isna(row[column]):
        return None
    name = column.removesuffix("_sd")
    statistic = statistic_of(report.fit(run)) if name == column else "sd"
    key = f"{row['scenario']}, {row['year']}" if "scenario" in row else row["year"]
    spec = ".2f" if name.endswith("_ratio") else "3s" if name == column else "2s"
    return report.value(f"{run}/forecast_{name}/{key}/{statistic}", spec)


def forecast_sentence(report: Report, run: str) -> Sentence:
    fit, forecast = report.fit(run), detail(report, run, "forecast")
    if "stock_ratio" not in forecast or fit.faults:
        return Sentence("It has no forecast" + (" that can be used." if len(forecast) else "."))
    if "scenario" in forecast and (count := forecast["scenario"].nunique()) > 1:
        return Sentence(f"It has its own forecasts under {count} levels of fishing.")
    last = forecast.dropna(subset="stock_ratio").to_dict("records")[-1]
    return Sentence(
        "Under the fishing that its own forecast assumes, the stock is at ",
        _value(report, run, last, "stock_ratio") or "",
        f" times its {level_words([fit])} in {last['year']}.",
    )
