"""The papers' standardization tables, with each derivable cell recomputed."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import pandas as pd

from shark_calc.exhibits import theme
from shark_calc.exhibits.kinds import FigureExhibit, InlineValue, TableExhibit
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.standardization.indices import describe_index, draw_index, index_data
from shark_calc.exhibits.standardization.surveys import (
    PARTS,
    model_label,
    outcome_notes,
    step_label,
)
from shark_calc.exhibits.table import build_table

_DUSKY = {"BLLOP": "Table 2.10", "VIMS": "Table 2.13", "LPS": "Table 2.15"}
_COASTSPAN = {"All juveniles": "Table 1", "Young of the year": "Table 3", "Age 1+": "Table 5"}
_COASTSPAN_YEARLY = {
    "All juveniles": "Table 2",
    "Young of the year": "Table 4",
    "Age 1+": "Table 6",
}
_PAPERS = {"dusky": _DUSKY, "coastspan": _COASTSPAN}
_PART_NAMES = {"binomial": "binomial", "lognormal": "lognormal", "poisson": "Poisson"}
_HEADINGS = {"Chi-square": "χ^{2}", "-2 Res L": "−2 Res L"}
_VERDICTS = {"too small a reduction": "too small", "no finite estimate": "not converged"}


def deviance_table(report: Report, source: str, series: str) -> TableExhibit:
    printed, rows = _cells(report, source, _PAPERS[source][series]), []
    models, corrections = _frame(report, "models"), []
    for model in models[models["series"] == series].itertuples():
        name = " + ".join(filter(None, (model.parent, model.term))).replace("*", " × ") or "null"
        cells = printed[f"{_PART_NAMES[model.part]}: {name}"]
        step = {"Term": model_label(model.term), "Step": step_label(model.part, model.parent)}
        verdict = _VERDICTS.get(model.outcome, model.outcome).capitalize()
        if isinstance(correction := getattr(model, "correction", None), str):
            cells |= _corrected(cells, {"df": model.df, "Deviance": model.deviance})
            corrections.append(correction)
        if model.outcome == "aliased":
            cells["P"] = replace(cells.get("P", InlineValue("")), text="–", published=None)
        rows.append(step | cells | {"Rule": verdict})
    order = ["Term", "Step", "df", "Deviance", "Deviance/df", "% reduction", "% difference", "L"]
    headings = [h for h in (*order, "χ^{2}", "P", "Rule") if any(h in row for row in rows)]
    ordered = ({heading: row.get(heading) for heading in headings} for row in rows)
    notes = outcome_notes({str(row["Rule"]) for row in rows})
    return build_table(ordered, group="Step", notes=[*notes, *corrections], wide=False)


def final_model_table(report: Report, source: str) -> TableExhibit:
    """Each printed final model, under the model that the replayed rule selects."""
    selected = _frame(report, "selected").set_index(["series", "part"])["terms"]
    rows = []
    for series, item in _PAPERS[source].items():
        for name, cells in _cells(report, source, item).items():
            part, found, terms = name.partition(" final model: ")
            if found:
                models = {
                    "Printed model": terms,
                    "Model by the rule": selected[series, part.lower()],
                }
                labels = {heading: model_label(text) for heading, text in models.items()}
                rows.append({"Part": PARTS[part.lower()], "Series": series} | labels | cells)
    return build_table(rows, group="Series", wide=False)


def type_three_table(
    report: Report, source: str, items: Mapping[str, str] | None = None
) -> TableExhibit:
    """The two parts side by side. `items` gives each series' table, if it has no deviance table."""
    rows: dict[tuple[str, str], dict[Any, Any]] = {}
    for series, item in (items or _PAPERS[source]).items():
        for name, cells in _cells(report, source, item).items():
            part, found, term = name.partition(" Type III: ")
            if found:
                row = rows.setdefault((series, term), {"Term": model_label(term), "Series": series})
                row |= {
                    (PARTS[part.lower()], h): cells[h] for h in ("df", "χ^{2}", "P") if h in cells
                }
    return build_table(rows.values(), group="Series")


