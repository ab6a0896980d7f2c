"""Tables of life-history parameters."""

from typing import Any

from shark_calc.exhibits.kinds import TableExhibit
from shark_calc.exhibits.numbers import format_number
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.table import build_table
from shark_calc.inputs.life_parameters import DEFINITIONS, SEXES, Parameters
from shark_calc.inputs.sections import life_history, mortality

_COLUMNS = {"female": "Females", "male": "Males", "": "Both"}


def parameter_table(report: Report) -> TableExhibit:
    """Every parameter in use, by sex, with where it came from."""
    output = report.output("life_history")
    used, results = output.frames["parameters"], {result.name for result in output.results}
    columns = [_COLUMNS[sex] for sex in _COLUMNS if sex in set(used["sex"])]
    rows: list[dict[str, Any]] = []
    for name in DEFINITIONS:
        if (given := used[used["parameter"] == name]).empty:
            continue
        row: dict[str, Any] = {"Parameter": _label(name), **dict.fromkeys(columns)}
        for sex, value in zip(given["sex"], given["value"], strict=True):
            address = f"life_history/base/{name}/{sex}/value"
            row[_COLUMNS[sex]] = report.value(address, _spec(value))
        rows.append(row | {"Source": "; ".join(given["reference"].unique())})
        ages = {
            _COLUMNS[sex]: report.value(f"life_history/base/{result}", ".1f")
            for sex in SEXES
            if (result := f"age_at_length/{name}_{sex}/value") in results
        }
        if ages:
            rows.append(
                {"Parameter": "Age at that length (years)", **ages, "Source": "Growth curve"}
            )
    notes = []
    if (used["parameter"] == "linf").any():
        notes.append(_measures(report.project.section(life_history.Settings).lengths))
    if report.project.section(life_history.Settings).by_age:
        notes.append("The other rates are given age by age.")
    return build_table(rows, notes=notes)


def other_stocks_table(report: Report) -> TableExhibit:
    """The parameters of the stocks that the mortality estimates are compared with."""
    stocks = report.project.section(mortality.Settings).other_stocks.values()
    given = {s.label: Parameters.from_table(report.project.read(s.parameters)) for s in stocks}
    rows = []
    for name in DEFINITIONS:
        cells = {
            label: format_number(values[name], _spec(values[name])) if name in values else None
            for label, values in given.items()
        }
        if any(cells.values()):
            rows.append({"Parameter": _label(name), **cells})
    notes = [f"{stock.label}: {_measures(stock.lengths).lower()}" for stock in stocks]
    return build_table(rows, notes=notes)


def _label(name: str) -> str:
    label, unit, *_ = DEFINITIONS[name]
    return f"{label} ({unit})" if unit else label


def _spec(value: float) -> str:
    """A stated value keeps its digits; a fitted or derived one is rounded."""
    return "g" if float(f"{value:.6g}") == value else "3s"


def _measures(lengths: life_history.Lengths) -> str:
    if lengths.needs_conversion or lengths.relation_unit != "cm":
        weight = f"{lengths.weight or lengths.growth} length in {lengths.relation_unit}"
        return f"Growth is in {lengths.growth} length, and weight is from {weight}."
    return f"Lengths are {lengths.growth} lengths."