def observations_table(report: Report) -> TableExhibit:
    """Table 2.12, with the five series side by side."""
    rows: dict[str, dict[Any, Any]] = {}
    for name, cells in _cells(report, "dusky", "Table 2.12").items():
        series, year = name.split(": ")
        rows.setdefault(year, {"Year": year}).update(
            {
                (series, "n"): cells.get("Observations"),
                (series, "Share"): cells["Proportion positive"],
            }
        )
    headings = list(dict.fromkeys(heading for row in rows.values() for heading in row))
    return build_table(({h: rows[y].get(h) for h in headings} for y in sorted(rows)), wide=False)


def yearly_table(report: Report, series: str) -> TableExhibit:
    printed = _cells(report, "coastspan", _COASTSPAN_YEARLY[series])
    return build_table({"Year": year} | cells for year, cells in printed.items() if year.isdigit())


def coastspan_figure(report: Report) -> FigureExhibit:
    """Figures 4, 7 and 10: each series, and its limits, over its own maximum."""
    yearly, scaled = _frame(report, "yearly"), []
    figure, panels = theme.new_figure(len(_COASTSPAN), row_height=1.55, sharex=True)
    for axes, series in zip(panels, _COASTSPAN, strict=True):
        rows = yearly.loc[
            yearly["series"] == series, ["series", "year", "nominal", "index", "lower", "upper"]
        ]
        rows[["index", "lower", "upper"]] /= rows["index"].max()
        rows["nominal"] /= rows["nominal"].max()
        draw_index(axes, rows)
        axes.set(title=series, ylabel="Relative index")
        scaled.append(rows)
    theme.legend_below(figure, panels)
    return FigureExhibit(
        figure, " ".join(map(describe_index, _COASTSPAN, scaled)), index_data(scaled)
    )


def agrees(
    report: Report, source: str, row: str, column: str | None = None, item: str | None = None
) -> bool:
    """Whether every computed cell of these deviance tables' rows that hold `row` is reproduced."""
    ledger = report.ledger
    ours = (ledger["source"] == source) & ledger["result"].str.startswith("deviance_tables/")
    cells = ledger[ours & ledger["row"].str.contains(row, regex=False)]
    cells = cells[cells["column"] == column] if column else cells
    cells = cells[cells["item"] == item] if item else cells
    return len(cells) > 0 and bool((cells["status"] == "reproduced").all())


def _frame(report: Report, name: str) -> pd.DataFrame:
    return report.output("deviance_tables").frames[name]


def _corrected(
    cells: Mapping[str, InlineValue], used: Mapping[str, float]
) -> dict[str, InlineValue]:
    """The inputs that replace misprinted cells, so that the rest of the row follows from them."""
    return {
        heading: replace(cells[heading], text=f"{value:g}", number=value)
        for heading, value in used.items()
        if cells[heading].status == "erratum"
    }


def _cells(report: Report, source: str, item: str) -> dict[str, dict[str, InlineValue]]:
    """By row and heading, the computed value to its column's decimals, or else the printed one."""
    ledger = report.ledger
    table: dict[str, dict[str, InlineValue]] = {}
    cells = ledger[(ledger["source"] == source) & (ledger["item"] == item)]
    # The papers drop trailing zeros, which would leave the columns ragged.
    decimals = cells["published"].str.partition(".")[2].str.len().groupby(cells["column"]).max()
    for cell in cells.itertuples():
        if cell.result:
            number = report.number(cell.result)
            spec = f"{',' if number >= 10_000 else ''}.{min(decimals[cell.column], 4)}f"
            tiny = cell.column == "P" and number < 0.0001
            value = report.value(cell.result, "p" if tiny else spec, item=item)
        else:
            value = report.printed(source, item, cell.row, cell.column)
        table.setdefault(cell.row, {})[_HEADINGS.get(cell.column, cell.column)] = value
    return table
